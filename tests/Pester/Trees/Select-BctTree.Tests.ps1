Describe 'Select-BctTree' {
    BeforeAll {
        $text = 'aab' * 100
    }

    It 'selects by <_>' -ForEach 'Bic', 'Kt' {
        $tree = $text | Select-BctTree -Criterion $_
        "$($tree.Criterion)", "$($tree.Contexts)" | Should -Be $_, 'aa ab b'
    }

    It 'answers from a model as from the data' {
        ($text | New-BctModel -Depth 4 | Select-BctTree).Score | Should -Be ($text | Select-BctTree -Depth 4).Score
    }

    It 'passes on -Penalty and -Cutoff' {
        ($text | Select-BctTree -Penalty 1000).Depth | Should -Be 0
        ($text | Select-BctTree -Criterion Context -Cutoff 1000).Depth | Should -Be 0
        ($text | Select-BctTree -Criterion Context).Depth | Should -Be 2
    }

    It 'refuses the parameters of another criterion' {
        { $text | Select-BctTree -Cutoff 3 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
        { $text | Select-BctTree -Criterion Kt -Penalty 1 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
        { $text | Select-BctTree -Criterion Context -PadStart } |
            Should -Throw '*first symbol*' -ErrorId 'ParameterNotApplicable,*'
    }

    It 'needs a padded model for Context' {
        { $text | New-BctModel | Select-BctTree -Criterion Context -ErrorAction Stop } |
            Should -Throw -ErrorId 'PaddingRequired,*'
    }
}
