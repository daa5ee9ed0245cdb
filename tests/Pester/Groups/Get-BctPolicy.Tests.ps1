Describe 'Get-BctPolicy' {
    BeforeAll {
        $stay = New-BctChain @{ '0' = 0.9, 0.1; '1' = 0.1, 0.9 } -Name stay
        $flip = New-BctChain @{ '0' = 0.1, 0.9; '1' = 0.9, 0.1 } -Name flip
        $tree = $stay, $flip | New-BctSequence -Length 5000 -Seed 1 | Select-BctGroupTree -Depth 1
    }

    It 'takes the reward as <Form>' -ForEach @(
        @{ Form = 'a script block with parameters'; Reward = { param([int] $at, [string] $do) $at } }
        @{ Form = 'a script block of $State'; Reward = { $State -eq 1 } }
        @{ Form = 'a number for each state'; Reward = @{ 0 = 0; 1 = 1 } }
        @{ Form = 'a list for each state'; Reward = @{ '0' = 0, 0; '1' = 1, 1 } }
        @{ Form = 'a table for each state'; Reward = @{ 0 = @{ stay = 0; flip = 0 }; 1 = @{ stay = 1; flip = 1 } } }
    ) {
        $policy = $tree | Get-BctPolicy -Reward $Reward
        $policy | ForEach-Object { "$($_.Context) $($_.Action)" } | Should -Be '0 flip', '1 stay'
    }

    It 'counts only the reward now with -Discount 0' {
        ($tree | Get-BctPolicy -Reward @{ 0 = 3; 1 = 5 } -Discount 0).Value | Should -Be 3, 5
        { $tree | Get-BctPolicy -Reward { 1 } -Discount 1 -ErrorAction Stop } | Should -Throw -ErrorId 'BadDiscount,*'
    }

    It 'names the state that has no reward' {
        { $tree | Get-BctPolicy -Reward @{ 0 = 1 } -ErrorAction Stop } | Should -Throw "*'1'*" -ErrorId 'BadReward,*'
    }
}
