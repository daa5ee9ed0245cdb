Describe 'Measure-BctPrediction' {
    BeforeAll {
        $text = 'aabb' * 25
        $models = 'aab', 'aabb' | ForEach-Object { $_ * 50 | ConvertTo-BctSequence -Name $_ | New-BctModel -Depth 3 }
    }

    It 'splits by half, by a size, or by a fraction that is not exact in binary' {
        ($text | Measure-BctPrediction -Depth 2).TestSize | Should -Be 50
        ($text | Measure-BctPrediction -Depth 2 -TrainSize 90).TestSize | Should -Be 10
        ($text | Measure-BctPrediction -Depth 2 -TrainFraction 0.29).TestSize | Should -Be 71
    }

    It 'gives a row for each tested symbol with -Detailed' {
        $rows = $text | Measure-BctPrediction -Depth 2 -TrainSize 97 -Detailed
        $rows | ForEach-Object { "$($_.Index)$($_.Symbol)" } | Should -Be '97a', '98b', '99b'
    }

    It 'scores against each model and changes none' {
        ($text | Measure-BctPrediction -Model $models | Sort-Object LogLoss).Model | Should -Be 'aabb', 'aab'
        $models.Observations | Should -Be 147, 197
    }

    It 'takes saved models by wildcard' {
        $models | ForEach-Object { $_ | Export-BctModel "$TestDrive/$($_.Name).bct" }
        ($text | Measure-BctPrediction -Model "$TestDrive/*.bct" | Sort-Object LogLoss).Model | Should -Be 'aabb', 'aab'
    }

    It 'refuses a split together with -Model, and a model as the data' {
        { $text | Measure-BctPrediction -Model $models -TrainSize 5 } |
            Should -Throw -ErrorId 'ParameterNotApplicable,*'
        { $models | Measure-BctPrediction -ErrorAction Stop } | Should -Throw '*-Model*' -ErrorId 'UnsupportedInput,*'
    }
}
