Describe 'Measure-BctInfluence' {
    BeforeAll {
        $x = (New-BctChain @{ '' = 0.5, 0.5 } | New-BctSequence -Length 1000 -Seed 1).GetSymbols()
        $y = 0, 0 + $x[0..997]
        $a = ConvertTo-BctSequence -InputObject $x -Name a
        $b = ConvertTo-BctSequence -InputObject $y -Name b
        $forward = Measure-BctInfluence -Source $a -Target $b -Unit Bits -Seed 1
    }

    It 'finds a delayed copy and its lag' {
        $forward.Estimate | Should -BeGreaterThan 0.98
        $forward.Lags | Should -Be 2
        $forward.Source, $forward.Target | Should -Be 'a', 'b'
    }

    It 'takes arrays of numbers or words, and files' {
        Set-Content "$TestDrive/x.txt" (-join $x)
        $words = $y | ForEach-Object { $_ ? 'on' : 'off' }

        (Measure-BctInfluence -Source "$TestDrive/x.txt" -Target $y -Unit Bits).Estimate | Should -Be $forward.Estimate
        (Measure-BctInfluence -Source $x -Target $words -Unit Bits).Name | Should -Be 'source to target'
    }

    It 'gives every ordered pair, and draws them' {
        $all = $a, $b | Measure-BctInfluence
        $all | Export-BctPlot "$TestDrive/matrix.svg"

        $all.Name | Should -Be 'a to b', 'b to a'
        $all[1].LogBayesFactor | Should -BeLessThan 0
        ($a | Measure-BctInfluence -Target $b).Name | Should -Be 'a to b'
        Get-Content "$TestDrive/matrix.svg" -Raw | Should -Match 'Influence of each row'
    }

    It 'stands for its joint tree' {
        $forward.Tree.Depth | Should -Be 2
        $forward | Format-BctTree | Should -Be ($forward.Tree | Format-BctTree)
        ($forward | Get-BctContext)[0].Alphabet | Should -Be '0+0', '0+1', '1+0', '1+1'
    }

    It 'refuses what cannot be aligned or read' {
        { Measure-BctInfluence -Source $x -Target $y[1..99] -ErrorAction Stop } | Should -Throw '*aligned by position*'
        { Measure-BctInfluence -Source $a -Target $b -Given "$TestDrive/none.txt" } | Should -Throw '*none.txt*'
        { $a | Measure-BctInfluence -ErrorAction Stop } | Should -Throw '*no input*'
    }
}
