Describe 'Select-BctNeighborhood' {
    BeforeAll {
        $lattice = Get-BctDataset Ising
        $sites = $lattice.GetSymbols()
        $rows = 0..127 | ForEach-Object { , $sites[(128 * $_)..(128 * $_ + 127)] }
        $expected = $lattice | Select-BctNeighborhood -Radius 1
    }

    It 'draws the neighbourhood' {
        $expected.Picture -split '\r?\n' | Should -Be '# . .', '# o #', '. . #'
    }

    It 'takes rows, piped or as one array, and a file' {
        Set-Content "$TestDrive/field.txt" ($rows | ForEach-Object { -join $_ })
        ($rows | Select-BctNeighborhood -Radius 1).Pic | Should -Be $expected.Pic
        (Select-BctNeighborhood -InputObject $rows -Radius 1).Pic | Should -Be $expected.Pic
        (Select-BctNeighborhood "$TestDrive/field.txt" -Radius 1).Pic | Should -Be $expected.Pic
    }

    It 'passes on -Top and -Penalty' {
        $lattice | Select-BctNeighborhood -Radius 1 -Top 2 | ForEach-Object Rank | Should -Be 1, 2
        ($lattice | Select-BctNeighborhood -Radius 1 -Penalty 1e6).Size | Should -Be 0
    }

    It 'refuses a vast search, and says why it cannot pad' {
        { $lattice | Select-BctNeighborhood -Radius 20 -ErrorAction Stop } | Should -Throw -ErrorId 'SearchTooLarge,*'
        { $lattice | Select-BctNeighborhood -PadStart } |
            Should -Throw '*no meaning*' -ErrorId 'ParameterNotApplicable,*'
    }
}
