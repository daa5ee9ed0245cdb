Describe 'Invoke-BctSampler' {
    BeforeAll {
        $model = Get-BctDataset Ternary | New-BctModel
    }

    It 'stops an endless <_> sampler when enough is taken' -ForEach 'Exact', 'RandomWalk', 'Jump' {
        $taken = $model | Invoke-BctSampler -Method $_ -Count ([long]::MaxValue) | Select-Object -First 3
        $taken.Index | Should -Be 0, 1, 2
    }

    It 'repeats <_> draws for a seed, and only for that seed' -ForEach 'Exact', 'RandomWalk', 'Jump' {
        $method = $_
        $first, $again, $other = foreach ($seed in 1, 1, 2) {
            $contexts = $model | Invoke-BctSampler -Method $method -Count 3 -Seed $seed | Get-BctContext
            "$($contexts.Probabilities)"
        }
        $again | Should -Be $first
        $other | Should -Not -Be $first
    }

    It 'reports acceptance only for MCMC' {
        ($model | Invoke-BctSampler -Count 1).Accepted | Should -BeNullOrEmpty
        ($model | Invoke-BctSampler -Count 1 -Method RandomWalk -BurnIn 5).Accepted | Should -BeOfType bool
    }

    It 'draws from the prior with only an alphabet' {
        Invoke-BctSampler -Prior -Alphabet ACGT -Count 4 -Seed 1 | Should -HaveCount 4
        { Invoke-BctSampler -Prior -ErrorAction Stop } | Should -Throw '*-Alphabet*' -ErrorId 'NoInput,*'
    }

    It 'refuses the parameters of another method' {
        { $model | Invoke-BctSampler -BurnIn 10 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
        { $model | Invoke-BctSampler -Method RandomWalk -Top 3 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }
}
