Describe 'Get-BctMapTree' {
    BeforeAll {
        $model = Get-BctDataset Ternary | New-BctModel
    }

    It 'ranks the trees of each input in turn' {
        $trees = $model, (Get-BctDataset Bimodal) | Get-BctMapTree -Top 2
        $trees | ForEach-Object { "$($_.Name) $($_.Rank)" } |
            Should -Be 'Ternary 1', 'Ternary 2', 'Bimodal 1', 'Bimodal 2'
    }

    It 'fits a series by autoregression' {
        (Get-BctDataset Sunspots | Get-BctMapTree -Depth 2 | Get-BctContext)[0].Equation | Should -BeLike 'x`[t`] = *'
        { Get-BctDataset Sunspots | Get-BctMapTree -PadStart -ErrorAction Stop } |
            Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }

    It 'refuses -<Name> with a fitted model' -ForEach @(
        @{ Name = 'Depth'; Value = 10 }, @{ Name = 'Beta'; Value = 0.5 }, @{ Name = 'Concentration'; Value = 1 }
        @{ Name = 'Alphabet'; Value = '012' }, @{ Name = 'PadStart'; Value = $true }
    ) {
        $parameters = @{ $Name = $Value }
        { $model | Get-BctMapTree @parameters -ErrorAction Stop } |
            Should -Throw "-$Name *" -ErrorId 'ParameterNotApplicable,*'
    }

    It 'refuses a vast -Top' {
        { $model | Get-BctMapTree -Top 2000000000 -ErrorAction Stop } | Should -Throw -ErrorId 'BadTop,*'
    }

    It 'shows the root as λ, and a long repeat shortened' {
        $model | Measure-BctTree -Order 0 | Out-String | Should -Match 'λ'
        ('0' * 12 + '1') * 50 | Get-BctMapTree -Depth 15 | Out-String | Should -Match '0\{12\}'
    }
}
