Describe 'Given columns' {
    BeforeAll {
        $ErrorActionPreference = 'Stop'
        $random = [Random]::new(1)

        # Free users mostly leave, and paying ones mostly buy.
        function New-Visit([int] $Count, [double] $Paying) {
            foreach ($id in 1..$Count) {
                $plan = $random.NextDouble() -lt $Paying ? 'paid' : 'free'
                $last = (($plan -eq 'paid') -xor ($random.NextDouble() -lt 0.1)) ? 'buy' : 'leave'
                foreach ($step in 'view', $last) {
                    [pscustomobject]@{ id = $id; step = $step; plan = $plan }
                }
            }
        }

        function Save-Lines([string] $Name, [string[]] $Lines) {
            Set-Content "$TestDrive/$Name" $Lines
            "$TestDrive/$Name"
        }

        $visits = New-Visit 600 0.2
        $cases = $visits | Group-Object { [int]$_.id }
        $file = Save-Lines visits.csv ($visits | ConvertTo-Csv)
        $model = Import-BctSequence $file -Column step -GroupBy id -Given plan -AsCases | New-BctModel
    }

    It 'reads long tables, objects, wide tables, paths and XES alike' {
        $wideRows = $cases.ForEach{ "$($_.Group[0].plan),$($_.Group.step -join ',')" }
        $wide = Save-Lines wide.csv (@('plan,s1,s2') + $wideRows)
        $pathRows = $cases.ForEach{ "$($_.Group[0].plan),$($_.Group.step -join '>')" }
        $paths = Save-Lines paths.csv (@('plan,path') + $pathRows)
        $traces = foreach ($case in $cases) {
            $events = $case.Group.ForEach{ "<event><string key='concept:name' value='$($_.step)'/></event>" }
            "<trace><string key='plan' value='$($case.Group[0].plan)'/>$events</trace>"
        }
        $xes = Save-Lines visits.xes "<log xes.version='1.0'>$traces</log>"

        $models = @(
            $visits | ConvertTo-BctSequence step -GroupBy id -Given plan -AsCases
            Import-BctSequence $wide -Wide -Given plan -AsCases
            Import-BctSequence $paths -Separator '>' -Given plan
            Import-BctSequence $xes -Given case:plan
        ) | New-BctModel

        $models.LogEvidence | Should -Be (@($model.LogEvidence) * 4)
    }

    It 'predicts from a saved model, and names the value that it needs' {
        $model | Export-BctModel "$TestDrive/visits.bct"
        $law = Get-BctPrediction "$TestDrive/visits.bct" -History view -Given @{ plan = 'paid' }

        ($law | Where-Object Symbol -eq buy).Probability | Should -BeGreaterThan 0.8
        { $model | Get-BctPrediction -History view } | Should -Throw "*needs the value of 'plan'*"
        { $model | Get-BctPrediction -Given @{ plan = 'gold' } } | Should -Throw '*never had*plan=gold*'
    }

    It 'passes a new mix of users, as a file, as lines and as objects' {
        $today = New-Visit 600 0.8
        $later = Save-Lines today.csv ($today | ConvertTo-Csv)

        Test-BctSequence $later -Baseline $model | Should -BeTrue
        Get-Content $later | Test-BctSequence -Baseline $model | Should -BeTrue
        $today | Test-BctSequence -Baseline $model | Should -BeTrue
    }

    It 'fails users who behave as the other plan did' {
        $today = New-Visit 600 0.8 | Select-Object id, step, @{ Name = 'plan'; Expression = { 'free' } }
        $result = $today | Test-BctSequence -Baseline $model -Detailed

        $result.Passed | Should -BeFalse
        $result.Changes[0].Context | Should -BeLike '*view*'
    }

    It 'bins a column of measurements, and keeps the bins' {
        $rows = foreach ($i in 1..1000) { [pscustomobject]@{ heat = $i * 37 % 100 + 0.5; fan = $i * 37 % 100 -ge 50 } }
        $fans = $rows | ConvertTo-BctSequence fan -Given heat | New-BctModel -Depth 0 -Tune

        ($fans | Get-BctMapTree).Contexts | Should -Be 'heat<=24.5', '24.5<heat<=49.5', '49.5<heat<=74.5', 'heat>74.5'
        ($rows[0..99] | Where-Object heat -gt 60 | Measure-BctPrediction -Model $fans).ErrorRate | Should -Be 0
    }

    It 'tells classes apart by position alone' {
        $classes = 'ab', 'ba' | ForEach-Object {
            ConvertTo-BctSequence -InputObject ($_ * 50) -Name $_ | New-BctModel -Period 2 -Depth 0
        }

        ('bababa' | Compare-BctSequence -Reference $classes)[0].Other | Should -Be ba
    }

    It 'says in the report what a column tells' {
        $model | Export-BctReport "$TestDrive/visits.html"

        Get-Content "$TestDrive/visits.html" -Raw | Should -Match "Knowing 'plan' saves 0\.\d+ bits"
    }

    It 'forecasts the rows that have no value, and says what it needs beyond them' {
        $rows = foreach ($day in 0..102) {
            $holiday = [int]($day % 17 -eq 16)
            $sales = $day -lt 100 ? 100 - 80 * $holiday + $random.Next(-2, 3) : ''
            "$sales,$holiday"
        }
        $shop = Import-BctSeries (Save-Lines sales.csv (@('sales,holiday') + $rows)) -Given holiday | New-BctArModel

        ($shop | Get-BctForecast -Seed 1).Mean.ForEach{ [Math]::Round($_ / 10) } | Should -Be 10, 2, 10
        ($shop | Get-BctForecast -Given @{ holiday = 1 }).Mean | Should -BeLessThan 25
        { $shop | Get-BctForecast -Steps 4 } | Should -Throw "*needs 'holiday' for 4 steps*"
    }

    It 'is refused by <_>' -ForEach @(
        'Get-BctOrder'
        'Select-BctTree'
        'Invoke-BctSampler'
        'Find-BctChangePoint'
        'Measure-BctEntropy -Method LempelZiv'
        'Measure-BctEntropy -Method MinEntropy'
        'Measure-BctPrediction -Method Ppm'
        'Test-BctSequence -MaxOrder 1'
        'Export-BctSequence "$TestDrive/refused.txt"'
        'New-BctModel | New-BctSequence'
        'Get-BctMapTree | New-BctChain'
    ) {
        $data = $visits | ConvertTo-BctSequence step -Given plan

        { Invoke-Expression "`$data | $_" 3>$null } | Should -Throw -ErrorId 'GivenNotSupported*'
    }

    It 'warns of a column that is empty' {
        $blank = Save-Lines blank.csv (@('step,plan') + @('view,', 'buy,') * 50)
        $null = Import-BctSequence $blank -Column step -Given plan | New-BctModel -Depth 1 -WarningVariable said 3>$null

        "$said" | Should -BeLike "*'plan'*is empty in every row*"
    }

    It 'refuses a fifth column, and a column that is the data' {
        { Import-BctSequence $file -Column step -Given a, b, c, d, e } | Should -Throw '*at most 4*'
        { Import-BctSequence $file -Column step -Given step } | Should -Throw '*both the data and -Given*'
    }
}
