@{
    'Bct.Entropy.EntropyEstimate' = @{
        Table = @(
            'Name'
            'Method>($_.Method.ToString() + " $($_.BlockLength)").Trim()'
            'Estimate:g5'
            'Lower:g5'
            'Upper:g5'
            'Unit:G'
        )
    }
    'Bct.Entropy.EntropyEstimate#Tuned' = @{
        Table = @(
            'Name'
            'Method>($_.Method.ToString() + " $($_.BlockLength)").Trim()'
            'Estimate:g5'
            'Lower:g5'
            'Upper:g5'
            'HeldOutLoss:g5'
            'Unit:G'
        )
    }
    'Bct.Prediction.SymbolPrediction' = @{
        GroupBy = 'Name'
        Table = @(
            'Step:D'
            'Symbol'
            'Probability:g4'
            'IsExact:G'
            'Share=::Bar($_.Probability)'
        )
    }
    'Bct.Prediction.PredictionScore' = @{
        Table = 'Name', 'Model', 'TestSize:D', 'LogLoss:g5', 'ErrorRate:g4', 'Unit:G'
    }
    'Bct.Prediction.PredictionScore#Case' = @{
        GroupBy = 'Name'
        Table = 'Case', 'TestSize:D', 'LogLoss:g5', 'ErrorRate:g4', 'Unit:G'
    }
    'Bct.Prediction.PredictionScore#Method' = @{
        GroupBy = 'Name'
        Table = 'Method:G', 'LogLoss:g5', 'ErrorRate:g4', 'Unit:G', 'Description'
        Wrap = $true
    }
    'Bct.Prediction.PredictionScore#CaseMethod' = @{
        GroupBy = 'Name'
        Table = @(
            'Method:G'
            'Case'
            'TestSize:D'
            'LogLoss:g5'
            'ErrorRate:g4'
            'Unit:G'
        )
    }
    'Bct.Prediction.PredictedSymbol#Method' = @{
        GroupBy = 'Name'
        Table = @(
            'Method:G'
            'Index:D'
            'Symbol'
            'Predicted'
            'Probability:g4'
            'Surprise:g4'
        )
    }
    'Bct.Prediction.PredictedSymbol' = @{
        GroupBy = 'Name'
        Table = 'Index:D', 'Symbol', 'Predicted', 'Probability:g4', 'Surprise:g4'
    }
}
