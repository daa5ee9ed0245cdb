@{
    'Bct.Autoregression.ArModel' = @{
        Table = @(
            'Name'
            'Order:D'
            'Threshold=::Numbers($_.Threshold)'
            'Depth:D'
            'Observations:D'
            'LogEvidence:F3'
            'Treatment'
        )
    }
    'Bct.Autoregression.ArCandidate' = @{
        Table = @(
            'Rank:D'
            'Order:D'
            'Threshold=::Numbers($_.Threshold)'
            'LogEvidence:F3'
            'Posterior>::Probability($_.LogPosterior)'
        )
    }
    'Bct.Leaves.Regime' = @{
        List = @(
            'Condition'
            'Equation'
            'Observations:D'
            'Intercept=::Intervals($_.Intercept, $_.InterceptLower, $_.InterceptUpper)'
            'Coefficients=::Intervals($_.Coefficients, $_.Lower, $_.Upper)'
            'Sigma=::Intervals($_.Sigma, $_.SigmaLower, $_.SigmaUpper)'
        )
    }
    'Bct.Leaves.Regime#Model' = @{
        GroupBy = 'Name'
        Table = @(
            'Context=::Context($_.Context)'
            'Observations:D'
            'LeafProbability:g3'
            'Sigma:g3'
            'Equation'
        )
    }
    'Bct.Forecasting.Forecast' = @{
        GroupBy = 'Name'
        Table = 'Step:D', 'Mean:g6', 'Median:g6', 'Lower:g6', 'Upper:g6'
    }
    'Bct.Forecasting.Forecast#Dated' = @{
        GroupBy = 'Name'
        Table = @(
            'Step:D'
            'Time=::Time($_.Time)'
            'Mean:g6'
            'Median:g6'
            'Lower:g6'
            'Upper:g6'
        )
    }
    'Bct.Forecasting.Forecast#DatedOriginal' = @{
        GroupBy = 'Name'
        Table = @(
            'Step:D'
            'Time=::Time($_.Time)'
            'Mean:g4'
            'OriginalMean:g6'
            'OriginalLower:g6'
            'OriginalUpper:g6'
        )
    }
    'Bct.Forecasting.Forecast#Original' = @{
        GroupBy = 'Name'
        Table = @(
            'Step:D'
            'Mean:g4'
            'Lower:g4'
            'Upper:g4'
            'OriginalMean:g6'
            'OriginalLower:g6'
            'OriginalUpper:g6'
        )
    }
    'Bct.Forecasting.ForecastScore' = @{
        Table = @(
            'Name'
            'TestSize:D'
            'Mse:g4'
            'Mase:g3'
            'NaiveMase:g3'
            'SeasonalNaiveMase:g3'
            'Coverage:g3'
        )
    }
    'Bct.Forecasting.ForecastedValue' = @{
        GroupBy = 'Name'
        Table = @(
            'Index:D'
            'Value:g6'
            'Mean:g6'
            'Lower:g6'
            'Upper:g6'
            'Surprise:g4'
        )
    }
}
