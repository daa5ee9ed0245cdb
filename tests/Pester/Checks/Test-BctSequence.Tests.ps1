Describe 'Test-BctSequence' {
    BeforeAll {
        $baseline = 'aab' * 200 | New-BctModel -Depth 3
        $baseline | Export-BctModel "$TestDrive/baseline.bct"
        $same, $drifted = 'aab', 'aaab' | ForEach-Object { $_ * 50 | ConvertTo-BctSequence -Name $_ }
    }

    It 'gives a verdict for each sequence, and leaves the baseline alone' {
        $same, $drifted | Test-BctSequence -Baseline $baseline | Should -Be $true, $false
        $baseline.Observations | Should -Be 597
    }

    It 'takes a saved baseline by path or as a file' {
        $drifted | Test-BctSequence -Baseline "$TestDrive/baseline.bct" | Should -BeFalse
        $same | Test-BctSequence -Baseline (Get-Item "$TestDrive/baseline.bct") | Should -BeTrue
    }

    It 'gives a new symbol as a reason' {
        "$((('aab' * 20) + 'z' | Test-BctSequence -Baseline $baseline -Detailed).Reasons)" | Should -BeLike "*'z'*"
    }

    It 'reads entropy bounds in -Unit' {
        $coin = New-BctChain @{ '' = 0.5, 0.5 } | New-BctSequence -Seed 1
        $coin | Test-BctSequence -MaxEntropy 0.8 | Should -BeTrue
        $coin | Test-BctSequence -MaxEntropy 0.8 -Unit Bits | Should -BeFalse
    }

    It 'bounds the order' {
        1, 2 | ForEach-Object { $same | Test-BctSequence -MaxOrder $_ } | Should -Be $false, $true
    }

    It 'refuses to check nothing, or with settings that would be ignored' {
        { $same | Test-BctSequence } | Should -Throw -ErrorId 'BadCheck,*'
        { $same | Test-BctSequence -Baseline $same } | Should -Throw -ErrorId 'BadBaseline,*'
        { $same | Test-BctSequence -Baseline $baseline -Depth 2 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
        { $same | Test-BctSequence -Baseline $baseline -Alpha 5 } | Should -Throw -ErrorId 'BadAlpha,*'
    }

    It 'passes a season of <_> on a trend, both the values learnt and the next' -ForEach 7, 12, 24 {
        $period = $_
        $random = [Random]::new(1)
        $values = 0..499 | ForEach-Object {
            100 + 0.2 * $_ + 20 * [math]::Sin($_ * 2 * [math]::PI / $period) + 3 * $random.NextDouble()
        }
        $baseline = $values[0..399] | New-BctArModel

        $values[0..399] | Test-BctSequence -Baseline $baseline | Should -BeTrue
        $values[400..499] | Test-BctSequence -Baseline $baseline | Should -BeTrue
    }
}
