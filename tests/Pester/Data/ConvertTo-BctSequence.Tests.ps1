Describe 'ConvertTo-BctSequence' {
    BeforeAll {
        $clicks = 'user,second,page', 'a,10,pay', 'b,2,home', 'a,9,home' | ConvertFrom-Csv
    }

    It 'compares numbers by value and text exactly' {
        (1, 1.0, '1', 2d | ConvertTo-BctSequence).Alphabet -join ' ' | Should -Be '1 2'
        ('n', 'N', 'None' | ConvertTo-BctSequence).Alphabet -join ' ' | Should -BeExactly 'N None n'
    }

    It 'takes a lone string as characters' {
        ('a😀a' | ConvertTo-BctSequence -Name faces).GetSymbols() | Should -Be 'a', '😀', 'a'
    }

    It 'ends a run at each missing value' {
        $sequence = 1, $null, 2, [double]::NaN, 1, -9, 2 | ConvertTo-BctSequence -Missing -9
        $sequence.SymbolCount, $sequence.RunCount, $sequence.MissingCount | Should -Be 4, 4, 3
    }

    It 'groups and sorts objects' {
        $users = $clicks | ConvertTo-BctSequence Page -GroupBy user -SortBy second
        $users.Name | Should -Be 'a', 'b'
        $users[0].GetSymbols() | Should -Be 'home', 'pay'
    }

    It 'sorts by dates' {
        $days = @{ at = [datetime]'2024-10-01'; state = 'late' }, @{ at = [datetime]'2024-09-30'; state = 'early' }
        ($days | ConvertTo-BctSequence -SortBy at).GetSymbols() | Should -Be 'early', 'late'
    }

    It 'finds a key in any letter case' {
        $tables = '[{"State":"a"},{"State":"b"}]' | ConvertFrom-Json -AsHashtable
        ($tables | ConvertTo-BctSequence state).GetSymbols() | Should -Be 'a', 'b'
    }

    It 'lists the properties when none or a wrong one is named' {
        { $clicks | ConvertTo-BctSequence -ErrorAction Stop } | Should -Throw "*'page'*" -ErrorId 'PropertyRequired,*'
        { $clicks | ConvertTo-BctSequence url -ErrorAction Stop } |
            Should -Throw "*'page'*" -ErrorId 'PropertyNotFound,*'
    }

    It 'refuses a property that holds a list' {
        { @{ pages = 'a', 'b' } | ConvertTo-BctSequence pages -ErrorAction Stop } | Should -Throw -ErrorId 'NotAValue,*'
    }

    It 'pools sequences over the union of their alphabets' {
        $pooled = 'ab', 'bc' | ForEach-Object { $_ | ConvertTo-BctSequence } | ConvertTo-BctSequence -Pool -Name both
        $pooled.Name, $pooled.RunCount, ($pooled.Alphabet -join '') | Should -Be 'both', 2, 'abc'
    }

    It 'gives piped series the same bins' {
        Set-Content "$TestDrive/low.txt" 1, 2
        Set-Content "$TestDrive/high.txt" 3, 4
        $sequences = Import-BctSeries "$TestDrive/low.txt", "$TestDrive/high.txt" | ConvertTo-BctSequence -Bins 2
        $sequences.GetSymbols() | Should -Be 0, 0, 1, 1
        $sequences[1].Discretization | Should -Be '-Threshold 2'
    }

    It 'does not ignore parameters that cannot apply to a sequence' {
        $sequence = 1, 5, 9 | ConvertTo-BctSequence -Threshold 3
        { $sequence | ConvertTo-BctSequence -Threshold 7 -ErrorAction Stop } |
            Should -Throw -ErrorId 'ParameterNotApplicable,*'
        { $sequence | ConvertTo-BctSequence -Missing 0 -ErrorAction Stop } |
            Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }

    It 'refuses a vast -Bins' {
        { 1, 2 | ConvertTo-BctSequence -Bins 2000000000 } | Should -Throw '*1?000?000*'
    }
}
