Describe 'Get-BctDataset' {
    It 'returns each dataset that it lists, of the kind listed' {
        foreach ($dataset in Get-BctDataset) {
            ($dataset | Get-BctDataset).GetType().Name | Should -Be $dataset.Kind
        }
    }

    It 'returns a dataset by name in any letter case' {
        $lambda = Get-BctDataset lambda
        $lambda.Name, $lambda.SymbolCount | Should -Be 'Lambda', 48502
        -join $lambda.GetSymbols()[0..11] | Should -Be 'GGGCGGCGACCT'
    }

    It 'lists the names when one is wrong' {
        { Get-BctDataset Lamda -ErrorAction Stop } | Should -Throw "*'Lambda'*" -ErrorId 'DatasetNotFound,*'
    }

    It 'completes names' {
        $line = 'Get-BctDataset ter'
        (TabExpansion2 $line $line.Length).CompletionMatches.CompletionText | Should -Be 'Ternary'
    }
}
