Describe 'A check of a log' {
    BeforeAll {
        $ErrorActionPreference = 'Stop'
        $fixtures = "$PSScriptRoot/../../fixtures"

        function Save-Log([string] $Name, [hashtable] $Instead = @{}, [int] $Length = 600) {
            $lines = foreach ($number in 1..$Length) {
                $usual = $number % 2 ? "INFO Took job $number" : "INFO Job $number ended with code 0"
                "2025-03-03 10:00:00 $($Instead[$number] ?? $usual)`n"
            }
            New-Item -Force "$TestDrive/$Name" -Value ($lines -join '')
        }

        $good = Save-Log good.log
        $bad = Save-Log bad.log @{ 404 = 'ERROR The store <b>refused</b> it' }
        $model = New-BctModel $good
    }

    It 'gives the same difference for a file, its lines and a sequence from another process' {
        $copy = & "$PSScriptRoot/Copy-Serialized.ps1" (Import-BctSequence $bad)
        $results = @(
            Test-BctSequence $bad -Baseline $model -Detailed
            Get-Content $bad | Test-BctSequence -Baseline $model -Detailed
            $copy | Test-BctSequence -Baseline $model -Detailed
        )

        $results.Passed | Should -Be $false, $false, $false
        $results.ForEach{ $_.Differences[0].LineNumber } | Should -Be 404, 404, 404
    }

    It 'points an anomaly and an annotation at the line' {
        $anomaly = Find-BctAnomaly $bad -Baseline $model -Top 1
        $result = Test-BctSequence $bad -Baseline $model -Detailed
        $copy = & "$PSScriptRoot/Copy-Serialized.ps1" $result

        $anomaly.Line | Should -Be (Get-Content $bad)[$anomaly.LineNumber - 1]
        foreach ($one in $result, $copy, $anomaly) {
            $one | Format-BctCheck -As GitHub | Should -Match '^::\w+ file=\S*bad\.log,line=404,'
        }
    }

    It 'opens its report with the error, as text' {
        $bad | Export-BctReport "$TestDrive/bad.html" -Baseline $model

        Get-Content "$TestDrive/bad.html" -Raw |
            Should -Match '(?s)What differs.*?New error.*?Line 404: [^<]*&lt;b&gt;refused.*The messages'
    }

    It 'remembers -Ignore and -Mask through saving' {
        $lenient = "$TestDrive/lenient.bct"
        Import-BctSequence $good -Ignore 'store' -Mask '(?<=code )\d+' | New-BctModel | Export-BctModel $lenient

        (Get-Content $bad) -replace 'code 0', 'code 1' | Test-BctSequence -Baseline $lenient | Should -BeTrue
        (Get-Content $good) -replace 'code 0', 'code 1' | Test-BctSequence -Baseline $model | Should -BeFalse
        { Import-BctSequence $good -Ignore '(' } | Should -Throw -ErrorId 'BadPattern,*'
    }

    It 'scores a new message, and learns it' {
        $growing = New-BctModel $good

        $ofBad = Measure-BctPrediction $bad -Model $growing
        $ofGood = Measure-BctPrediction $good -Model $growing
        $ofBad.LogLoss | Should -BeGreaterThan $ofGood.LogLoss
        Update-BctModel $bad -Model $growing
        Test-BctSequence $bad -Baseline $growing | Should -BeTrue
    }

    It 'takes messages of several lines as one event each' {
        $events = 1..40 | ForEach-Object { [pscustomobject]@{ Message = "Service $_ started.`nNo action is needed." } }

        $sequence = $events | ConvertTo-BctSequence Message -Format Log
        $sequence.Alphabet | Should -Be 'Service <*> started. No action is needed.'
        ($events.Message | ConvertTo-BctSequence -Format Log).SymbolCount | Should -Be 40
    }

    It 'makes a case of each log in a folder' {
        $null = (1..5).ForEach{ Save-Log "builds/$_.log" -Length 6 }
        $builds = Import-BctSequence "$TestDrive/builds/*.log" -AsCases -Pool -WarningAction Stop
        $broken = Save-Log broken.log @{ 4 = 'INFO Skipped the rest' } -Length 6

        $builds.GetCaseIds() | Should -Be (1..5).ForEach{ "$_.log" }
        (Test-BctSequence $broken -Baseline ($builds | New-BctModel) -Detailed).Differences[0].LineNumber | Should -Be 4
    }

    It 'says when there is too little to judge' {
        Test-BctSequence (Save-Log stub.log -Length 14) -Baseline $model -WarningVariable said 3>$null | Should -BeTrue
        "$said" | Should -Match 'too little'
    }

    It 'reads traces as the release did that saved <File>' -ForEach @(
        @{ File = 'format-2-log.bct'; Events = 400 }
        @{ File = 'format-3-log.bct'; Events = 200 }
    ) {
        $lines = (1..100).ForEach{
            "10:00:00 INFO Served $_ in $(10 + $_ % 7) ms"
            '10:00:01 WARN Retrying now'
            'x.BusyException'
            "`tat a.B.c(B.java:1)"
        }

        $read = $lines | Assert-BctSequence -Baseline "$fixtures/$File" -PassThru -WarningAction Ignore

        $read.SymbolCount | Should -Be $Events
    }
}

Describe 'A check of cases' {
    BeforeAll {
        $whole = , ('open', 'work', 'close') * 300
        $cut = $whole + (, ('work', 'close') * 20) + (, ('open', 'work') * 20)
        $model = $whole | ConvertTo-BctSequence -AsCases | New-BctModel

        function Save-Orders([string] $Name, [int] $Hours) {
            $rows = foreach ($order in 1..100) {
                $start = ([datetime]'2025-03-03').AddHours($order)
                $shipped = $start.AddHours($Hours).AddMinutes($order % 9)
                "$order,pay,$($start.ToString('s'))"
                "$order,ship,$($shipped.ToString('s'))"
            }
            New-Item "$TestDrive/$Name" -Value (@('order,step,time') + $rows -join "`n")
        }
    }

    It 'allows no new event if none is rare' {
        $crash = , ('open', 'work', 'CRASH') | ConvertTo-BctSequence -AsCases
        $few = $whole[1..30] | ConvertTo-BctSequence -AsCases | New-BctModel

        $crash | Test-BctSequence -Baseline $few | Should -BeFalse
        $crash | Find-BctAnomaly -Baseline $few -ByCase | Should -HaveCount 1
    }

    It 'lets many cases have a new event against a few that vary' {
        $few = 1..30 | ForEach-Object { , (@('open') + @('work') * $_ + 'close') }
        $varied = $few | ConvertTo-BctSequence -AsCases | New-BctModel
        $usual = 1..300 | ForEach-Object { , (@('open') + @('work') * (1 + $_ % 30) + 'close') }
        $many = $usual + , ('open', 'work', 'note', 'close')

        $many | ConvertTo-BctSequence -AsCases | Test-BctSequence -Baseline $varied | Should -BeTrue
    }

    It 'names -OpenCases for cut cases, which then pass, while a skipped step does not' {
        $cases = $cut | ConvertTo-BctSequence -AsCases
        $skipping = $cut + (, ('open', 'close') * 30) | ConvertTo-BctSequence -AsCases

        "$(($cases | Test-BctSequence -Baseline $model -Detailed).Reasons)" | Should -Match '-OpenCases'
        $cases | Test-BctSequence -Baseline $model -OpenCases | Should -BeTrue
        $skipping | Test-BctSequence -Baseline $model -OpenCases | Should -BeFalse
    }

    It 'fails cases that never finish, open or not' {
        $unfinished = , ('open', 'work') * 300 | ConvertTo-BctSequence -AsCases

        $unfinished | Test-BctSequence -Baseline $model -OpenCases | Should -BeFalse
    }

    It 'gives the medians of a wait that grew' {
        Import-BctSequence (Save-Orders quick.csv 3) -Column step -GroupBy order -SortBy time -AsCases |
            New-BctModel |
            Export-BctModel "$TestDrive/quick.bct"

        (Test-BctSequence (Save-Orders slow.csv 9) -Baseline "$TestDrive/quick.bct" -Timing -Detailed).Reasons |
            Should -Match "'pay' to 'ship'.* 3\.\d+ h before and 9\.\d+ h now"
        Test-BctSequence "$TestDrive/quick.csv" -Baseline "$TestDrive/quick.bct" -Timing | Should -BeTrue
    }
}
