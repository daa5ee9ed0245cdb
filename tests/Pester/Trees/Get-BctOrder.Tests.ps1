Describe 'Get-BctOrder' {
    It 'gives a row for each order up to the depth' {
        ('aab' * 100 | Get-BctOrder -Depth 3).Order | Should -Be 0, 1, 2, 3
        (Get-BctDataset Sunspots | Get-BctOrder -Depth 1).Order | Should -Be 0, 1
    }

    It 'shows a probability that a double cannot hold' {
        $memoryless = ('aab' * 1000 | Get-BctOrder -Depth 3)[0]
        $memoryless.Probability | Should -Be 0
        $memoryless | Out-String | Should -Match '\de-8\d\d'
    }
}
