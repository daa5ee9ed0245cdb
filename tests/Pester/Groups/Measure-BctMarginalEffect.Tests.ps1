Describe 'Measure-BctMarginalEffect' {
    BeforeAll {
        $groups = 'aab', 'abb' | ForEach-Object { $_ * 2000 | ConvertTo-BctSequence -Name $_ }
        $tree = $groups | Select-BctGroupTree -Depth 1
    }

    It 'gives a result for each symbol' {
        $effects = $tree | Measure-BctMarginalEffect -Symbol a, b -History b -Versus a
        $effects | ForEach-Object { "$($_.Symbol) $([Math]::Round($_.Effect, 2))" } | Should -Be 'a 0.5', 'b -0.5'
    }

    It 'refuses an unknown symbol' {
        { $tree | Measure-BctMarginalEffect -Symbol z -History b -Versus a -ErrorAction Stop } |
            Should -Throw -ErrorId 'UnknownSymbol,*'
    }
}
