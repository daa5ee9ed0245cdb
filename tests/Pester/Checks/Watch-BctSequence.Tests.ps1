BeforeAll {
    function Get-Load([int] $From, [int] $Count, [int] $Outage = -1) {
        $random = [Random]::new($From + 1)
        'time,load'
        $From..($From + $Count - 1) | ForEach-Object {
            $peak = $_ % 24 -in 9..17 -and $_ -ne $Outage ? 30 : 0
            '{0:s},{1}' -f [datetime]::new(2024, 1, 1).AddHours($_), (40 + $peak + $random.Next(6) + $random.Next(6))
        }
    }
    $random = [Random]::new(1)
    $steady = 1..300 | ForEach-Object { 50 + $random.NextDouble() } | New-BctArModel
    Set-Content "$TestDrive/load.csv" (Get-Load 0 480)
    $load = New-BctArModel "$TestDrive/load.csv"
}

Describe 'Watch-BctSequence' {
    It 'writes a row before the next item comes, and stops with Select-Object' {
        $sent = @{ Last = 0 }
        $send = {
            $sent.Last = $_
            $_ -eq 120 ? 90.0 : 50 + $random.NextDouble()
        }
        $alarm = 0..999 | ForEach-Object $send | Watch-BctSequence $steady | Select-Object -First 1
        $alarm.Index, $sent.Last | Should -Be 120, 120
        $alarm.Reason | Should -BeLike 'The value was 90, where about 50.* was expected.'
    }

    It 'reads the lines of a table and its objects alike, and places them by their times' {
        $lines = Get-Load 605 100 -Outage 660
        $ofLines = $lines | Watch-BctSequence -Baseline $load
        $ofObjects = $lines | ConvertFrom-Csv | Watch-BctSequence -Baseline $load
        $ofLines.Time, $ofObjects.Time | Should -Be ([datetime]'2024-01-28 12:00'), ([datetime]'2024-01-28 12:00')
        Set-Content "$TestDrive/later.csv" $lines
        (Import-BctSeries "$TestDrive/later.csv" | Watch-BctSequence $load).Time | Should -Be $ofLines.Time
        $ofLines.Line | Should -Be $lines[$ofLines.Index]
        $ofObjects.Index | Should -Be 55
    }

    It 'tells of an item that it cannot read, and goes on' {
        $items = 50.1, 'oops', $null, '50.4', 90
        $alarm = $items | Watch-BctSequence $steady -ErrorVariable said -ErrorAction SilentlyContinue
        $said.FullyQualifiedErrorId | Should -BeLike 'NotANumber,*'
        $alarm.Index | Should -Be 4
    }

    It 'refuses <Fault>' -ForEach @(
        @{ Fault = 'rows with no header'; Id = 'NoHeader'; Do = { (Get-Load 480 2)[1] | Watch-BctSequence $load } }
        @{
            Fault = 'objects without the column'
            Id = 'ColumnNotFound'
            Do = { @{ cpu = 1 } | Watch-BctSequence $load }
        }
        @{
            Fault = 'a file'
            Id = 'UnsupportedInput'
            Do = { Get-Item "$TestDrive/load.csv" | Watch-BctSequence $load }
        }
        @{ Fault = 'no input'; Id = 'NoInput'; Do = { Watch-BctSequence $load } }
        @{
            Fault = 'another file as its state'
            Id = 'BadState'
            Do = { 1 | Watch-BctSequence $load -State "$TestDrive/load.csv" }
        }
        @{
            Fault = 'a baseline of cases'
            Id = 'BadBaseline'
            Do = { 'a' | Watch-BctSequence (, ('a', 'b') * 20 | ConvertTo-BctSequence -AsCases | New-BctModel) }
        }
    ) {
        $ErrorActionPreference = 'Stop'
        $Do | Should -Throw -ErrorId "$Id,*"
    }

    It 'keeps its state when it is stopped, and skips the rows that it has watched' {
        $state = "$TestDrive/state.json"
        $lines = Get-Load 480 200 -Outage 492
        $alarm = $lines | Watch-BctSequence $load -State $state | Select-Object -First 1
        $alarm.Time | Should -Be ([datetime]'2024-01-21 12:00')
        $lines[0..100] | Watch-BctSequence $load -State $state -WarningVariable said -WarningAction SilentlyContinue |
            Should -BeNullOrEmpty
        "$said" | Should -BeLike '*are skipped*'
        $lines[101..200] | Watch-BctSequence $load -State $state -ErrorAction Stop | Should -BeNullOrEmpty
    }

    It 'writes no state under -WhatIf' {
        50.5 | Watch-BctSequence $steady -State "$TestDrive/none.json" -WhatIf
        "$TestDrive/none.json" | Should -Not -Exist
    }

    It 'treats numbers as a binned baseline did' {
        $binned = (1, 5, 9) * 300 | ConvertTo-BctSequence -Threshold 3, 7 | New-BctModel -Tune
        ((1.5, 5.5, 9.5) * 10 + 9, 9, 9, 9 | Watch-BctSequence $binned).Index | Should -BeIn 30, 31, 32
    }

    It 'gives rows that Format-BctCheck takes' {
        50.2, 90 | Watch-BctSequence $steady | Format-BctCheck -As GitHub | Should -BeLike '*index 1*The value was 90*'
    }

    It 'splits <Kind> as the baseline was split' -ForEach @(
        @{ Kind = 'phrases'; Line = 'log in, view page, buy, view page'; Odd = 'log in, log out'; Read = @{} }
        @{ Kind = 'quoted tokens'; Line = '"in" "out" "in" "up"'; Odd = '"log out"'; Read = @{} }
        @{ Kind = 'delimited tokens'; Line = 'in|out|in|up'; Odd = 'in|log out'; Read = @{ Delimiter = '|' } }
    ) {
        $lines = @($Line) * 200
        Set-Content "$TestDrive/tokens.txt" $lines
        $baseline = Import-BctSequence "$TestDrive/tokens.txt" -Format Tokens @Read | New-BctModel -Depth 2

        $alarms = $lines + $Odd | Watch-BctSequence $baseline

        $alarms.Index | Should -Be 200
        $alarms.Reason | Should -BeLike '*log*never occurs*'
    }

    It 'takes an unknown base for a missing one, as a file of bases does' {
        $baseline = Get-BctDataset Lambda | New-BctModel -Depth 2

        $alarms = 'ACGTRACGT', 'ACG-TNACY', 'ACGTQ' | Watch-BctSequence $baseline

        $alarms.Reason | Should -Be "'Q' never occurs in the baseline."
    }

    It 'keeps the place in a season on a trend' {
        $noise = [Random]::new(1)
        $values = 0..699 | ForEach-Object {
            100 + 0.2 * $_ + 20 * [math]::Sin($_ * [math]::PI / 12) + 3 * $noise.NextDouble()
        }

        $values[400..699] | Watch-BctSequence ($values[0..399] | New-BctArModel) | Should -BeNullOrEmpty
    }
}
