Describe 'New-BctChain' {
    It 'takes probabilities in the order of -Alphabet' {
        $chain = New-BctChain @{ sun = 1, 0; rain = 0.25, 0.75 } -Alphabet sun, rain -Name weather
        $chain.Name | Should -Be 'weather'
        ($chain | Get-BctContext | Where-Object Context -eq rain).Probabilities | Should -Be 0.25, 0.75
    }

    It 'takes numbers as keys' {
        (New-BctChain @{ 0 = 0.5, 0.5; 1 = 0.1, 0.9 }).Contexts | Should -Be '0', '1'
    }

    It 'gives the posterior means of a tree' {
        $tree = 'aab' * 100 | Get-BctMapTree
        ($tree | New-BctChain | Get-BctContext).Lower | Should -Be ($tree | Get-BctContext).Probabilities
        { $tree | New-BctChain -Alphabet ab -ErrorAction Stop } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }

    It 'refuses the probabilities <_>' -ForEach '0.5 0.6', '-0.5 1.5', 'NaN 1' {
        $table = @{ a = 0.5, 0.5; b = [double[]]-split $_ }
        { New-BctChain $table -ErrorAction Stop } | Should -Throw -ErrorId 'BadProbability,*'
    }
}
