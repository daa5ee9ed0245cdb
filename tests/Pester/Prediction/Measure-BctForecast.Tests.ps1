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
        { $series | Measure-BctForecast @settings -TrainSize 1000 -ErrorAction Stop } |
            Should -Throw -ErrorId 'BadTrainSize,*'
        { $series | Measure-BctForecast -TrainSize 500 -TrainFraction 0.5 } |
            Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }

    It 'errs more at a longer horizon, and still less than the naive forecast' {
        $near, $far = 1, 4 |
            ForEach-Object { Get-BctDataset Sunspots | Measure-BctForecast -Steps $_ -TrainFraction 0.8 -Seed 1 }
        $far.Steps, $far.TestSize | Should -Be 4, ($near.TestSize - 3)
        $far.Mase | Should -BeGreaterThan $near.Mase
        $far.Mase | Should -BeLessThan $far.NaiveMase
    }
}
