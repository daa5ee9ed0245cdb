Describe 'Assert-BctSequence' {
    BeforeAll {
        $baseline = 'aab' * 200 | New-BctModel -Depth 3
    }

    It 'is silent on a pass, unless given -PassThru' {
        'aab' * 50 | Assert-BctSequence -Baseline $baseline | Should -BeNullOrEmpty
        ('aab' * 50 | Assert-BctSequence -Baseline $baseline -PassThru).SymbolCount | Should -Be 150
    }

    It 'throws the detailed result' {
        $failure = { 'aaab' * 50 | Assert-BctSequence -Baseline $baseline } |
            Should -Throw -ErrorId 'CheckFailed*' -PassThru
        "$failure" | Should -Match ([regex]::Escape($failure.TargetObject.Reasons[0]))
    }

    It 'does not pass data that it could not check' {
        { @() | Assert-BctSequence -Baseline $baseline } | Should -Throw -ErrorId 'NoInput*'
        { Assert-BctSequence "$TestDrive/absent.txt" -Baseline $baseline } | Should -Throw -ErrorId 'PathNotFound*'
    }

    It 'ends a script under pwsh -File with exit code <Code>' -ForEach @(
        @{ Cycle = 'aab'; Code = 0; Printed = 'before after' }
        @{ Cycle = 'aaab'; Code = 1; Printed = 'before' }
    ) {
        $baseline | Export-BctModel "$TestDrive/baseline.bct"
        Set-Content "$TestDrive/check.ps1" @(
            'Import-Module $args[0]'
            '"before"'
            '$args[1] * 50 | Assert-BctSequence -Baseline $args[2]'
            '"after"'
        )
        $arguments = (Get-Module Bct).Path, $Cycle, "$TestDrive/baseline.bct"
        $lines = & "$PSScriptRoot/../Module/Invoke-Shell.ps1" "$TestDrive/check.ps1" @arguments 2>$null
        $LASTEXITCODE, "$lines" | Should -Be $Code, $Printed
    }
}
