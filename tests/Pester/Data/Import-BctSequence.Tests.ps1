Describe 'Import-BctSequence' {
    BeforeAll {
        Push-Location $TestDrive
        Set-Content log.csv @(
            'case,Time,event type,cost'
            'NA,2024-03-01 09:40,pay,3'
            'B,2024-03-01 09:05,open,1'
            'NA,2024-03-01 09:00,open,2'
        )
        Set-Content -LiteralPath 'log [1].csv' 'kind,state', 'x,a', 'x,b'
        function Get-Completion([string] $Line) { (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText }
    }
    AfterAll { Pop-Location }

    It 'reads a sorted case a sequence, all with one alphabet' {
        $cases = Import-BctSequence log.csv 'EVENT TYPE' -GroupBy case -SortBy time
        $cases.Name | Should -Be 'NA', 'B'
        $cases[0].GetSymbols() | Should -Be 'open', 'pay'
        $cases[1].Alphabet -join ' ' | Should -Be 'open pay'
    }

    It 'pools cases as runs, all of whose symbols -PadStart scores' {
        $pooled = Import-BctSequence log.csv 'event type' -GroupBy case -SortBy time -Pool
        $pooled.RunCount | Should -Be 2
        ($pooled | New-BctModel -Depth 2 -PadStart).Observations | Should -Be 3
    }

    It 'lists the columns when it cannot choose' {
        { Import-BctSequence log.csv -ErrorAction Stop } |
            Should -Throw "*'case', 'event type', 'cost'*" -ErrorId 'ColumnRequired,*'
    }

    It 'says what it detected' {
        $said = Import-BctSequence log.csv cost -SortBy time -Verbose 4>&1 |
            Where-Object { $_ -is [Management.Automation.VerboseRecord] }
        "$said" | Should -BeLike "*utf-8*format Table*delimiter ','*column 'cost'*"
    }

    It 'finds a name with brackets, however it is given' {
        (Import-BctSequence 'log [1].csv' state).GetSymbols() | Should -Be 'a', 'b'
        (Import-BctSequence -LiteralPath 'log [1].csv' -Column state).GetSymbols() | Should -Be 'a', 'b'
        (Get-Item -LiteralPath 'log [1].csv' | Import-BctSequence -Column state).GetSymbols() | Should -Be 'a', 'b'
    }

    It 'goes on after a bad file' {
        Set-Content part1.txt '0110'
        $null = New-Item part2.txt
        Set-Content part3.txt '1001'
        $read = Import-BctSequence part?.txt, absent.txt -ErrorVariable faults -ErrorAction SilentlyContinue
        $read.Name | Should -Be 'part1.txt', 'part3.txt'
        $faults.FullyQualifiedErrorId -replace ',.*' | Should -Be 'NoData', 'PathNotFound'
    }

    It 'reads the encoding <Name>' -ForEach @{ Name = 'windows-1251' }, @{ Name = 1251 } {
        [IO.File]::WriteAllBytes("$TestDrive/legacy.txt", [byte[]](0xE4, 0xE0, 32, 0xED, 0xE5, 0xF2))
        (Import-BctSequence legacy.txt -Encoding $Name).GetSymbols() | Should -Be 'да', 'нет'
    }

    It 'reads what Export-Csv writes in the locale <_>' -ForEach 'en-US', 'de-DE', 'fr-FR', 'tr-TR', 'sv-SE' {
        $before = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = $_
            $rows = 0.5, -1.5, 0.5, 2 | ForEach-Object { [pscustomobject]@{ Unit = 'm'; ID = $_ } }
            $rows | Export-Csv local.csv -UseCulture
            $exact = Import-BctSequence local.csv id
            $cut = Import-BctSequence local.csv id -Threshold 0.75
        }
        finally { [cultureinfo]::CurrentCulture = $before }
        $exact.GetSymbols() | Should -Be 0.5, -1.5, 0.5, 2
        $cut.GetSymbols() | Should -Be 0, 0, 0, 1
        $cut.Discretization | Should -Be '-Threshold 0.75'
    }

    It 'refuses a parameter that it would have to ignore' {
        Set-Content genome.fa '>x', 'ACGT'
        { Import-BctSequence genome.fa -Column base -ErrorAction Stop } |
            Should -Throw -ErrorId 'ParameterNotApplicable,*'
        { Import-BctSequence log.csv cost -Bins 2 -Threshold 1 -ErrorAction Stop } |
            Should -Throw -ErrorId 'ConflictingParameters,*'
    }

    It 'completes column names, quoted where they need it' {
        Get-Completion 'Import-BctSequence log.csv -Column ' | Should -Be 'case', 'Time', "'event type'", 'cost'
        Get-Completion 'Import-BctSequence log.csv -SortBy t' | Should -Be 'Time'
        Get-Completion 'Import-BctSequence l?g.csv -GroupBy ca' | Should -Be 'case'
        Get-Completion "Import-BctSequence 'log [1].csv' -Column s" | Should -Be 'state'
    }

    It 'never completes a column name as code' {
        Set-Content odd.csv 'a,$(exit),it''s', '1,2,3'
        Get-Completion 'Import-BctSequence odd.csv -Column ' | Should -Be 'a', '''$(exit)''', "'it''s'"
    }
}
