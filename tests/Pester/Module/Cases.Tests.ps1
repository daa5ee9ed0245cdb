Describe '-AsCases' {
    BeforeAll {
        # Rows in reverse order of time, so that a reading that forgets -SortBy sees other cases.
        function Export-Log([string] $Path, [string[]] $Cases) {
            $rows = foreach ($number in 1..$Cases.Count) {
                $time = 0
                -split $Cases[$number - 1] |
                    ForEach-Object { [pscustomobject]@{ id = "c $number"; time = $time++; event = $_; note = 'x' } }
            }
            $rows | Sort-Object time -Descending -Stable | Export-Csv $Path
        }
        Export-Log "$TestDrive/old.csv" (@('open check pay close') * 200)
        Export-Log "$TestDrive/skip.csv" (@('open check pay close') * 150 + @('open pay close') * 50)
        Export-Log "$TestDrive/one.csv" (@('open check pay close') * 199 + 'open check refund close')
        $cases = Import-BctSequence "$TestDrive/old.csv" -Column event -GroupBy id -SortBy time -AsCases
        $baseline = "$TestDrive/baseline.bct"
        $cases | New-BctModel | Export-BctModel $baseline
    }

    It 'pools the groups with their ids and ends' {
        $cases.RunCount, $cases.SymbolCount, $cases.GetCaseIds()[1] | Should -Be 200, 1000, 'c 2'
        $cases.GetSymbols()[0..4] | Should -Be 'open', 'check', 'pay', 'close', '<end>'
    }

    It 'is fitted padded and tuned unless told otherwise' {
        $model = $cases | New-BctModel
        $plain = $cases | New-BctModel -PadStart:$false -Tune:$false -Depth 1 -WarningAction Ignore
        $model.AsCases, $model.PadStart, $model.Tuned | Should -Be $true, $true, $true
        $plain.AsCases, $plain.PadStart, $plain.Tuned | Should -Be $true, $false, $false
    }

    It 'reads a file as the baseline was read' {
        $logs = "$TestDrive/old.csv", "$TestDrive/one.csv", "$TestDrive/skip.csv"
        Test-BctSequence $logs -Baseline $baseline | Should -Be $true, $false, $false
        (Find-BctAnomaly "$TestDrive/one.csv" -Baseline $baseline -ByCase).Case | Should -Be 'c 200'
        $scores = Measure-BctPrediction "$TestDrive/one.csv" -Model $baseline -ByCase
        ($scores | Sort-Object LogLoss)[-1].Case | Should -Be 'c 200'
    }

    It 'learns a new symbol in an update' {
        $model = Update-BctModel "$TestDrive/one.csv" -Model $baseline -PassThru
        $next = $model | Get-BctPrediction -History open, check, refund
        ($next | Sort-Object Probability)[-1].Symbol | Should -Be 'close'
    }

    It 'survives serialising and <_>' -ForEach 'cases.csv', 'cases.json', 'cases.txt' {
        $sent = & "$PSScriptRoot/Copy-Serialized.ps1" $cases
        $sent | Export-BctSequence "$TestDrive/$_"
        $back = Import-BctSequence "$TestDrive/$_"
        $back.GetCaseIds() | Should -Be $cases.GetCaseIds()
        $back.GetSymbols() | Should -Be $cases.GetSymbols()
        Test-BctSequence "$TestDrive/skip.csv" -Baseline ($sent | New-BctModel) | Should -BeFalse
        Test-BctSequence "$TestDrive/$_" -Baseline $baseline | Should -BeTrue
    }

    It 'takes objects, and named sequences' {
        $objects = Import-Csv "$TestDrive/old.csv" | ConvertTo-BctSequence event -GroupBy id -SortBy time -AsCases
        $named = Import-BctSequence "$TestDrive/old.csv" -Column event -GroupBy id -SortBy time |
            ConvertTo-BctSequence -AsCases
        $objects.GetSymbols() | Should -Be $cases.GetSymbols()
        $named.GetCaseIds() | Should -Be $cases.GetCaseIds()
    }

    It 'takes an array of one string among others for one event' {
        (@('open'), @('open', 'close') | ConvertTo-BctSequence -Pool).GetSymbols() | Should -Be 'open', 'open', 'close'
        (@('open'), @('open', 'close') | ConvertTo-BctSequence).SymbolCount | Should -Be 1, 2
        (, @('open') | ConvertTo-BctSequence -AsCases).GetSymbols() | Should -Be 'open', '<end>'
        (, @('open') | ConvertTo-BctSequence).SymbolCount | Should -Be 4
    }

    It 'doubts the pool, not each case' {
        $long = 'Register the incoming application', 'Check that the application is complete'
        (, $long * 50 | ConvertTo-BctSequence -AsCases).RunCount | Should -Be 50
        { 1..200 | ForEach-Object { , @("id-$_") } | ConvertTo-BctSequence -AsCases -ErrorAction Stop } |
            Should -Throw -ErrorId 'NotSymbols,*'
    }

    It 'says what is wrong when cases are missing or unexpected' {
        { 'abc' * 50 | Measure-BctPrediction -ByCase -ErrorAction Stop } |
            Should -Throw '*-AsCases*' -ErrorId 'NotCases,*'
        $ofNoCases = 'abc' * 50 | New-BctModel
        { $cases | Test-BctSequence -Baseline $ofNoCases -ErrorAction Stop } | Should -Throw -ErrorId 'CasesMismatch,*'
        $log = "$TestDrive/old.csv"
        $null = Import-BctSequence $log -Column event -AsCases -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -Match 'one case.*-GroupBy'
    }

    It 'fills -ErrorVariable when an assertion fails' {
        try { Assert-BctSequence "$TestDrive/skip.csv" -Baseline $baseline -ErrorVariable failure }
        catch { $caught = $_ }
        $failure | Should -HaveCount 1
        $failure[0].TargetObject.Reasons | Should -Be $caught.TargetObject.Reasons
    }

    It 'passes over a symbol of a history that lies beyond what the model looks at' {
        $model = 'a', 'b', 'c' * 1000 | New-BctModel
        ($model | Get-BctPrediction -History x, c, a, b, c | Sort-Object Probability)[-1].Symbol | Should -Be 'a'
        { $model | Get-BctPrediction -History a, x -ErrorAction Stop } | Should -Throw -ErrorId 'UnknownSymbol,*'
    }
}
