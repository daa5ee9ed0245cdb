Describe 'Find-BctChangePoint' {
    BeforeAll {
        $text = ('ab' * 90) + ('b' * 120)
        $result = $text | Find-BctChangePoint -Depth 1 -MaxCount 3
    }

    It 'gives the first symbol of the new segment' {
        $result.ChangePoints.Index | Should -Be 180
        $result.Segments.EndIndex | Should -Be 179, 299
        $result.CountPosterior | Should -HaveCount 4
    }

    It 'places as many changes as -Count says' {
        ($text | Find-BctChangePoint -Depth 1 -Count 2).ChangePoints | Should -HaveCount 2
        { $text | Find-BctChangePoint -Count 1 -MaxCount 2 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }

    It 'gives segments that <_> takes as trees' -ForEach 'Format-BctTree', 'New-BctChain', 'Measure-BctEntropy' {
        $result.Segments[0] | & $_ | Out-String | Should -Be ($result.Segments[0].Tree | & $_ | Out-String)
    }

    It 'points from the whole result to its segments' {
        { $result | Format-BctTree -ErrorAction Stop } | Should -Throw '*Segments*' -ErrorId 'UnsupportedInput,*'
    }
}
