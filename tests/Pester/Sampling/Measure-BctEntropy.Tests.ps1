Describe 'Measure-BctEntropy' {
    BeforeAll {
        $sequence = Get-BctDataset Ternary
    }

    It 'gives a row for each method and block length, in order' {
        $rows = $sequence | Measure-BctEntropy -Method Ppm, PlugIn, Ctw -BlockLength 2, 3
        $rows | ForEach-Object { "$($_.Method)$($_.BlockLength)" } | Should -Be 'Ppm', 'PlugIn2', 'PlugIn3', 'Ctw'
    }

    It 'repeats -Count draws for a seed' {
        $first, $again, $other = 1, 1, 2 | ForEach-Object { $sequence | Measure-BctEntropy -Count 50 -Seed $_ }
        $first.GetSamples() | Should -HaveCount 50
        $again.GetSamples() | Should -Be $first.GetSamples()
        $other.Estimate | Should -Not -Be $first.Estimate
    }

    It 'gives the exact rate of a chain, in the unit asked for' {
        (New-BctChain @{ '' = 0.5, 0.5 } | Measure-BctEntropy -Unit Bits).Estimate | Should -Be 1
        $stuck = New-BctChain @{ a = 1, 0; b = 0, 1 }
        { $stuck | Measure-BctEntropy -ErrorAction Stop } | Should -Throw -ErrorId 'SeveralClosedClasses,*'
    }

    It 'says which methods need the data' {
        { $sequence | New-BctModel | Measure-BctEntropy -Method LempelZiv -ErrorAction Stop } |
            Should -Throw '*needs the data*' -ErrorId 'UnsupportedInput,*'
    }

    It 'refuses the parameters of another method' {
        { $sequence | Measure-BctEntropy -BlockLength 2 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
        { $sequence | Measure-BctEntropy -Method Ctw -Level 0.5 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
        { $sequence | Measure-BctEntropy -Method Ppm -PadStart } |
            Should -Throw '*no meaning*' -ErrorId 'ParameterNotApplicable,*'
    }

    It 'gives the information storage of a chain exactly, and of data with an interval' {
        $chain = New-BctChain @{ '0' = 0.9, 0.1; '1' = 0.1, 0.9 }
        $truth = 1 + 0.9 * [Math]::Log2(0.9) + 0.1 * [Math]::Log2(0.1)
        $bits = $chain | New-BctSequence -Length 5000 -Seed 1

        $exact = $chain | Measure-BctEntropy -Method Storage -Unit Bits
        $estimate = $bits | Measure-BctEntropy -Method Storage -Unit Bits -Seed 1

        [Math]::Abs($exact.Estimate - $truth) | Should -BeLessThan 1e-12
        $estimate.Lower -lt $truth -and $truth -lt $estimate.Upper | Should -BeTrue
        { $bits | Measure-BctEntropy -Method Storage -Beta 0.5 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
        { $bits | Measure-BctEntropy -Method Storage -Prior -ErrorAction Stop } |
            Should -Throw -ErrorId 'StorageNeedsData,*'
    }

    It 'gives the min-entropy of a chain exactly, of data with an interval, and to a check as a bound' {
        $chain = New-BctChain @{ '0' = 0.2, 0.8; '1' = 0.9, 0.1 }
        $bits = $chain | New-BctSequence -Length 5000 -Seed 1
        $truth = -[Math]::Log2(0.72) / 2
        $exact = $chain | Measure-BctEntropy -Method MinEntropy -Unit Bits
        $estimate = $bits | Measure-BctEntropy -Method MinEntropy -Unit Bits -Count 500 -Seed 1

        [Math]::Abs($exact.Estimate - $truth) | Should -BeLessThan 1e-12
        $estimate.Lower -lt $truth -and $truth -lt $estimate.Upper | Should -BeTrue
        $bits | Test-BctSequence -MinEntropy 0.4 -Unit Bits | Should -BeTrue
        $check = $bits | Test-BctSequence -MinEntropy 0.4 -Unit Bits -EntropyMethod MinEntropy -Detailed
        $check.Reasons | Should -BeLike 'The min-entropy rate*'
    }

    It 'refuses a method that needs data when only the prior is asked for' {
        $call = { Measure-BctEntropy -Prior -Alphabet 01 -Depth 2 -Method MinEntropy, Ctw -ErrorAction Stop }

        $call | Should -Throw '*with no data goes only with*'
    }
}
