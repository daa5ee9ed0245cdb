Describe 'New-BctSequence' {
    BeforeAll {
        $coin = New-BctChain @{ '' = 0.5, 0.5 }
    }

    It 'repeats for a seed, each result differing from the one before' {
        function Get-Tosses([int] $Seed) {
            $coin, $coin | New-BctSequence -Length 64 -Count 2 -Seed $Seed | ForEach-Object { -join $_.GetSymbols() }
        }
        $first = Get-Tosses 1
        $again = Get-Tosses 1
        $again | Should -Be $first
        $first | Select-Object -Unique | Should -HaveCount 4
    }

    It 'streams its results' {
        $taken = $coin | New-BctSequence -Length 5 -Count ([int]::MaxValue) | Select-Object -First 2
        $taken.SymbolCount | Should -Be 5, 5
    }

    It 'starts a padded tree at the start of a run' {
        $runs = 1..200 | ForEach-Object { 'sabab' | ConvertTo-BctSequence } | ConvertTo-BctSequence -Pool
        $simulated = $runs | Get-BctMapTree -Depth 2 -PadStart | New-BctSequence -Length 3 -Seed 1
        -join $simulated.GetSymbols() | Should -Be 'sab'
    }

    It 'makes a series from a saved autoregressive model' {
        Get-BctDataset Regimes | New-BctArModel -Order 2 -Threshold 0 | Export-BctModel "$TestDrive/regimes.bct"
        (New-BctSequence "$TestDrive/regimes.bct" 30 -Seed 1).ValueCount | Should -Be 30
    }

    It 'says what to do with data' {
        { 0, 1 | New-BctSequence -ErrorAction Stop } |
            Should -Throw '*ConvertTo-BctSequence*' -ErrorId 'UnsupportedInput,*'
        { Get-BctDataset Ternary | New-BctSequence -ErrorAction Stop } |
            Should -Throw '*New-BctModel*' -ErrorId 'UnsupportedInput,*'
    }
}
