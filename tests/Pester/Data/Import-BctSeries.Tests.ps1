Describe 'Import-BctSeries' {
    BeforeAll {
        Push-Location $TestDrive
        Set-Content rate.csv @(
            'DATE,RATE'
            '2024-01-01,3.7'
            '2024-02-01,3.9'
            '2024-03-01,.'
            '2024-04-01,3.8'
            '2024-05-01,-999'
        )
    }
    AfterAll { Pop-Location }

    It 'finds the column of numbers and counts what is missing' {
        $series = Import-BctSeries rate.csv -Missing -999
        $series.GetValues() | Should -Be 3.7, 3.9, 3.8
        $series.RunCount, $series.MissingCount | Should -Be 2, 2
    }

    It 'transforms within runs' {
        (Import-BctSeries rate.csv -Missing -999 -Transform Difference).GetValues() | Should -Be 0.2
    }

    It 'says where a transform is undefined' {
        { Import-BctSeries rate.csv -Transform LogDifference -ErrorAction Stop } |
            Should -Throw '*-999, at index 4*' -ErrorId 'TransformUndefined,*'
    }

    It 'names the line of a value that is no number' {
        Set-Content typo.txt 1.5, 2.5, '3.O'
        { Import-BctSeries typo.txt -ErrorAction Stop } | Should -Throw "*'3.O' at line 3*" -ErrorId 'NotANumber,*'
    }

    It 'reads decimals by the file, not by the locale <_>' -ForEach 'en-US', 'de-DE' {
        Set-Content comma.csv 'day;level', '1;1,5', '2;1.000,25', '3;2'
        Set-Content point.csv 'day,level', '1,1.5', '2,"1,000.25"', '3,2'
        $before = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = $_
            $read = Import-BctSeries comma.csv, point.csv
        }
        finally { [cultureinfo]::CurrentCulture = $before }
        $read.GetValues() | Should -Be 1.5, 1000.25, 2, 1.5, 1000.25, 2
    }

    It 'completes column names' {
        $line = 'Import-BctSeries rate.csv -Column r'
        (TabExpansion2 $line $line.Length).CompletionMatches.CompletionText | Should -Be 'RATE'
    }

    It 'warns of absent rows, and counts them as missing with -MarkAbsent' {
        Set-Content "$TestDrive/hole.csv" 'date,v', '2024-01-06,1.5', '2024-01-07,2', '2024-01-08,7', '2024-01-11,4'
        $null = Import-BctSeries "$TestDrive/hole.csv" -WarningVariable warning -WarningAction SilentlyContinue
        "$warning" | Should -Match '2024-01-08.*-MarkAbsent'
        (Import-BctSeries "$TestDrive/hole.csv" -MarkAbsent -WarningAction Stop).MissingCount | Should -Be 2
    }

    It 'refuses -MarkAbsent for a file with no times' {
        Set-Content "$TestDrive/bare.txt" 1, 2, 4
        { Import-BctSeries "$TestDrive/bare.txt" -MarkAbsent -ErrorAction Stop } |
            Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }
}
