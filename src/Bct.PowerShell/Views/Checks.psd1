@{
    'Bct.Checks.CheckResult' = @{
        List = @(
            'Name'
            'Passed'
            'EffectSize:g3'
            'LogBayesFactor:g5'
            'Reasons=$_.Reasons -join "`n"'
        )
    }
    'Bct.Checks.ContextChange' = @{
        Table = @(
            'Context=::Context($_.Context)'
            'Symbol'
            'Expected:g3'
            'Observed:g3'
            'Observations:D'
            'Score:F1'
        )
    }
    'Bct.Checks.Difference' = @{
        GroupBy = 'Name'
        Table = 'Kind', 'Fails', 'Before:D', 'Now:D', 'LineNumber:D', 'Value', 'Template'
        Wrap = $true
    }
    'Bct.Checks.Anomaly#Log' = @{
        GroupBy = 'Name'
        Table = 'Rank:D', 'LineNumber:D', 'Score:F1', 'Line'
        Wrap = $true
    }
    'Bct.Checks.Anomaly' = @{
        GroupBy = 'Name'
        Table = 'Rank:D', 'Index:D', 'EndIndex:D', 'Score:F1', 'Symbols'
    }
    'Bct.Checks.Anomaly#Case' = @{
        GroupBy = 'Name'
        Table = 'Rank:D', 'Case', 'Score:F1', 'Reason'
        Wrap = $true
    }
    'Bct.Checks.Anomaly#Values' = @{
        GroupBy = 'Name'
        Table = 'Rank:D', 'Index:D', 'EndIndex:D', 'Score:g4', 'Reason'
        Wrap = $true
    }
    'Bct.Checks.Anomaly#Dated' = @{
        GroupBy = 'Name'
        Table = @(
            'Rank:D'
            'Time=::Time($_.Time)'
            'EndTime=::Time($_.EndTime)'
            'Reason'
        )
        Wrap = $true
    }
    'Bct.Checks.Alarm' = @{
        List = 'Index:D', 'Score:g4', 'Reason'
    }
    'Bct.Checks.Alarm#Dated' = @{
        List = 'Time=::Time($_.Time)', 'Index:D', 'Score:g4', 'Reason'
    }
    'Bct.Checks.Alarm#Log' = @{
        List = 'Index:D', 'Score:g4', 'Reason', 'Line'
    }
    'Bct.Checks.Segmentation' = @{
        List = @(
            'Name'
            'ChangeCount:D'
            'ChangePoints'
            'NoChangeProbability=::Probability($_.LogNoChangeProbability)'
            'CountPosterior=::Shares($_.CountPosterior)'
            'Segments=$_.Segments -join "`n"'
            'IsExact'
        )
    }
    'Bct.Checks.ChangePoint' = @{
        Table = 'Index:D', 'Lower:D', 'Upper:D'
    }
    'Bct.Checks.ChangePoint#Values' = @{
        Table = 'Index:D', 'Lower:D', 'Upper:D', 'Time=::Time($_.Time)', 'Reason'
        Wrap = $true
    }
    'Bct.Checks.ChangePoint#Case' = @{
        Table = 'Index:D', 'Case', 'Time=::Time($_.Time)', 'Reason'
        Wrap = $true
    }
    'Bct.Checks.Segment' = @{
        Table = @(
            'Index:D'
            'EndIndex:D'
            'Depth:D'
            'LeafCount:D'
            'Posterior>::Probability($_.LogPosterior)'
            'Contexts=::Contexts($_.Contexts)'
        )
    }
    'Bct.Checks.Segment#Values' = @{
        Table = @(
            'Index:D'
            'EndIndex:D'
            'Time=::Time($_.Time)'
            'Mean:g5'
            'Slope:g3'
            'Spread:g3'
        )
    }
}
