Describe 'Measure-BctForecast' {
    BeforeAll {
        $series = Get-BctDataset Regimes
        $settings = @{ Order = 2; Threshold = 0; Depth = 3 }
    }

    It 'scores the values that -Detailed lists' {
        $rows = $series | Measure-BctForecast @settings -TrainSize 990 -Detailed
        $score = $series | Measure-BctForecast @settings -TrainFraction 0.99
        $rows.Index | Should -Be (990..999)
        [Math]::Abs(($rows.Surprise | Measure-Object -Average).Average - $score.LogLoss) | Should -BeLessThan 1e-9
    }

    It 'refuses a split that leaves nothing to test, or is given twice' {
        { $series | Measure-BctForecast @settings -TrainSize 1000 -ErrorAction Stop } | Should -Throw -ErrorId 'BadTrainSize,*'
        { $series | Measure-BctForecast -TrainSize 500 -TrainFraction 0.5 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }
}
