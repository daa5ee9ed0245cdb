Describe 'Get-BctForecast' {
    BeforeAll {
        $model = Get-BctDataset Regimes | New-BctArModel -Order 2 -Threshold 0
    }

    It 'repeats simulated steps for a seed' {
        $first, $again, $other = 1, 1, 2 | ForEach-Object { ($model | Get-BctForecast -Steps 3 -Count 100 -Seed $_)[-1] }
        $again.Step, $again.Mean | Should -Be 3, $first.Mean
        $other.Mean | Should -Not -Be $first.Mean
    }

    It 'narrows the interval with -Level' {
        ($model | Get-BctForecast -Level 0.5).Upper | Should -BeLessThan ($model | Get-BctForecast).Upper
    }

    It 'shows original units only for a transformed series' {
        Set-Content "$TestDrive/level.txt" (1..60 | ForEach-Object { 10 * $_ + $_ * $_ % 7 })
        Import-BctSeries "$TestDrive/level.txt" -Transform Difference | Get-BctForecast -Depth 1 -Order 1 | Out-String | Should -Match '(?s)OriginalMean.* 61\d\.'
        $model | Get-BctForecast | Out-String | Should -Not -Match 'Original'
    }

    It 'does not refit a model' {
        { $model | Get-BctForecast -Order 3 -ErrorAction Stop } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }

    It 'points symbols to Get-BctPrediction' {
        { Get-BctDataset Ternary | Get-BctForecast -ErrorAction Stop } | Should -Throw '*Get-BctPrediction*' -ErrorId 'UnsupportedInput,*'
    }
}
