<#
.SYNOPSIS
Writes every kind of picture, and five reports, into a folder.
.PARAMETER List
Only gives the names of the pictures.
#>
param([string] $Path = '.', [switch] $List)
$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'

# A spike train in which the chance of a spike depends on the time since the last, for 100 steps.
function New-RenewalChain {
    $law = @{ ('0' * 100) = 0.99, 0.01 }
    foreach ($silence in 0..99) {
        $spike = 0.004 + 0.03 * ($silence % 2)
        $law["$('0' * $silence)1"] = (1 - $spike), $spike
    }
    New-BctChain $law -Name renewal
}

# A log of 118 kinds of event, most of them rare.
function New-EventLog {
    $random = [Random]::new(1)
    $kind = 0
    $kinds = foreach ($step in 1..6000) {
        $isRoutine = $random.NextDouble() -lt 0.8
        $kind = $isRoutine ? (7 * $kind + 3) % 40 : [int](117 * [Math]::Pow($random.NextDouble(), 4))
        $kind
    }
    0..117 + $kinds | ForEach-Object { "E$_" } | ConvertTo-BctSequence -Name events
}

function Get-Spoiled {
    $cycle = New-BctChain @{ a = 0.05, 0.9, 0.05; b = 0.05, 0.05, 0.9; c = 0.9, 0.05, 0.05 }
    $symbols = ($cycle | New-BctSequence -Length 4000 -Seed 1).GetSymbols()
    $baseline = New-BctModel -InputObject $symbols -Depth 3
    1000..1040 + 2500..2520 | ForEach-Object { $symbols[$_] = 'a' }
    $symbols[3300] = 'x'
    $baseline, (ConvertTo-BctSequence -InputObject $symbols -Name spoiled)
}

# Four sequences of bits, each a delayed copy of the first with more noise.
function Get-Echo {
    $random = [Random]::new(1)
    $chain = New-BctChain @{ '0' = 0.6, 0.4; '1' = 0.4, 0.6 }
    $bits = ($chain | New-BctSequence -Length 3000 -Seed 1).GetSymbols()
    $noises = [ordered]@{ stimulus = 0; 'first relay' = 0.02; 'second relay' = 0.1; bystander = 0.5 }
    $lag = 0
    foreach ($name in $noises.Keys) {
        0..2999 |
            ForEach-Object { $bits[$_ - $lag] -bxor [int]($random.NextDouble() -lt $noises[$name]) } |
            ConvertTo-BctSequence -Name $name
        $lag++
    }
}

$pictures = [ordered]@{
    tree          = { Get-BctDataset Ternary | Get-BctMapTree }
    'top-trees'   = { Get-BctDataset Ternary | Get-BctMapTree -Top 3 }
    genome        = { Get-BctDataset Lambda | Get-BctMapTree }
    renewal       = { New-RenewalChain | New-BctSequence -Length 2000000 -Seed 1 | Get-BctMapTree -Depth 100 }
    events        = { New-EventLog | Get-BctMapTree -Depth 3 }
    pruned        = { Get-BctDataset Ternary | Select-BctTree -Criterion Context -Cutoff 9 }
    regimes       = { Get-BctDataset Regimes | Get-BctMapTree }
    groups        = {
        $chains = foreach ($p in 0.1, 0.3, 0.8) {
            New-BctChain @{ '1' = 0.5, 0.5; '00' = $p, (1 - $p); '01' = (1 - $p), $p } -Name "p$p"
        }
        $chains | New-BctSequence -Length 20000 -Seed 1 | Select-BctGroupTree
    }
    entropy       = {
        Get-BctDataset Bimodal | Measure-BctEntropy -Method Bct, Ctw, PlugIn, LempelZiv, Ppm -Count 2000 -Seed 1
    }
    order         = { Get-BctDataset Bimodal | Get-BctOrder }
    trace         = { Get-BctDataset Bimodal | Invoke-BctSampler -Method Jump -Count 600 -Seed 1 }
    loss          = {
        'Ternary', 'Bimodal' | ForEach-Object { Get-BctDataset $_ } | Measure-BctPrediction -TrainSize 100 -Detailed
    }
    methods       = { Get-BctDataset Bimodal | Measure-BctPrediction -Method Bct, Hierarchical, Mtd, Smc -Detailed }
    influence     = { Get-Echo | Measure-BctInfluence -Unit Bits -Seed 1 }
    distances     = { Get-Echo | Compare-BctSequence -Depth 16 }
    classes       = { Get-Echo | Compare-BctSequence -Reference (Get-Echo)[0, 3] }
    next          = { Get-BctDataset Bimodal | Get-BctPrediction }
    forecast      = { Get-BctDataset Sunspots | Get-BctForecast -Steps 12 -Seed 1 }
    rolling       = { Get-BctDataset Sunspots | Measure-BctForecast -Order 3 -Threshold 40 -Detailed }
    changes       = { Get-BctDataset Lambda | Find-BctChangePoint -Depth 2 }
    steps         = {
        $values = (Get-BctDataset Regimes).GetValues()
        0..299 | ForEach-Object { $values[$_] + ($_ -lt 180 ? 0 : 2) } | Find-BctChangePoint
    }
    incidents     = {
        $values = (Get-BctDataset Regimes).GetValues()
        $values[0..199] + 12 + $values[200..299] | Find-BctAnomaly
    }
    anomalies     = {
        $baseline, $data = Get-Spoiled
        $data | Find-BctAnomaly -Baseline $baseline
    }
    neighbourhood = { Get-BctDataset Ising | Select-BctNeighborhood }
    lattice       = { Get-BctDataset Ising }
}
if ($List) { return $pictures.Keys }

if (-not (Get-Module Bct)) { Import-Module "$PSScriptRoot/../Bct.psd1" }
foreach ($name in $pictures.Keys) { & $pictures[$name] | Export-BctPlot "$Path/$name.svg" }
Get-BctDataset Ternary | Export-BctReport "$Path/report.html"
Get-BctDataset Sunspots | Export-BctReport "$Path/report-series.html"
$baseline, $null = Get-Spoiled
New-BctChain @{ a = 0.05, 0.9, 0.05; b = 0.4, 0.05, 0.55; c = 0.9, 0.05, 0.05 } -Name tonight |
    New-BctSequence -Seed 1 |
    Export-BctReport "$Path/report-drift.html" -Baseline $baseline
New-EventLog | Export-BctReport "$Path/report-events.html"
$monday, $tuesday = 'monday', 'tuesday' | ForEach-Object {
    Import-BctSequence "$PSScriptRoot/orders/$_.csv" -Column event -GroupBy order -AsCases
}
$tuesday | Export-BctReport "$Path/report-cases.html" -Baseline ($monday | New-BctModel)
