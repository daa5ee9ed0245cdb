Describe 'The methods of prediction' {
    BeforeAll {
        $methods = 'Bct', 'Hierarchical', 'Ppm', 'Context', 'Mtd', 'Mtdg', 'Smc', 'Ctf'
        $data = New-BctChain @{ '0' = 0.1, 0.9; '1' = 0.7, 0.3 } | New-BctSequence -Length 600 -Seed 1
        $scores = $data | Measure-BctPrediction -Method $methods -Depth 3 -Seed 1
    }

    It 'gives a row for each, on the same symbols' {
        $scores.Method | Should -Be $methods
        $scores.TestSize | Select-Object -Unique | Should -Be 300
        $scores.Description | ForEach-Object { $_ | Should -Not -BeNullOrEmpty }
        $scores[0].LogLoss | Should -Be ($data | Measure-BctPrediction -Depth 3).LogLoss
        $scores | Out-String -Width 120 | Should -Match 'Smc.*2 contexts in 2 groups'
    }

    It 'has details that add up to each score, and draws them together' {
        $rows = $data | Measure-BctPrediction -Method $methods -Depth 3 -Seed 1 -Detailed
        foreach ($score in $scores) {
            $mean = ($rows | Where-Object Method -eq $score.Method | Measure-Object Surprise -Average).Average
            [Math]::Abs($mean - $score.LogLoss) | Should -BeLessThan 1e-9
        }

        $rows | Export-BctPlot "$TestDrive/losses.svg"
        Get-Content "$TestDrive/losses.svg" -Raw | Should -Match 'Hierarchical, mean.*Ctf, mean.*the best'
    }

    It 'says what comes next by <_>' -ForEach 'Hierarchical', 'Ppm', 'Mtd' {
        $rows = $data | Get-BctPrediction -Method $_ -Depth 3 -History 1, 1, 0

        $rows.Method | Should -Be $_, $_
        $rows[1].Probability | Should -BeGreaterThan 0.7
    }

    It 'lets the others go on when one cannot' {
        $model = $data | New-BctModel -Depth 3
        $goOn = @{ ErrorAction = 'SilentlyContinue' }
        $rows = $data | Measure-BctPrediction -Model $model -Method Ppm, Hierarchical -ErrorVariable lacking @goOn
        $deep = Get-BctDataset Ternary |
            Measure-BctPrediction -Depth 1000 -PadStart -Method Mtd, Bct -ErrorVariable slow @goOn

        $rows.Method, $deep.Method | Should -Be 'Hierarchical', 'Bct'
        $lacking.FullyQualifiedErrorId | Should -BeLike 'DataRequired,*'
        $slow.FullyQualifiedErrorId | Should -BeLike 'MethodTooSlow,*'
    }

    It 'refuses Ctf at a depth that would take minutes' {
        $long = Get-BctDataset Ternary | Get-BctMapTree | New-BctSequence -Length 20000 -Seed 1
        { $long | Measure-BctPrediction -Method Ctf -Depth 1000 -ErrorAction Stop } |
            Should -Throw -ErrorId 'MethodTooSlow,*'
    }

    It 'refuses a prior that no method would use' {
        { $data | Measure-BctPrediction -Method Mtd -Beta 0.7 } | Should -Throw '-Beta*'
    }

    It 'scores cases one by one' {
        $steps = 1..40 | ForEach-Object { , @('open', ($_ % 3 ? 'pay' : 'void'), 'close') }
        $cases = $steps | ConvertTo-BctSequence -AsCases

        ($cases | Measure-BctPrediction -Method Hierarchical, Smc -ByCase).Count | Should -Be 40
    }
}
