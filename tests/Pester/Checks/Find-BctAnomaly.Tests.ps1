Describe 'Find-BctAnomaly' {
    BeforeAll {
        $steady = 'abc' * 100
        $baseline = $steady * 5 | New-BctModel -Depth 1
    }

    It 'finds nothing in data like the baseline' {
        $steady | Find-BctAnomaly -Baseline $baseline | Should -BeNullOrEmpty
    }

    It 'ranks the stretches, and keeps the -Top' {
        $text = "${steady}aacbba${steady}z$steady"
        $text | Find-BctAnomaly -Baseline $baseline | ForEach-Object Rank | Should -Be 1, 2
        ($text | Find-BctAnomaly -Baseline $baseline -Top 1).Index | Should -Be 606
    }

    It 'counts missing values in Index, so that it leads back to the input' {
        $events = [string[]][char[]]$steady + 'NA', 'NA' + [string[]][char[]]"${steady}z$steady"
        $events[($events | Find-BctAnomaly -Baseline $baseline).Index] | Should -Be 'z'
    }

    It 'sets data against itself without a baseline' {
        ("$($steady * 10)acb$($steady * 10)" | Find-BctAnomaly -Depth 1).Index | Should -Be 3001
    }

    It 'finds a random stretch in a noisy cycle with no baseline' {
        $random = [Random]::new(1)
        $last = 0
        $bases = 0..2999 | ForEach-Object {
            $isRandom = $_ -in 1500..1529 -or $random.NextDouble() -lt 0.12
            $last = $isRandom ? $random.Next(4) : ($last + 1) % 4
            'ACGT'[$last]
        }

        $found = -join $bases | Find-BctAnomaly

        $found | Should -HaveCount 1
        $found.Index | Should -BeIn (1490..1505)
    }
}
