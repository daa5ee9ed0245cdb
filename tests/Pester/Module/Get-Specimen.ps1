# One object of every kind that the cmdlets write, by kind. Mark goes into every name and into one of the two symbols.
param([string] $Mark = '')
$a, $b, $name = "a$Mark", 'b', "name$Mark"
$chain = New-BctChain @{ '0' = 0.1, 0.9; '1' = 0.7, 0.3 }
$bits = ($chain | New-BctSequence -Length 3000 -Seed 1).GetSymbols()
$symbols = $bits.ForEach({ $_ -eq 0 ? $a : $b })
$sequence = ConvertTo-BctSequence -InputObject $symbols -Name $name
$changed = ConvertTo-BctSequence -InputObject ($symbols[0..299] + @($a) * 200) -Name $name
$model = $sequence | New-BctModel -Depth 3

$folder = [IO.Directory]::CreateTempSubdirectory('bct')
try {
    (Get-BctDataset Regimes).GetValues()[0..299] |
        ForEach-Object { @{ id = $name; value = $_ } } |
        ConvertTo-Json |
        Set-Content "$folder/series.json"
    $series = Import-BctSeries "$folder/series.json" -Column value -GroupBy id
    $differences = Import-BctSeries "$folder/series.json" -Column value -GroupBy id -Transform Difference
    Set-Content "$folder/grid.txt" (0..29 | ForEach-Object { -join $bits[(30 * $_)..(30 * $_ + 29)] })
    $lattice = Import-BctLattice "$folder/grid.txt"
}
finally { $folder.Delete($true) }

$arModel = $series | New-BctArModel -Depth 2 -MaxOrder 2 -Bins 2
$groupTree = $sequence, ($sequence | ConvertTo-BctSequence -Name other) | Select-BctGroupTree -Depth 2
$check = $changed | Test-BctSequence -Baseline $model -Detailed
$segmentation = $changed | Find-BctChangePoint -Depth 2 -Count 1
[ordered]@{
    Dataset          = (Get-BctDataset)[0]
    Sequence         = $sequence
    Series           = $series
    Lattice          = $lattice
    Model            = $model
    ArModel          = $arModel
    ArCandidate      = $arModel.Candidates[0]
    Tree             = $model | Get-BctMapTree
    ArTree           = $arModel | Get-BctMapTree
    Chain            = $model | Invoke-BctSampler -Count 1 -Seed 1
    ArChain          = $arModel | Invoke-BctSampler -Count 1 -Seed 1
    SelectedTree     = $model | Select-BctTree
    GroupTree        = $groupTree
    OrderProbability = ($model | Get-BctOrder)[1]
    TreeContext      = ($model | Get-BctMapTree | Get-BctContext)[0]
    ModelContext     = ($model | Get-BctContext)[1]
    GroupContext     = ($groupTree | Get-BctContext)[0]
    TreeRegime       = @($arModel | Get-BctMapTree | Get-BctContext)[0]
    ModelRegime      = ($arModel | Get-BctContext)[1]
    EntropyEstimate  = $model | Measure-BctEntropy -Count 100 -Seed 1
    SymbolPrediction = ($model | Get-BctPrediction)[0]
    PredictionScore  = $sequence | Measure-BctPrediction -Depth 2
    PredictedSymbol  = $changed | Measure-BctPrediction -Depth 2 -TrainSize 499 -Detailed
    Forecast         = $arModel | Get-BctForecast
    OriginalForecast = $differences | Get-BctForecast -Depth 2 -Order 1 -Threshold 0
    ForecastScore    = $series | Measure-BctForecast -Depth 2 -Order 1 -Threshold 0
    ForecastedValue  = $series | Measure-BctForecast -Depth 2 -Order 1 -Threshold 0 -TrainSize 299 -Detailed
    PolicyState      = ($groupTree | Get-BctPolicy -Reward { 1 })[0]
    MarginalEffect   = $groupTree | Measure-BctMarginalEffect -Symbol $a -History $b, $a -Versus $a, $b
    Neighborhood     = $sequence | Select-BctNeighborhood -Radius 1
    Influence        = Measure-BctInfluence -Source $sequence -Target $bits -Simultaneous -Depth 2 -Seed 1
    Distance         = ($sequence, $changed | Compare-BctSequence -Depth 2)[0]
    Classification   = $changed | Compare-BctSequence -Reference $model
    MethodScore      = $sequence | Measure-BctPrediction -Depth 2 -Method Mtd
    CheckResult      = $check
    ContextChange    = $check.Changes[0]
    Anomaly          = $changed | Find-BctAnomaly -Baseline $model -Top 1
    Alarm            = $changed | Watch-BctSequence -Baseline $model | Select-Object -First 1
    Segmentation     = $segmentation
    ChangePoint      = $segmentation.ChangePoints[0]
    Segment          = $segmentation.Segments[0]
}
