Describe 'New-BctArModel' {
    BeforeAll {
        $series = Get-BctDataset Regimes
    }

    It 'takes a series, numbers and a file alike' {
        Set-Content "$TestDrive/values.txt" $series.GetValues().ForEach({ "$_" })
        $settings = @{ Order = 2; Threshold = 0 }
        $expected = '{0:F6}' -f ($series | New-BctArModel @settings).LogEvidence
        '{0:F6}' -f ($series.GetValues() | New-BctArModel @settings).LogEvidence | Should -Be $expected
        '{0:F6}' -f (New-BctArModel "$TestDrive/values.txt" @settings).LogEvidence | Should -Be $expected
    }

    It 'ranks the candidates within -MaxOrder and -Bins' {
        $model = $series | New-BctArModel -MaxOrder 2 -Bins 2 -NoIntercept
        $model.Candidates.Order | Sort-Object -Unique | Select-Object -Last 1 | Should -Be 2
        $model.Candidates[0].Threshold | Should -Be $model.Threshold
        $model.Threshold.Count, $model.HasIntercept | Should -Be 1, $false
    }

    It 'refuses a value together with the range to choose it from' {
        { $series | New-BctArModel -Order 2 -MaxOrder 3 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
        { $series | New-BctArModel -Threshold 0 -Bins 2 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }

    It 'says why it cannot pad' {
        { $series | New-BctArModel -PadStart } | Should -Throw '*no meaning*' -ErrorId 'ParameterNotApplicable,*'
    }

    It 'refuses symbols' {
        { Get-BctDataset Ternary | New-BctArModel -ErrorAction Stop } | Should -Throw -ErrorId 'UnsupportedInput,*'
    }
}
