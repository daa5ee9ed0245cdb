Describe 'Measure-BctTree' {
    BeforeAll {
        $model = Get-BctDataset Ternary | New-BctModel
    }

    It 'gives a tree for each order' {
        ($model | Measure-BctTree -Order 0, 2).LeafCount | Should -Be 1, 9
    }

    It 'takes the empty string for the root' {
        ($model | Measure-BctTree -Context '').LeafCount | Should -Be 1
    }

    It 'reads back contexts whose symbols hold spaces, quotes and the start marker' {
        $awkward = 'log in', '^', 'log in', 'say "hi"' * 100 | New-BctModel -Depth 3 -PadStart
        $best = $awkward | Get-BctMapTree
        $measured = $awkward | Measure-BctTree -Context $best.Contexts
        [Math]::Abs($measured.LogPosterior - $best.LogPosterior) | Should -BeLessThan 1e-9
    }

    It 'names the context that makes a tree improper' {
        { $model | Measure-BctTree -Context '0', '1' -ErrorAction Stop } |
            Should -Throw "*'2'*" -ErrorId 'MissingContext,*'
        { $model | Measure-BctTree -Context '0', '1', '2', '21' -ErrorAction Stop } |
            Should -Throw "*'21'*" -ErrorId 'OverlappingContext,*'
    }

    It 'needs one of -Context and -Order' {
        { $model | Measure-BctTree } | Should -Throw -ErrorId 'TreeRequired,*'
        { $model | Measure-BctTree -Context '' -Order 0 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }
}
