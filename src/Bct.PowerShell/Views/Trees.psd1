@{
    'Bct.Inference.Model' = @{
        Table = @(
            'Name'
            'Depth:D'
            'Beta:g6'
            'Concentration:g4'
            'Tuned:G'
            'Observations:D'
            'LogEvidence:F3'
            'Alphabet'
        )
    }
    'Bct.Inference.ConditionalModel' = @{
        Table = @(
            'Name'
            'Depth:D'
            'Tuned:G'
            'Observations:D'
            'LogEvidence:F3'
            'Given=::Lines($_.Given)'
        )
        Wrap = $true
    }
    'Bct.Inference.GivenColumn' = @{
        Table = 'Name', 'Bits:g3', 'LogBayesFactor:F1', 'Effect'
        Wrap = $true
    }
    'Bct.Inference.Tree' = @{
        GroupBy = 'Name'
        Table = @(
            'Rank:D'
            'Posterior>::Probability($_.LogPosterior)'
            'Odds>::Probability($_.LogOdds)'
            'Depth:D'
            'LeafCount:D'
            'Contexts=::Contexts($_.Contexts)'
        )
    }
    'Bct.Inference.Chain' = @{
        GroupBy = 'Name'
        Table = @(
            'Index:D'
            'Depth:D'
            'LeafCount:D'
            'LogPosterior:F3'
            'Contexts=::Contexts($_.Contexts)'
        )
    }
    'Bct.Inference.OrderProbability' = @{
        GroupBy = 'Name'
        Table = @(
            'Order:D'
            'Probability>::Probability($_.LogProbability)'
            'Cumulative>::Probability($_.LogCumulative)'
            'Share=::Bar($_.Probability)'
        )
    }
    'Bct.Leaves.SymbolContext' = @{
        GroupBy = 'Name'
        Table = @(
            'Context=::Context($_.Context)'
            'Observations:D'
            'Gain:F1'
            'Next=::Next($_.Alphabet, $_.Probabilities, $_.Lower, $_.Upper)'
        )
        Wrap = $true
    }
    'Bct.Leaves.SymbolContext#Model' = @{
        GroupBy = 'Name'
        Table = @(
            'Context=::Context($_.Context)'
            'Observations:D'
            'Gain:F1'
            'LeafProbability>::Probability($_.LogLeafProbability)'
            'Next=::Next($_.Alphabet, $_.Probabilities)'
        )
    }
    'Bct.Leaves.SymbolContext#Given' = @{
        GroupBy = 'Name'
        Table = @(
            'Context=::Wrapped($_.Context)'
            'Observations:D'
            'Gain:F1'
            'Next=::Next($_.Alphabet, $_.Probabilities, $_.Lower, $_.Upper)'
        )
        Wrap = $true
    }
    'Bct.Leaves.SymbolContext#GivenModel' = @{
        GroupBy = 'Name'
        Table = @(
            'Context=::Wrapped($_.Context)'
            'Observations:D'
            'Gain:F1'
            'LeafProbability>::Probability($_.LogLeafProbability)'
            'Next=::Next($_.Alphabet, $_.Probabilities)'
        )
        Wrap = $true
    }
}
