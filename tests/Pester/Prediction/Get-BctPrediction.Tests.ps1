Describe 'Get-BctPrediction' {
    BeforeAll {
        $model = 'aab' * 100 | New-BctModel -Depth 2 -PadStart
        function Get-Likeliest([object[]] $Rows) { ($Rows | Sort-Object Probability)[-1].Symbol }
    }

    It 'gives a row for each step and symbol' {
        $rows = $model | Get-BctPrediction -Steps 2
        $rows | ForEach-Object { "$($_.Step)$($_.Symbol)" } | Should -Be '1a', '1b', '2a', '2b'
    }

    It 'takes -History in time order, as a list or a string' {
        Get-Likeliest ($model | Get-BctPrediction -History b, a, a) | Should -Be 'b'
        Get-Likeliest ($model | Get-BctPrediction -History baa) | Should -Be 'b'
        Get-Likeliest ($model | Get-BctPrediction -History aab) | Should -Be 'a'
    }

    It 'takes an empty history for the start of a run' {
        $runs = 1..20 | ForEach-Object { 'saaaa' | ConvertTo-BctSequence } | ConvertTo-BctSequence -Pool
        Get-Likeliest ($runs | Get-BctPrediction -Depth 2 -PadStart -History @()) | Should -Be 's'
    }

    It 'repeats simulated steps for a seed' {
        $first, $again = 1, 1 | ForEach-Object { ($model | Get-BctPrediction -Steps 30 -Count 50 -Seed $_)[-1] }
        $first.IsExact, $again.Probability | Should -Be $false, $first.Probability
    }

    It 'refuses an unknown symbol, and points real values to Get-BctForecast' {
        { $model | Get-BctPrediction -History az -ErrorAction Stop } | Should -Throw -ErrorId 'UnknownSymbol,*'
        { Get-BctDataset Sunspots | Get-BctPrediction -ErrorAction Stop } |
            Should -Throw '*Get-BctForecast*' -ErrorId 'UnsupportedInput,*'
    }

    It 'warns of a history that starts as no case does' {
        $model = , ('open', 'check', 'pay') * 50 | ConvertTo-BctSequence -AsCases | New-BctModel

        $null = $model | Get-BctPrediction -History open, check -WarningVariable ofWhole
        $null = $model | Get-BctPrediction -History check, pay -WarningVariable ofPart 3>$null

        $ofWhole | Should -BeNullOrEmpty
        $ofPart | Should -BeLike "*none in * starts with 'check'*"
    }
}
