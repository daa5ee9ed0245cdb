Describe 'Get-BctForecast' {
    BeforeAll {
        $model = Get-BctDataset Regimes | New-BctArModel -Order 2 -Threshold 0
    }

    It 'repeats simulated steps for a seed' {
        $first, $again, $other = 1, 1, 2 |
            ForEach-Object { ($model | Get-BctForecast -Steps 3 -Count 100 -Seed $_)[-1] }
        $again.Step, $again.Mean | Should -Be 3, $first.Mean
        $other.Mean | Should -Not -Be $first.Mean
    }

    It 'narrows the interval with -Level' {
        ($model | Get-BctForecast -Level 0.5).Upper | Should -BeLessThan ($model | Get-BctForecast).Upper
    }

    It 'shows original units only for a transformed series' {
        Set-Content "$TestDrive/level.txt" (1..60 | ForEach-Object { 10 * $_ + $_ * $_ % 7 })
        $differences = Import-BctSeries "$TestDrive/level.txt" -Transform Difference
        $differences | Get-BctForecast -Depth 1 -Order 1 | Out-String | Should -Match '(?s)OriginalMean.* 61\d\b'
        $model | Get-BctForecast | Out-String | Should -Not -Match 'Original'
    }

    It 'takes several seasons, and gives running totals' {
        $values = 0..167 | ForEach-Object { 10 + $_ % 3 + ($_ % 21 -ge 15 ? 9 : 0) + $_ * $_ % 11 / 100 }
        $steps = Get-BctForecast -InputObject $values -Season 3, 21 -Steps 21 -Seed 1
        $totals = Get-BctForecast -InputObject $values -Season 3, 21 -Steps 21 -Seed 1 -Cumulative
        $steps[0, 17].Mean.ForEach{ [math]::Round($_) } | Should -Be 10, 21
        [math]::Round($totals[-1].Mean) | Should -Be ([math]::Round(($steps.Mean | Measure-Object -Sum).Sum))
        { Get-BctForecast -InputObject $values -Season 1, 3 } | Should -Throw -ErrorId 'BadArOption,*'
    }

    It 'keeps opening hours through summer time' {
        $rows = foreach ($day in 0..31) {
            $date = [datetime]::new(2024, 3, 4).AddDays($day)
            9..16 | Where-Object { [int]$date.DayOfWeek -in 1..5 } | ForEach-Object {
                '{0:yyyy-MM-dd}T{1:00}:00+0{2}:00,{3}' -f $date, $_, ($day -lt 27 ? 1 : 2), (10 * $_ + $day % 3)
            }
        }
        Set-Content "$TestDrive/open.csv" (@('time,value') + $rows)
        (Get-BctForecast "$TestDrive/open.csv").Time | Should -Be ([datetime]'2024-04-05 09:00')
    }

    It 'does not refit a model' {
        { $model | Get-BctForecast -Order 3 -ErrorAction Stop } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }

    It 'points symbols to Get-BctPrediction' {
        { Get-BctDataset Ternary | Get-BctForecast -ErrorAction Stop } |
            Should -Throw '*Get-BctPrediction*' -ErrorId 'UnsupportedInput,*'
    }

    Context 'of dated sales' {
        BeforeAll {
            $rows = 0..39 | ForEach-Object {
                $quarter = "Q$($_ % 4 + 1) $(2015 + ($_ -shr 2))"
                $sold = 100 + 2 * $_ + (0, 30, 10, -20)[$_ % 4] + $_ * $_ % 7
                "$quarter,$sold"
            }
            Set-Content "$TestDrive/sales.csv" (@('quarter,sales') + $rows)
        }

        It 'continues the times, and shows them' {
            $year = Get-BctForecast "$TestDrive/sales.csv" -Steps 4 -Seed 1
            $year.Time.Month | Should -Be 1, 4, 7, 10
            $year | Out-String | Should -Match '2025-10-01'
            $year[1].Median - $year[3].Median | Should -BeGreaterThan 40
        }

        It 'leaves the season out with -Season 1' {
            (New-BctArModel "$TestDrive/sales.csv").Season | Should -Be 4
            (New-BctArModel "$TestDrive/sales.csv" -Season 1).Treatment | Should -Not -Match 'season'
        }

        It 'keeps within -Minimum and -Maximum' {
            $year = Get-BctForecast "$TestDrive/sales.csv" -Steps 4 -Minimum 175 -Maximum 200 -Seed 1
            $year[1].Upper, $year[3].Mean | Should -Be 200, 175
        }

        It 'refuses bounds that cross' {
            { Get-BctForecast "$TestDrive/sales.csv" -Minimum 2 -Maximum 1 -ErrorAction Stop } |
                Should -Throw '*-Minimum*'
        }

        It 'moves the times on with an update' {
            $sales = New-BctArModel "$TestDrive/sales.csv"
            183, 215 | Update-BctModel -Model $sales
            ($sales | Get-BctForecast).Time | Should -Be ([datetime]'2025-07-01')
        }
    }
}
