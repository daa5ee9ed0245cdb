Describe '-Tune' {
    BeforeAll {
        $log = Get-BctDataset Service
        $tuned = $log | New-BctModel -Tune
    }

    It 'is a parameter wherever -Concentration is' {
        $commands = Get-Command -Module Bct -ParameterName Concentration
        (Get-Command -Module Bct -ParameterName Tune).Name | Should -Be $commands.Name
    }

    It 'shows values that give the same model' {
        $given = $log | New-BctModel -Beta $tuned.Beta -Concentration $tuned.Concentration
        $given.LogEvidence | Should -Be $tuned.LogEvidence
        $tuned.Tuned, $given.Tuned | Should -Be $true, $false
        $tuned | Out-String -Width 200 | Should -Match "$($tuned.Concentration) +True"
    }

    It 'is named by one warning when the data reject the default' {
        $null = $log |
            Measure-BctEntropy -Method Bct, Ctw -Count 10 -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -HaveCount 1
        "$warnings" | Should -Match 'bits a symbol.*-Tune'
    }

    It 'is harmless as a default where nothing is left to tune' {
        $PSDefaultParameterValues = @{ '*-Bct*:Tune' = $true; '*-Bct*:ErrorAction' = 'Stop' }
        $plain = $log | New-BctModel -Tune:$false
        ($log | New-BctModel).Tuned | Should -BeTrue
        ($plain | Get-BctMapTree | Measure-BctEntropy).Estimate | Should -BeGreaterThan 0
        ($log | Measure-BctPrediction -Model $plain).TrainSize | Should -Be $plain.Observations
        $log | Test-BctSequence -Baseline $tuned | Should -BeTrue
        (Get-BctDataset Sunspots | Get-BctMapTree).Rank | Should -Be 1
        (Measure-BctEntropy -Prior -Alphabet 0, 1 -Depth 2 -Count 5).DrawCount | Should -Be 5
        $plain | Get-BctOrder | Export-BctPlot "$TestDrive/order.svg" -PassThru | Should -Exist
    }

    It 'gives a rate with its held-out loss, the same from a saved model' {
        $tuned | Export-BctModel "$TestDrive/tuned.bct"

        $rate = $log | Measure-BctEntropy -Tune -Count 50 -Seed 1
        $saved = Import-BctModel "$TestDrive/tuned.bct" | Measure-BctEntropy -Count 50 -Seed 1

        $rate.Approximation | Should -Be Supported
        $rate | Out-String -Width 200 | Should -Match 'HeldOutLoss'
        $saved.GetSamples() | Should -Be $rate.GetSamples()
        [Math]::Abs($saved.HeldOutLoss - $rate.HeldOutLoss) | Should -BeLessThan 1e-3
        ($log | Measure-BctEntropy -Tune:$false -Count 10).HeldOutLoss | Should -BeNullOrEmpty
    }

    It 'is the default for a raw log, which still merges with one of the default prior' {
        $path = "$TestDrive/app.log"
        1..200 |
            ForEach-Object { "2026-01-05 10:00:00 INFO $($_ % 3 ? 'job started on' : 'disk nearly full on') node$_" } |
            Set-Content $path

        $fresh = New-BctModel $path
        $untuned = New-BctModel $path -Tune:$false

        $fresh.Tuned, $untuned.Tuned, (New-BctModel $path -Beta 0.9).Tuned | Should -Be $true, $false, $false
        ($untuned, $fresh | Merge-BctModel).Tuned | Should -BeTrue
    }

    It 'is what the report does unless a prior is given' {
        $cycle = 1..2000 | ForEach-Object { $_ % 50 } | ConvertTo-BctSequence
        $cycle | Export-BctReport "$TestDrive/tuned.html"
        $cycle | Export-BctReport "$TestDrive/given.html" -Concentration 0.5
        Get-Content "$TestDrive/tuned.html" -Raw |
            Should -Match 'removes over 99.9%.*last symbol matters.*chosen by evidence'
        Get-Content "$TestDrive/given.html" -Raw | Should -Not -Match 'chosen by evidence'
    }

    It 'finds a change in a log that the default prior cannot learn' {
        $forwards = 1..400 | ForEach-Object { $_ % 40 }
        $backwards = 400..1 | ForEach-Object { $_ % 40 }
        $found = Find-BctChangePoint -InputObject ($forwards + $backwards) -Depth 1 -MaxCount 1 -Tune
        $found.ChangePoints.Index | Should -BeIn 399, 400, 401
    }
}
