Describe 'A reading plan' {
    BeforeAll {
        $ErrorActionPreference = 'Stop'
        $fixtures = "$PSScriptRoot/../../fixtures"

        function Save-Text([string] $Name, [string[]] $Lines) {
            Set-Content "$TestDrive/$Name" $Lines
            "$TestDrive/$Name"
        }

        # Rows of a value with a cycle of 24 steps, from step $First on.
        function Get-Rows([int] $First, [int] $Count, [timespan] $Step = '1', [int] $Zone = -99) {
            'time,value'
            foreach ($t in $First..($First + $Count - 1)) {
                $time = [DateTimeOffset]::new(2025, 1, 1, 0, 0, 0, 0) + $Step * $t
                $shown = if ($Zone -eq -99) { $time.ToString('s') }
                else { $time.ToOffset([timespan]::FromHours($Zone)).ToString('O') }
                "$shown,$(100 + 20 * [Math]::Sin($t * [Math]::PI / 12) + [Random]::new($t * $t).NextDouble())"
            }
        }

        $random = [Random]::new(1)
        $pages = foreach ($row in 1..400) { ('home', 'cart', 'pay')[$random.Next(3)] }
        $table = Save-Text clicks.csv (@('user,page') + $pages.ForEach{ "u$($random.Next(2)),$_" })
        $clicks = Import-BctSequence $table -Column page | New-BctModel -Depth 1
        $texts = (1..3).ForEach{ "Approve order at level $_" } + (1..2).ForEach{ "Send the reminder $_" }
        $phrases = Save-Text phrases.txt (0..299).ForEach{ $texts[$_ * $_ % 23 % 5] }
    }

    Context 'of a table' {
        It 'shows on the model, and crosses to another process' {
            "$($clicks.Plan)" | Should -Be '-Format Table -Column page'
            $copy = & "$PSScriptRoot/Copy-Serialized.ps1" $clicks
            $copy.Plan.Column | Should -Be page
        }

        It 'reads the file, its lines, its rows and the bare values alike' {
            $results = @(
                Measure-BctPrediction $table -Model $clicks
                Get-Content $table | Measure-BctPrediction -Model $clicks
                Import-Csv $table | Measure-BctPrediction -Model $clicks
                $pages | Measure-BctPrediction -Model $clicks
            )

            $results | Should -HaveCount 4
            $results.LogLoss | Select-Object -Unique | Should -HaveCount 1
        }

        It 'warns when models of different columns are merged' {
            $users = Import-BctSequence $table -Column user | New-BctModel -Depth 1 -Beta 0.5
            $both = $users, (Import-BctSequence $table -Column page | New-BctModel -Depth 1 -Beta 0.5)

            $null = $both | Merge-BctModel -WarningVariable said 3>$null

            "$said" | Should -Match 'different columns'
        }

        It 'warns of a symbol that is new only by how it was typed' {
            $null = $pages -replace 'home', 'HOME' | Test-BctSequence -Baseline $clicks -WarningVariable said 3>$null

            "$said" | Should -BeLike "*has 'HOME' where the model has 'home'*"
        }

        It 'reads <Name>, which has its values in another container' -ForEach @(
            @{ Name = 'rows.json'; Make = { Import-Csv $table | ConvertTo-Json } }
            @{ Name = 'semicolons.csv'; Make = { Import-Csv $table | ConvertTo-Csv -Delimiter ';' } }
            @{ Name = 'bare.txt'; Make = { $pages } }
            @{ Name = 'one-line.txt'; Make = { "$pages" } }
        ) {
            (Measure-BctPrediction (Save-Text $Name (& $Make)) -Model $clicks).LogLoss |
                Should -Be (Measure-BctPrediction $table -Model $clicks).LogLoss
        }

        It 'warns when it reads another column, and refuses to choose among several' {
            $renamed = Save-Text renamed.csv (@('screen') + $pages)
            $several = Save-Text several.csv ((Get-Content $table) -replace '^user,page', 'user,screen')

            Test-BctSequence $renamed -Baseline $clicks -WarningVariable said -WarningAction SilentlyContinue |
                Should -BeTrue
            "$said" | Should -Match "no column 'page'.*'screen'"
            { Test-BctSequence $several -Baseline $clicks } | Should -Throw -ErrorId 'ColumnNotFound,*'
        }

        It 'never takes a new symbol among piped values for a header' {
            $letters = Save-Text letters.txt (0..199).ForEach{ 'abc'[$_ % 3] }

            @('CRASH') + (Get-Content $letters) | Test-BctSequence -Baseline (New-BctModel $letters) -NewSymbol Fail |
                Should -BeFalse
        }
    }

    Context 'of phrases' {
        It 'keeps lines that repeat whole' {
            (Import-BctSequence $phrases).Alphabet | Should -Be $texts
        }

        It 'takes them for a log if new ones keep coming among those that repeat' {
            $records = Save-Text records.txt (1..150).ForEach{
                "paused the world for $_ ms"
                'scanned 0 of the roots'
                'kept 1 of the workers'
            }

            (Import-BctSequence $records).Alphabet | Should -HaveCount 3
        }

        It 'of <Release> reads them as that release did' -ForEach @(
            @{ Release = 'e2565b5'; File = 'format-1-phrases.bct'; Kinds = 5 }
            @{ Release = '61bd865'; File = 'format-2-phrases.bct'; Kinds = 2 }
        ) {
            (Assert-BctSequence $phrases -Baseline "$fixtures/$File" -PassThru).Alphabet | Should -HaveCount $Kinds
        }

        It 'makes no templates for a baseline that is no log' {
            $many = Save-Text many.txt (1..300).ForEach{ "Approve order at level $_" }

            $result = Test-BctSequence $many -Baseline "$fixtures/format-1-phrases.bct" -Detailed

            $result.Reasons | Should -Not -Match '<\*>'
        }
    }

    Context 'of a dated series' {
        BeforeEach {
            $model = New-BctArModel (Save-Text known.csv (Get-Rows 0 100)) -Order 1 -Threshold 100
            $before = $model.Observations
        }

        It 'learns only the new rows of a file that has grown' {
            $exact = New-BctArModel "$TestDrive/known.csv" -Order 1 -Threshold 100
            Update-BctModel (Save-Text new.csv (Get-Rows 100 5)) -Model $exact
            $grown = Save-Text grown.csv (Get-Rows 0 105)

            Update-BctModel $grown -Model $model -WarningVariable said -WarningAction SilentlyContinue
            Update-BctModel $grown -Model $model -WarningAction Ignore

            "$said" | Should -Match 'Skipped 100 of the 105 rows'
            $model.LogEvidence | Should -Be $exact.LogEvidence
            ($model | Get-BctForecast).Time | Should -Be ([datetime]'2025-01-01').AddDays(105)
        }

        It 'does so for a model of bins too' {
            $bins = Import-BctSequence "$TestDrive/known.csv" -Bins 3 | New-BctModel -Depth 0

            Update-BctModel (Save-Text grown.csv (Get-Rows 0 105)) -Model $bins -WarningAction Ignore

            $bins.Observations | Should -Be 105
        }

        It 'learns the same dates as another series with -NewRun' {
            Update-BctModel "$TestDrive/known.csv" -Model $model -NewRun

            $model.Observations | Should -Be (2 * $before)
        }

        It 'refuses <Fault>, and stays as it was' -ForEach @(
            @{ Fault = 'hours'; Id = 'CadenceMismatch'; Make = { Get-Rows 2400 30 -Step 1:00 } }
            @{ Fault = 'weeks'; Id = 'CadenceMismatch'; Make = { Get-Rows 20 6 -Step 7.00:00 } }
            @{
                Fault = 'weeks from the next day on'
                Id = 'CadenceMismatch'
                Make = { (Get-Rows 100 22)[0, 1, 8, 15, 22] }
            }
            @{
                Fault = 'rows that run backwards'
                Id = 'TimesOutOfOrder'
                Make = { (Get-Rows 100 5)[0, 5, 4, 3, 2, 1] }
            }
            @{ Fault = 'two rows a day'; Id = 'SeveralSeries'; Make = { (Get-Rows 100 3)[0, 1, 1, 2, 2, 3, 3] } }
        ) {
            $bad = Save-Text bad.csv (& $Make)

            { Update-BctModel $bad -Model $model -WarningAction Ignore } | Should -Throw -ErrorId "$Id,*"
            $model.Observations | Should -Be $before
        }

        It 'refuses several groups, and learns none of them' {
            $rows = Get-Rows 100 3 | Select-Object -Skip 1 | ForEach-Object { "north,$_", "south,$_" }
            $stores = Save-Text stores.csv (@('store,time,value') + $rows)

            { Import-BctSeries $stores -GroupBy store | Update-BctModel -Model $model } |
                Should -Throw -ErrorId 'SeveralSeries,*'
            $model.Observations | Should -Be $before
        }

        It 'warns of <Fault>' -ForEach @(
            @{
                Fault = 'absent rows before an update'
                Words = 'lacks 20 rows'
                Do = { Get-Rows 120 3 | Update-BctModel -Model $model }
            }
            @{
                Fault = 'a check at another step'
                Words = 'a row every hour'
                Do = { Get-Rows 2400 30 -Step 1:00 | Test-BctSequence -Baseline $model }
            }
            @{
                Fault = 'a check of values that are mostly missing'
                Words = '27 of the 30 values'
                Do = {
                    $blank = (Get-Rows 103 27)[1..27] -replace ',.*', ','
                    (Get-Rows 100 3) + $blank | Test-BctSequence -Baseline $model
                }
            }
            @{
                Fault = 'another group'
                Words = "group 'south'"
                Do = {
                    $north = (Get-Rows 0 100) -replace '^time', 'store,time' -replace '^2', 'north,2'
                    $south = (Get-Rows 100 3) -replace '^time', 'store,time' -replace '^2', 'south,2'
                    $ofNorth = Import-BctSeries (Save-Text north.csv $north) -GroupBy store | New-BctArModel
                    $south | Update-BctModel -Model $ofNorth
                }
            }
        ) {
            "$((& $Do 3>&1).Where{ $_ -is [Management.Automation.WarningRecord] })" | Should -Match $Words
        }

        It 'marks the rows that are absent before an update, as a fit of all would' {
            $settings = @{ Order = 1; Depth = 2; Threshold = 100 }
            $marked = Import-BctSeries "$TestDrive/known.csv" -MarkAbsent | New-BctArModel @settings
            $whole = Save-Text whole.csv ((Get-Rows 0 100) + (Get-Rows 130 5)[1..5])

            Update-BctModel (Save-Text late.csv (Get-Rows 130 5)) -Model $marked -WarningAction Stop

            $ofAll = Import-BctSeries $whole -MarkAbsent | New-BctArModel @settings
            $marked.Observations | Should -Be $ofAll.Observations
            ($marked | Get-BctForecast).Time | Should -Be ([datetime]'2025-01-01').AddDays(135)
        }

        It 'takes the end of a month that it has learnt for that month' {
            $rows = (0..47).ForEach{ '{0:yyyy-MM},{1}' -f ([datetime]'2016-01-01').AddMonths($_), ($_ * $_ % 11) }
            $months = New-BctArModel (Save-Text months.csv (@('month,value') + $rows))

            'month,value', '2019-12-31,3' | Update-BctModel -Model $months -WarningAction Ignore

            ($months | Get-BctForecast).Time | Should -Be ([datetime]'2020-01-01')
        }

        It 'keeps a decimal comma from numbers that are <Kind>' -ForEach @(
            @{ Kind = 'JSON'; Make = { Get-Item (Save-Text next.json '[{"value":101.125}]') } }
            @{ Kind = 'properties'; Make = { [pscustomobject]@{ value = 101.125 } } }
        ) {
            $commas = Save-Text commas.csv ((Get-Rows 0 100) -replace ',', ';' -replace '\.', ',')
            foreach ($said in @{}, @{ DecimalSeparator = ',' }) {
                $local = Import-BctSeries $commas @said | New-BctArModel -Order 1 -Depth 0

                & $Make | Update-BctModel -Model $local -WarningAction Stop

                ($local | Get-BctForecast).Mean | Should -BeLessThan 130
            }
        }

        It 'keeps the name of a column that was given by its number' {
            (Import-BctSeries "$TestDrive/known.csv" -Column 2).Plan.Column | Should -Be value
        }

        It 'gives a failed result for an empty pipeline' {
            $result = @() | Test-BctSequence -Baseline $model -Detailed -WarningAction Ignore

            $result.Passed, $result.WasChecked | Should -Be $false, $false
        }

        It 'takes the same instants in another zone for the same' {
            $hourly = New-BctArModel (Save-Text utc.csv (Get-Rows 0 480 -Step 1:00 -Zone 0))
            $zoned = Save-Text zoned.csv (Get-Rows 478 50 -Step 1:00 -Zone 5)
            $learnt = $hourly.Observations

            Test-BctSequence $zoned -Baseline $hourly | Should -BeTrue
            Update-BctModel $zoned -Model $hourly -WarningAction Ignore
            $hourly.Observations - $learnt | Should -Be 48
        }

        It 'keeps -Missing through saving, for files and for piped numbers' {
            $marked = Save-Text marked.csv ((Get-Rows 0 100) -replace '(?<=-02-02T00:00:00,).*', '-999')
            Import-BctSeries $marked -Missing -999 | New-BctArModel | Export-BctModel "$TestDrive/marked.bct"
            $saved = Import-BctModel "$TestDrive/marked.bct"
            $learnt = $saved.Observations

            Test-BctSequence $marked -Baseline $saved | Should -BeTrue
            -999 | Update-BctModel -Model $saved
            $saved.Observations | Should -Be $learnt
        }

        It 'settles the order of day and month for a later file' {
            $days = (0..59).ForEach{ '{0:dd\/MM\/yyyy},{1}' -f ([datetime]'2024-12-01').AddDays($_), ($_ * $_ % 11) }
            $european = New-BctArModel (Save-Text days.csv (@('date,value') + $days))

            Update-BctModel (Save-Text next.csv 'date,value', '01/02/2025,3') -Model $european -WarningAction Ignore

            ($european | Get-BctForecast).Time | Should -Be ([datetime]'2025-02-02')
        }
    }

    Context 'of dated events' {
        It 'warns of an update that overlaps' {
            $path = Save-Text events.csv (@('time,event') + (10..59).ForEach{ "2025-01-01T10:${_}:00,$('ab'[$_ % 2])" })
            $model = New-BctModel $path -Depth 1

            Update-BctModel $path -Model $model -WarningVariable said -WarningAction SilentlyContinue

            "$said" | Should -Match 'count twice'
        }

        It 'warns of objects that come newest first' {
            $events = 30..1 | ForEach-Object {
                [pscustomobject]@{ TimeCreated = [datetime]::new(2025, 3, 3).AddMinutes($_); Id = $_ % 3 }
            }

            $null = $events | ConvertTo-BctSequence -Property Id -WarningVariable said -WarningAction SilentlyContinue
            $null = $events | ConvertTo-BctSequence -Property Id -SortBy TimeCreated -WarningAction Stop

            "$said" | Should -Match "-SortBy 'TimeCreated'"
        }
    }

    Context 'of logs' {
        BeforeAll {
            function Save-Log([string] $Name, [string[]] $Users, [int] $Seed) {
                $random = [Random]::new($Seed)
                Save-Text $Name (1..200).ForEach{
                    $verb = $random.Next(2) ? 'opened a session as' : 'was refused the lock held by'
                    "2025-03-01 10:00:00 INFO client $_ $verb $($Users[$random.Next($Users.Count)]) today"
                }
            }
        }

        It 'reads piped lines as the file' {
            $path = Save-Log app.log ann, bob, eve 1

            Get-Content $path | Test-BctSequence -Baseline (New-BctModel $path) | Should -BeTrue
        }

        It 'compares them alike in any order of the references' {
            $many, $one = New-BctModel (Save-Log many.log ann, bob, eve 1), (Save-Log one.log ann 2)
            $again = Save-Log again.log ann 3

            $first = Compare-BctSequence $again -Reference $many, $one
            $second = Compare-BctSequence $again -Reference $one, $many

            $first.Distance | Should -Be $second.Distance
            $first.Distance | Should -BeLessThan 1.5
        }
    }
}
