Describe 'Export-BctSequence' {
    BeforeAll {
        Push-Location $TestDrive
        $symbols = 'NA', 'a,b', ' ', "two`nlines", '=1+1', '"', '007', 'é'
        $awkward = $symbols + $null + 'é' | ConvertTo-BctSequence -Alphabet ($symbols + 'unseen')
    }
    AfterAll { Pop-Location }

    It 'writes any symbols to <_> so that they read back' -ForEach @(
        'out.csv', 'out.tsv', 'out.json', 'out.txt', 'out [1].csv.gz'
    ) {
        $awkward | Export-BctSequence $_
        $read = Import-BctSequence $_
        $read.GetSymbols() | Should -BeExactly ($symbols + 'é')
        $read.Alphabet -join '|' | Should -BeExactly ($awkward.Alphabet -join '|')
        $read.RunCount, $read.MissingCount | Should -Be 2, 1
    }

    It 'writes a table that Import-Csv reads, with no formula in it' {
        'up', '=1+1', '@x', -1 | Export-BctSequence cells.csv
        (Import-Csv cells.csv).Symbol | Should -Be 'up', "'=1+1", "'@x", '-1'
    }

    It 'writes plain characters as one line' {
        0, 1, 1, 0 | Export-BctSequence bits.txt
        Get-Content bits.txt | Should -Be '0110'
    }

    It 'writes missing bases as N' {
        'A', $null, 'C', $null | ConvertTo-BctSequence -Name read | Export-BctSequence read.fa
        Get-Content read.fa | Should -Be '>read', 'ANCN'
    }

    It 'leaves the old file when it refuses' {
        Set-Content kept.fa 'old'
        { $awkward | Export-BctSequence kept.fa -ErrorAction Stop } | Should -Throw -ErrorId 'UnsupportedFormat,*'
        { 'ACGT' | Export-BctSequence kept.fa -NoClobber -ErrorAction Stop } | Should -Throw -ErrorId 'FileExists,*'
        'ACGT' | Export-BctSequence kept.fa -WhatIf
        Get-Content kept.fa | Should -Be 'old'
    }

    It 'refuses half a character' {
        { '😀'.ToCharArray() | Export-BctSequence half.csv -ErrorAction Stop } | Should -Throw -ErrorId 'BadSymbol,*'
    }

    It 'writes a file whose truncation is noticed' {
        'up', 'down', 'up' | Export-BctSequence whole.csv
        Get-Content whole.csv | Select-Object -SkipLast 1 | Set-Content cut.csv
        { Import-BctSequence cut.csv -ErrorAction Stop } | Should -Throw -ErrorId 'DamagedFile,*'
    }
}
