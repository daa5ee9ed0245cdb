Describe 'Import-BctLattice' {
    It 'reads a matrix of characters by rows' {
        Set-Content "$TestDrive/map.txt" '0011', '0110', '1100'
        $lattice = Get-Item "$TestDrive/map.txt" | Import-BctLattice
        $lattice.Name, "$($lattice.Shape)", -join $lattice.GetSymbols() | Should -Be 'map.txt', '3 4', '001101101100'
    }

    It 'discretises numbers and counts missing ones' {
        Set-Content "$TestDrive/heights.csv" '0.5,7.5', '-9,1.5'
        $lattice = Import-BctLattice "$TestDrive/heights.csv" -Threshold 1 -Missing -9
        $lattice.MissingCount, "$($lattice.Alphabet)" | Should -Be 1, '0 1'
    }

    It 'goes on after a file that is not there' {
        Set-Content "$TestDrive/good.txt" '01', '10'
        $paths = "$TestDrive/absent.txt", "$TestDrive/good.txt"
        $read = Import-BctLattice $paths -ErrorVariable failed -ErrorAction SilentlyContinue
        $read.Name | Should -Be 'good.txt'
        $failed.FullyQualifiedErrorId | Should -BeLike 'PathNotFound,*'
    }
}
