Describe 'Find-BctChangePoint' {
    BeforeAll {
        $text = ('ab' * 90) + ('b' * 120)
        $result = $text | Find-BctChangePoint -Depth 1 -MaxCount 3
    }

    It 'gives the first symbol of the new segment' {
        $result.ChangePoints.Index | Should -Be 180
        $result.Segments.EndIndex | Should -Be 179, 299
        $result.CountPosterior | Should -HaveCount 4
    }

    It 'places as many changes as -Count says' {
        ($text | Find-BctChangePoint -Depth 1 -Count 2).ChangePoints | Should -HaveCount 2
        { $text | Find-BctChangePoint -Count 1 -MaxCount 2 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }

    It 'gives segments that <_> takes as trees' -ForEach 'Format-BctTree', 'New-BctChain', 'Measure-BctEntropy' {
        $result.Segments[0] | & $_ | Out-String | Should -Be ($result.Segments[0].Tree | & $_ | Out-String)
    }

    It 'orders cases by their first time, and names the case, the time and the step that changed' {
        $random = [Random]::new(1)
        $rows = 0..399 | Sort-Object { $random.Next() } | ForEach-Object {
            $number, $minute = $_, 0
            'open', ($number -lt 300 ? 'check' : 'skip'), ('pay', 'drop')[$random.Next(2)] | ForEach-Object {
                $time = [datetime]::new(2025, 1, 1).AddDays($number).AddMinutes($minute++)
                [pscustomobject]@{ case = "c$number"; step = $_; time = $time }
            }
        }
        $cases = $rows | ConvertTo-BctSequence step -GroupBy case -SortBy time -AsCases
        $change = ($cases | Find-BctChangePoint).ChangePoints
        $cases.GetCaseIds()[0, 399] | Should -Be c0, c399
        $change.Case, $change.Index, $change.Time | Should -Be c300, 1200, ([datetime]'2025-10-28')
        $change.Reason | Should -BeLike "*'open'*'skip'*"
    }

    It 'takes the cases that are open during a change for one change, but a passing fault for two' {
        function Find-Change([string[]] $Kinds) {
            $random = [Random]::new(1)
            $cases = $Kinds | ForEach-Object { , [string[]]('open', $_[0], ('x', 'y')[$random.Next(2)], $_[1]) }
            ($cases | ConvertTo-BctSequence -AsCases | Find-BctChangePoint).ChangePoints
        }
        $gradual = Find-Change (@('ac') * 300 + @('ad') * 30 + @('bd') * 300)
        $gradual | Should -HaveCount 1
        $gradual.Lower | Should -BeIn (1450..1500)
        $gradual.Upper | Should -BeIn (1650..1700)
        (Find-Change (@('ac') * 300 + @('bd') * 30 + @('ac') * 300)).Index | Should -Be 1500, 1650
    }

    It 'takes repeated fractions for a series, and asks about larger whole numbers' {
        (@(93.75, 109.375) * 20 | Find-BctChangePoint).Segments[0].Mean | Should -BeGreaterThan 100
        $timings = @(15) * 9 + @(30, 31, 31) * 17
        $null = $timings | Find-BctChangePoint -WarningVariable said -WarningAction SilentlyContinue
        "$said" | Should -BeLike '*-AsSeries*'
        ($timings | Find-BctChangePoint -AsSeries).ChangePoints.Index | Should -Be 9
    }

    It 'finds no change in one symbol' {
        (@('a') * 100 | Find-BctChangePoint -WarningAction Ignore).ChangeCount | Should -Be 0
    }

    It 'points from the whole result to its segments' {
        { $result | Format-BctTree -ErrorAction Stop } | Should -Throw '*Segments*' -ErrorId 'UnsupportedInput,*'
    }

    It 'finds only the step in a slow daily wave with a step of <Step>' -ForEach @(
        @{ Step = 0; Changes = 0 }
        @{ Step = 8; Changes = 1 }
    ) {
        $random = [Random]::new(1)
        $values = 0..2015 | ForEach-Object {
            $wave = 20 * [math]::Sin($_ * 2 * [math]::PI / 288)
            50 + $wave + ($_ -ge 1200 ? $Step : 0) + 6 * $random.NextDouble()
        }

        ($values | Find-BctChangePoint).ChangeCount | Should -Be $Changes
    }

    It 'takes a few even steps up and down for no wave' {
        $random = [Random]::new(1)
        $values = 0..479 | ForEach-Object { 30 * ([math]::Floor($_ / 60) % 2) + $random.NextDouble() }

        ($values | Find-BctChangePoint).ChangePoints.Index | Should -Be 60, 120, 180, 240, 300, 360, 420
    }
}
