Describe 'Results on other machines' {
    BeforeAll {
        # Each call is large enough to take a path that uses vectors or several cores.
        Set-Content "$TestDrive/figures.ps1" @"
Import-Module '$PSScriptRoot/../../../Bct.psd1'
"@, {
            $ProgressPreference = $WarningPreference = 'SilentlyContinue'
            $dna = Get-BctDataset Lambda | Get-BctMapTree | New-BctSequence -Length 600000 -Seed 1
            $spikes = New-BctChain @{ '0' = 0.98, 0.02; '1' = 0.9, 0.1 } | New-BctSequence -Length 200000 -Seed 1
            $dna | Export-BctSequence "$PSScriptRoot/dna.txt"
            (New-BctModel "$PSScriptRoot/dna.txt" -Depth 8).LogEvidence
            (New-BctModel $dna -Depth 6 -Tune).LogEvidence
            (Get-BctMapTree $dna -Depth 100).LogPosterior
            (Get-BctMapTree $spikes -Depth 300).LogPosterior
            Measure-BctPrediction $dna -Depth 6 | ForEach-Object { $_.LogLoss, $_.ErrorRate }
            (Get-BctDataset Lambda | Find-BctChangePoint -Depth 2 -MaxCount 3).LogCountPosterior
        }
        function Get-Figures([hashtable] $Machine) {
            $Machine.Keys | ForEach-Object { Set-Item "env:$_" $Machine[$_] }
            try { [double[]](& "$PSScriptRoot/Invoke-Shell.ps1" "$TestDrive/figures.ps1") }
            finally { $Machine.Keys | ForEach-Object { Remove-Item "env:$_" } }
        }
        $here = Get-Figures @{}
    }

    It 'are the same with <Name>' -ForEach @(
        @{
            Name = 'one core and no vector instructions'
            Machine = @{ DOTNET_PROCESSOR_COUNT = 1; DOTNET_EnableHWIntrinsic = 0 }
        }
        @{ Name = 'five cores and short vectors'; Machine = @{ DOTNET_PROCESSOR_COUNT = 5; DOTNET_EnableAVX2 = 0 } }
    ) {
        $there = Get-Figures $Machine
        $there.Count | Should -Be 10
        foreach ($i in 0..9) {
            $tolerance = 1e-10 * (1 + [Math]::Abs($here[$i]))
            [Math]::Abs($there[$i] - $here[$i]) | Should -BeLessThan $tolerance
        }
    }
}
