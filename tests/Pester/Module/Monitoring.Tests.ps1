Describe 'Monitoring real values' {
    BeforeAll {
        $random = [Random]::new(1)
        function Get-Metric([int] $Count) {
            1..$Count | ForEach-Object { 47 + 2 * ($random.NextDouble() + $random.NextDouble() + $random.NextDouble()) }
        }
        function Save-Metric([string] $Name, [double[]] $Values, [int] $Hour) {
            $start = [datetime]::new(2024, 1, 1).AddHours($Hour)
            $rows = 0..($Values.Count - 1) | ForEach-Object { "$($start.AddHours($_).ToString('s')),$($Values[$_])" }
            Set-Content "$TestDrive/$Name" (@('time,load') + $rows)
            "$TestDrive/$Name"
        }

        $baseline = New-BctArModel (Save-Metric before.csv (Get-Metric 480) 0)
        $clean = Save-Metric clean.csv (Get-Metric 200) 480
        $values = (Get-Metric 100) + (Get-Metric 100 | ForEach-Object { $_ + 20 })
        $shifted = Save-Metric shifted.csv $values 480
    }

    It 'passes clean data and fails shifted data, against a saved baseline' {
        $baseline | Export-BctModel "$TestDrive/load.bct"
        Test-BctSequence $clean, $shifted -Baseline "$TestDrive/load.bct" -WarningAction Stop | Should -Be $true, $false
        { Assert-BctSequence $shifted -Baseline "$TestDrive/load.bct" } | Should -Throw '*The level has risen*'
    }

    It 'gives an incident one row, with its times' {
        $incident = Find-BctAnomaly $shifted -Baseline $baseline
        $incident.Index, $incident.EndIndex | Should -Be 100, 199
        $incident.Time | Should -Be ([datetime]'2024-01-25 04:00')
        $incident | Out-String | Should -Match '2024-01-25 04:00'
        $incident | Format-BctCheck GitHub | Should -Match '^::warning title=.*2024-01-25.*averaged'
    }

    It 'takes piped numbers, with or without a baseline' {
        ($values | Find-BctAnomaly -Baseline $baseline).Index | Should -Be 100
        ($values[0..99] + 90 + $values[0..99] | Find-BctAnomaly).Index | Should -Be 100
    }

    It 'finds the change in a file of numbers, with its time and the segments in their units' {
        $found = Find-BctChangePoint $shifted
        $found.ChangePoints.Time | Should -Be ([datetime]'2024-01-25 04:00')
        $found.Segments.Mean | ForEach-Object { [math]::Round($_) } | Should -Be 50, 70
        $found.Segments | Out-String | Should -Match 'Slope'
        $found | Format-BctCheck | Should -Match '(?s)Changes: 1.*2024-01-25'
        ([xml]($found, (Find-BctChangePoint $clean) | Format-BctCheck JUnit)).testsuites.failures | Should -Be 1
    }

    It 'still reads few whole numbers as symbols' {
        (Find-BctChangePoint -InputObject (@(0, 1) * 50) -Depth 1).Segments[0].Mean | Should -BeNullOrEmpty
    }

    It 'draws the series with its marks' {
        $marks = @(
            Find-BctAnomaly $shifted -Baseline $baseline
            Find-BctChangePoint $shifted
        )
        $marks | Export-BctPlot "$TestDrive/marks.svg"
        Get-Content "$TestDrive/marks.svg" -Raw | Should -Match '(?s)>anomaly<.*>a change'
        Get-Item $shifted | Export-BctReport "$TestDrive/load.html" -Baseline $baseline
        Get-Content "$TestDrive/load.html" -Raw | Should -Match '(?s)Failed.*Changes and anomalies.*2024-01-25 04:00'
    }

    It 'refuses <Parameter>, which is for symbols' -ForEach @(
        @{ Parameter = 'MaxEntropy'; Run = { Test-BctSequence $clean -Baseline $baseline -MaxEntropy 1 } }
        @{ Parameter = 'NewSymbol'; Run = { Find-BctAnomaly $clean -Baseline $baseline -NewSymbol Ignore } }
        @{ Parameter = 'Depth'; Run = { Find-BctChangePoint $clean -Depth 2 -ErrorAction Stop } }
    ) {
        $Run | Should -Throw "-$Parameter applies to symbols*"
    }

    It 'refuses symbols against a baseline of real values' {
        { Get-BctDataset Ternary | Test-BctSequence -Baseline $baseline -ErrorAction Stop } |
            Should -Throw '*is of real values*'
    }
}
