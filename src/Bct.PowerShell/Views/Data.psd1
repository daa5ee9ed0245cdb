@{
    'Bct.Data.Sequence' = @{
        Table = 'Name', 'SymbolCount:D', 'RunCount:D', 'MissingCount:D', 'Alphabet'
    }
    'Bct.Data.Series' = @{
        Table = 'Name', 'ValueCount:D', 'RunCount:D', 'MissingCount:D', 'Transform'
    }
    'Bct.Samples.Dataset' = @{
        Table = 'Name', 'Kind', 'Description'
    }
}
