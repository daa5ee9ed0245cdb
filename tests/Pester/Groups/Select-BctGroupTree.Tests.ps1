Describe 'Select-BctGroupTree' {
    BeforeAll {
        $groups = 'aab', 'abb' | ForEach-Object { $_ * 2000 | ConvertTo-BctSequence -Name $_ }
    }

    It 'makes one tree of all that is piped, with a row for each context and group' {
        $tree = $groups | Select-BctGroupTree -Depth 1
        $tree.GroupNames | Should -Be 'aab', 'abb'
        $rows = $tree | Get-BctContext
        $rows | ForEach-Object { "$($_.Context) $($_.Group)" } | Should -Be 'a aab', 'a abb', 'b aab', 'b abb'
    }

    It 'passes on -RadiusScale' {
        ($groups | Select-BctGroupTree -Depth 1 -RadiusScale 1000 -WarningAction Ignore).Depth | Should -Be 0
    }

    It 'makes groups of the actions in one log' {
        $states = 'up', 'down' * 50
        $actions = 'go', 'go', 'wait', 'wait' * 25
        $tree = $states | Select-BctGroupTree -Action $actions -WarningAction Ignore
        $tree.GroupNames | Should -Be 'go', 'wait'
        { $states | Select-BctGroupTree -Action go, wait -ErrorAction Stop } | Should -Throw -ErrorId 'LengthMismatch,*'
    }

    It 'needs many groups for the average radius' {
        { $groups | Select-BctGroupTree -Radius Average -Norm 1 -ErrorAction Stop } |
            Should -Throw -ErrorId 'TooFewGroups,*'
    }

    It 'says why it cannot pad' {
        { $groups | Select-BctGroupTree -PadStart } | Should -Throw '*no meaning*' -ErrorId 'ParameterNotApplicable,*'
    }
}
