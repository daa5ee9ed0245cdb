@{
    'Bct.Pairs.Influence' = @{
        Table = @(
            'Source'
            'Target'
            'Estimate:g3'
            'Lower:g3'
            'Upper:g3'
            'Unit:G'
            'LogBayesFactor:F1'
            'Lags'
        )
    }
    'Bct.Pairs.SequenceDistance' = @{
        Table = 'Name', 'Other', 'Distance:g4'
    }
    'Bct.Pairs.SequenceDistance#Reference' = @{
        GroupBy = 'Name'
        Table = @(
            'Rank:D'
            'Other'
            'Posterior>::Probability($_.LogPosterior)'
        )
    }
}
