# Simulation studies over many seeds. Rows picks among entropy, sources, sampler, forecast, checks, monitor, watch,
# methods, pairs and logs.
param([Parameter(Mandatory)] [string] $Folder, [string] $Rows = '*')
Import-Module "$PSScriptRoot/../Workloads.psm1"

function Get-Mean { ($input | Measure-Object -Average).Average }

function Format-Share([int] $Count, [int] $Of) { '{0:f1}%' -f (100 * $Count / $Of) }

function Format-Error([object[]] $Estimates, [double] $Truth) {
    '{0:f3}' -f [Math]::Sqrt(($Estimates | ForEach-Object { [Math]::Pow($_.Estimate - $Truth, 2) } | Get-Mean))
}

function Format-Coverage([object[]] $Estimates, [double] $Truth) {
    Format-Share $Estimates.Where{ $_.Lower -le $Truth -and $Truth -le $_.Upper }.Count $Estimates.Count
}

function Get-LoghubFile {
    if ($env:BCT_BENCH_DATA) { Get-ChildItem $env:BCT_BENCH_DATA -Filter *_2k.log | Sort-Object Name }
}

# Root mean square error of each estimator over 100 sequences, and how often the 95% interval holds the true rate.
function Measure-Estimator([string] $Name, [int[]] $Lengths) {
    $chain = Get-ExampleChain $Name
    $truth = ($chain | Measure-BctEntropy).Estimate
    foreach ($length in $Lengths) {
        $sequences = $chain | New-BctSequence -Length $length -Count 100 -Seed $length
        $estimates = $sequences |
            Measure-BctEntropy -Method Bct, Ctw, Ppm, LempelZiv, PlugIn -BlockLength 5, 7 -Count 400 -Seed 1
        $tuned = $sequences | Measure-BctEntropy -Tune -Count 200 -Seed 1
        $row = [ordered]@{ Chain = $Name; n = $length }
        foreach ($method in $estimates | Group-Object { "$($_.Method) $($_.BlockLength)".Trim() }) {
            $row[$method.Name] = Format-Error $method.Group $truth
        }
        $row['Tuned'] = Format-Error $tuned $truth
        $row['Bct covers'] = Format-Coverage ($estimates | Where-Object Method -eq Bct) $truth
        $row['Tuned covers'] = Format-Coverage $tuned $truth
        [pscustomobject]$row
    }
}

# The tuned rate, in bits, of sources that no tree of the papers' prior resembles, over 100 sequences of each.
function Measure-Source {
    foreach ($source in & "$PSScriptRoot/../Get-Source.ps1") {
        $estimates = foreach ($seed in 1..100) {
            $sequence = & $source.Make ([Random]::new($seed))
            $sequence | Measure-BctEntropy -Tune -PadStart:($sequence.RunCount -gt 1) -Unit Bits -Count 2000 -Seed 1
        }
        [pscustomobject][ordered]@{
            Source            = $source.Name
            n                 = $sequence.SymbolCount
            Truth             = '{0:f3}' -f $source.Bits
            'Mean estimate'   = '{0:f3}' -f ($estimates.Estimate | Get-Mean)
            Error             = Format-Error $estimates $source.Bits
            'Interval covers' = Format-Coverage $estimates $source.Bits
            HeldOutLoss       = '{0:f3}' -f ($estimates.HeldOutLoss | Get-Mean)
        }
    }
}

# Templates against loghub's, for each NAME_2k.log that stands beside its _structured.csv in BCT_BENCH_DATA.
function Measure-Template {
    foreach ($file in Get-LoghubFile) {
        $ours = (Import-BctSequence $file).GetSymbols()
        $theirs = (Import-Csv "${file}_structured.csv").EventId
        $sizes = @{}
        $theirs | ForEach-Object { $sizes[$_]++ }
        $groups = 0..($ours.Count - 1) | Group-Object { $ours[$_] } -CaseSensitive
        $pure = $groups.Where{ @($theirs[$_.Group] | Select-Object -Unique).Count -eq 1 }
        $exact = $pure.Where{ $_.Count -eq $sizes[$theirs[$_.Group[0]]] }
        [pscustomobject][ordered]@{
            Log                 = $file.Name -replace '_2k.log'
            Templates           = $groups.Count
            "Loghub's"          = $sizes.Count
            'Grouping accuracy' = Format-Share ($exact | Measure-Object Count -Sum).Sum $ours.Count
            Unmixed             = Format-Share ($pure | Measure-Object Count -Sum).Sum $ours.Count
        }
    }
}

# Verdicts on each NAME_2k.log in BCT_BENCH_DATA: its halves against each other, and itself with a fault planted.
function Measure-LogCheck {
    $random = [Random]::new(1)
    $fit = {
        param([string[]] $Lines)
        $Lines | ConvertTo-BctSequence -Format Log | New-BctModel -Depth 2 -WarningAction Ignore
    }
    $fails = {
        param([string[]] $Lines, [object] $Baseline)
        -not ($Lines | Test-BctSequence -Baseline $Baseline -WarningAction Ignore)
    }
    $faults = @(
        @{
            Name    = 'the last word of a message of 50 lines or more becomes another'
            Pattern = '\b[A-Za-z]{3,}(?=[^A-Za-z]*$)'
            Instead = 'otherwise'
        }
        @{
            Name    = 'its last constant number of up to three digits becomes 137'
            Pattern = '(?<=[ =])\d{1,3}(?=[,.)]?(?: |$))(?!.*\d)'
            Instead = '137'
        }
    )
    $trials = foreach ($file in Get-LoghubFile) {
        $lines = Get-Content $file
        $whole = & $fit $lines
        $templates = ($lines | ConvertTo-BctSequence -Format Log).GetSymbols()
        $common = 0..($lines.Count - 1) | Group-Object { $templates[$_] } -CaseSensitive | Where-Object Count -ge 50
        foreach ($repeat in 1..10) {
            $inFirst = [bool[]](0..$lines.Count).ForEach{ $random.Next(2) }
            $halves = 0..($lines.Count - 1) | Group-Object { $inFirst[[Math]::DivRem($_, 25).Item1] }
            $ofRest = & $fit $lines[$halves[1].Group]
            $failed = & $fails $lines[$halves[0].Group] $ofRest
            @{ Data = 'random blocks of 25 lines, against the rest'; Failed = $failed }

            $broken = $lines.Clone()
            (1..5).ForEach{ $broken[$random.Next($lines.Count)] = '12:00:00 ERROR The lease on the volume was lost' }
            @{ Data = 'five lines become one new error'; Failed = & $fails $broken $whole }
        }
        foreach ($message in $common) {
            foreach ($fault in $faults) {
                $matched = $lines[$message.Group].ForEach{ [regex]::Match($_, $fault.Pattern).Value }
                $found = @($matched | Select-Object -Unique)
                if ($found.Count -gt 1 -or -not $found[0]) { continue }
                $broken = $lines.Clone()
                $message.Group.ForEach{ $broken[$_] = $broken[$_] -replace $fault.Pattern, $fault.Instead }
                @{ Data = $fault.Name; Failed = & $fails $broken $whole }
            }
        }
    }
    $trials | Group-Object Data | ForEach-Object {
        [pscustomobject][ordered]@{
            'New data' = $_.Name
            Trials     = $_.Count
            Failed     = $_.Group.Where{ $_.Failed }.Count
        }
    }
}

# Log-loss in bits of each method: the mean over 100 sequences of the ternary chain, and then on public data.
function Measure-Method {
    $given = {
        param([string] $Name)
        if ($env:BCT_BENCH_DATA) { Get-Item "$env:BCT_BENCH_DATA/$Name" -ErrorAction Ignore }
    }
    $sets = [ordered]@{
        'Ternary chain, 500 and 500' = (Get-ExampleChain Ternary | New-BctSequence -Length 1000 -Count 100 -Seed 1), 0.5
        'S gene, halves'             = (& $given gene_s.txt | Import-BctSequence), 0.5
        'Pewee, halves'              = (& $given pewee.txt | Import-BctSequence), 0.5
        'Pewee, last tenth'          = (& $given pewee.txt | Import-BctSequence), 0.9
        'OpenSSH log, halves'        = (& $given OpenSSH_2k.log | Import-BctSequence), 0.5
        'Linux log, halves'          = (& $given Linux_2k.log | Import-BctSequence), 0.5
    }
    foreach ($name in $sets.Keys.Where{ $sets[$_][0] }) {
        $data, $fraction = $sets[$name]
        $options = @{ TrainFraction = $fraction; Unit = 'Bits'; Seed = 1 }
        $tuned = $data | Measure-BctPrediction @options -Tune
        $row = [ordered]@{ Data = $name; Tuned = '{0:f3}' -f ($tuned.LogLoss | Get-Mean) }
        foreach ($method in [Enum]::GetNames([Bct.Prediction.PredictionMethod])) {
            $row[$method] = '{0:f3}' -f (($data | Measure-BctPrediction @options -Method $method).LogLoss | Get-Mean)
        }
        [pscustomobject]$row
    }
}

# Influence on binary sequences whose true transfer entropy is known, over 200 trials of each.
function Measure-Influence {
    $entropy = { param([double] $p) -$p * [Math]::Log2($p) - (1 - $p) * [Math]::Log2(1 - $p) }
    $sticky = New-BctChain @{ '0' = 0.8, 0.2; '1' = 0.3, 0.7 }
    $coin = New-BctChain @{ '' = 0.5, 0.5 }
    $simulate = {
        param([object] $Chain, [int] $Length, [int] $Seed)
        , [int[]]($Chain | New-BctSequence -Length $Length -Seed $Seed).GetSymbols()
    }
    $echo = {
        param([int[]] $Of, [int] $Lag, [double] $Noise, [int] $Seed)
        $random = [Random]::new($Seed)
        , [int[]]$(foreach ($t in 0..($Of.Count - 1)) { $Of[$t - $Lag] -bxor [int]($random.NextDouble() -lt $Noise) })
    }

    # Each is the true value in bits, and what makes the arguments of one trial.
    $pairs = [ordered]@{
        'Independent, with memory'     = 0, {
            param([int] $Length, [int] $Seed)
            @{
                Source = & $simulate $sticky $Length $Seed
                Target = & $simulate (Get-ExampleChain Ternary) $Length (-$Seed)
            }
        }
        'The source echoes the target' = 0, {
            param([int] $Length, [int] $Seed)
            $target = & $simulate $sticky $Length $Seed
            @{ Source = & $echo $target 1 0.1 $Seed; Target = $target }
        }
        'A common cause, given'        = 0, {
            param([int] $Length, [int] $Seed)
            $cause = & $simulate $coin $Length $Seed
            @{ Source = & $echo $cause 1 0.1 $Seed; Target = & $echo $cause 4 0.1 ($Seed + 999); Given = $cause }
        }
        'A copy at lag 3, 10% noise'   = (1 - (& $entropy 0.1)), {
            param([int] $Length, [int] $Seed)
            $source = & $simulate $coin $Length $Seed
            @{ Source = $source; Target = & $echo $source 3 0.1 $Seed }
        }
        'A copy at lag 7, 40% noise'   = (1 - (& $entropy 0.4)), {
            param([int] $Length, [int] $Seed)
            $source = & $simulate $coin $Length $Seed
            @{ Source = $source; Target = & $echo $source 7 0.4 $Seed }
        }
    }
    foreach ($name in $pairs.Keys) {
        $truth, $make = $pairs[$name]
        foreach ($length in 300, 3000) {
            $results = foreach ($seed in 1..200) {
                $pair = & $make $length $seed
                Measure-BctInfluence @pair -Unit Bits -Seed 1
            }
            [pscustomobject][ordered]@{
                Pair              = $name
                n                 = $length
                Truth             = '{0:f3}' -f $truth
                'Mean estimate'   = '{0:f3}' -f ($results.Estimate | Get-Mean)
                'Factor above 1'  = Format-Share $results.Where{ $_.LogBayesFactor -gt 0 }.Count 200
                'Above 20'        = Format-Share $results.Where{ $_.LogBayesFactor -gt 3 }.Count 200
                'Interval covers' = Format-Coverage $results $truth
            }
        }
    }
}

# The min-entropy of 100 sequences of each chain and length, in bits.
function Measure-MinEntropy {
    $chains = [ordered]@{
        'Fair coin' = New-BctChain @{ '' = 0.5, 0.5 }
        Sticky      = New-BctChain @{ '0' = 0.8, 0.2; '1' = 0.3, 0.7 }
        Ternary     = Get-ExampleChain Ternary
    }
    foreach ($name in $chains.Keys) {
        $truth = ($chains[$name] | Measure-BctEntropy -Method MinEntropy -Unit Bits).Estimate
        foreach ($length in 1000, 30000) {
            $estimates = $chains[$name] |
                New-BctSequence -Length $length -Count 100 -Seed 1 |
                Measure-BctEntropy -Method MinEntropy -Unit Bits -Count 400 -Seed 1
            [pscustomobject][ordered]@{
                Chain             = $name
                n                 = $length
                Truth             = '{0:f3}' -f $truth
                'Mean estimate'   = '{0:f3}' -f ($estimates.Estimate | Get-Mean)
                'Interval covers' = Format-Coverage $estimates $truth
                'Lower is below'  = Format-Share $estimates.Where{ $_.Lower -le $truth }.Count 100
            }
        }
    }
}

# The variance, over 50 runs of 1,000 draws, of the best tree's frequency, for five sequences of 1,000 symbols.
function Measure-Sampler {
    foreach ($model in Get-ExampleChain Ternary | New-BctSequence -Length 1000 -Count 5 -Seed 1 | New-BctModel) {
        $best = $model | Get-BctMapTree
        $exact, $walk = foreach ($method in 'Exact', 'RandomWalk') {
            $shares = foreach ($seed in 1..50) {
                $draws = Invoke-BctSampler $model -Method $method -Seed $seed
                $draws.Where{ [Math]::Abs($_.LogPosterior - $best.LogPosterior) -lt 1e-9 }.Count / 1000
            }
            [Math]::Pow(($shares | Measure-Object -StandardDeviation).StandardDeviation, 2)
        }
        [pscustomobject][ordered]@{
            'Best posterior' = '{0:g3}' -f $best.Posterior
            Exact            = '{0:g2}' -f $exact
            RandomWalk       = '{0:g2}' -f $walk
            Ratio            = '{0:f0}' -f ($walk / $exact)
        }
    }
}

# Default forecasts of the second half of 400 values, 20 seeds a process, against an oracle that knows the process.
function Measure-Forecaster {
    # Each gives the mean and the deviation of the next value from the last three, the latest first.
    $processes = [ordered]@{
        'Three regimes'       = {
            param($a, $b, $c)
            if ($a -gt 0) { (0.7 * $a - 0.3 * $b), 0.4 }
            elseif ($b -gt 0) { (-0.3 * $a - 0.2 * $b), 0.3 }
            else { (0.5 * $a), 0.2 }
        }
        'Linear, order 2'     = { param($a, $b, $c) (0.6 * $a - 0.2 * $b), 1 }
        'Threshold, order 3'  = { param($a, $b, $c) ($a -lt 0.5 ? 1 - 0.5 * $a : -0.8 + 0.6 * $a - 0.4 * $c), 1 }
        'Two thresholds'      = { param($a, $b, $c) ([Math]::Abs($a) -lt 0.6 ? 0.8 * $a : -0.4 * $a), 0.5 }
        'Smooth, not linear'  = { param($a, $b, $c) ((0.5 + 1.1 * [Math]::Exp(-$a * $a)) * $a - 0.3 * $b), 0.4 }
        'Changing volatility' = { param($a, $b, $c) 0, [Math]::Sqrt(0.5 + 0.4 * $a * $a) }
    }
    foreach ($name in $processes.Keys) {
        $runs = foreach ($seed in 101..120) {
            $random = [Random]::new($seed)
            $x = [double[]]::new(500)
            $oracle = 0
            foreach ($t in 3..499) {
                $mean, $sigma = & $processes[$name] $x[$t - 1] $x[$t - 2] $x[$t - 3]
                $radius = [Math]::Sqrt(-2 * [Math]::Log(1 - $random.NextDouble()))
                $x[$t] = $mean + $sigma * $radius * [Math]::Cos(2 * [Math]::PI * $random.NextDouble())
                if ($t -ge 300) { $oracle += [Math]::Pow($x[$t] - $mean, 2) / 200 }
            }
            @{ Score = Measure-BctForecast -InputObject $x[100..499]; Oracle = $oracle }
        }
        $row = [ordered]@{ Process = $name }
        foreach ($column in 'Mse', 'ArMse', 'LastValueMse') {
            $meanLogRatio = $runs | ForEach-Object { [Math]::Log($_.Score.$column / $_.Oracle) } | Get-Mean
            $row["$column / oracle"] = '{0:f2}' -f [Math]::Exp($meanLogRatio)
        }
        $row['95% interval covers'] = '{0:f1}%' -f (100 * ($runs.Score.Coverage | Get-Mean))
        [pscustomobject]$row
    }
}

# A cycle of three symbols. After b, this much probability moves from c to a.
function New-Cycle([double] $Shift = 0) {
    New-BctChain @{ a = 0.1, 0.8, 0.1; b = (0.1 + $Shift), 0.1, (0.8 - $Shift); c = 0.8, 0.1, 0.1 }
}

# False alarms in 1,000 trials, each with a fresh baseline of 5,000 symbols and 1,000 new ones. The bounds are the
# true values.
function Measure-FalseAlarm {
    $rate = (New-Cycle | Measure-BctEntropy).Estimate
    $baselines = New-Cycle | New-BctSequence -Length 5000 -Count 1000 -Seed 1 | New-BctModel -Depth 5
    $clean = New-Cycle | New-BctSequence -Length 1000 -Count 1000 -Seed 2
    $checks = [ordered]@{
        Drift      = { param($i, $alpha) -not (Test-BctSequence $clean[$i] -Baseline $baselines[$i] -Alpha $alpha) }
        MinEntropy = { param($i, $alpha) -not (Test-BctSequence $clean[$i] -Depth 5 -MinEntropy $rate -Alpha $alpha) }
        MaxEntropy = { param($i, $alpha) -not (Test-BctSequence $clean[$i] -Depth 5 -MaxEntropy $rate -Alpha $alpha) }
        MaxOrder   = { param($i, $alpha) -not (Test-BctSequence $clean[$i] -Depth 5 -MaxOrder 1 -Alpha $alpha) }
        Anomaly    = { param($i, $alpha) Find-BctAnomaly $clean[$i] -Baseline $baselines[$i] -Alpha $alpha }
    }
    $steady = ($clean[0..299] | Find-BctChangePoint -Depth 2).NoChangeProbability
    foreach ($alpha in 0.01, 0.05, 0.2) {
        $row = [ordered]@{ Alpha = $alpha }
        foreach ($name in $checks.Keys) {
            $alarms = @(0..999 | Where-Object { & $checks[$name] $_ $alpha })
            $row[$name] = Format-Share $alarms.Count 1000
        }
        $row['NoChangeProbability < Alpha'] = Format-Share @($steady -lt $alpha).Count 300
        [pscustomobject]$row
    }
}

# Detection at Alpha 0.01 in 200 trials, against the size of the change.
function Measure-Detection {
    $rate = (New-Cycle | Measure-BctEntropy).Estimate
    $baselines = New-Cycle | New-BctSequence -Length 5000 -Count 200 -Seed 1 | New-BctModel -Depth 5
    $clean = New-Cycle | New-BctSequence -Length 1000 -Count 200 -Seed 2
    foreach ($shift in 0.05, 0.1, 0.15, 0.2, 0.3) {
        $changed = New-Cycle $shift | New-BctSequence -Length 1000 -Count 200 -Seed 3
        $moved = (0.1 + 2 * $shift), 0.1, (0.8 - 2 * $shift)
        $deeper = New-BctChain @{ a = 0.1, 0.8, 0.1; c = 0.8, 0.1, 0.1; ba = 0.1, 0.1, 0.8; bb = $moved; bc = $moved }

        $drifted = @(0..199 | Where-Object { -not (Test-BctSequence $changed[$_] -Baseline $baselines[$_]) })
        $entropyVerdicts = @($changed | Test-BctSequence -Depth 5 -MaxEntropy $rate)
        $orderVerdicts = @(
            $deeper | New-BctSequence -Length 1000 -Count 200 -Seed 4 | Test-BctSequence -Depth 5 -MaxOrder 1
        )
        $split = 0..199 | Where-Object {
            $joined = $clean[$_].GetSymbols() + $changed[$_].GetSymbols()
            (Find-BctChangePoint -InputObject $joined -Depth 2 -MaxCount 1).NoChangeProbability -lt 0.01
        }
        [pscustomobject][ordered]@{
            Shift          = $shift
            Drift          = Format-Share $drifted.Count 200
            MaxEntropy     = Format-Share @($entropyVerdicts -eq $false).Count 200
            MaxOrder       = Format-Share @($orderVerdicts -eq $false).Count 200
            'Change point' = Format-Share @($split).Count 200
        }
    }
    foreach ($length in 10, 20, 40, 80) {
        $found = 0..199 | Where-Object {
            $symbols = $clean[$_].GetSymbols()
            $random = [Random]::new($_)
            500..(499 + $length) | ForEach-Object { $symbols[$_] = ('a', 'b', 'c')[$random.Next(3)] }
            Find-BctAnomaly -InputObject $symbols -Baseline $baselines[$_] |
                Where-Object { $_.Index -lt 500 + $length -and $_.EndIndex -ge 500 }
        }
        [pscustomobject][ordered]@{
            'Random symbols in a row' = $length
            'Found as an anomaly'     = Format-Share @($found).Count 200
        }
    }
}

function New-Metric([string] $Noise, [string] $Shape, [int] $Seed, [int] $Length = 800) {
    $random = [Random]::new($Seed)
    $state = 0
    $variance = 1
    $draws = [double[]]::new(4)
    $memory = @{ 'Correlated' = 0.9; 'Random walk' = 1 }[$Shape] ?? 0
    foreach ($t in -100..($Length - 1)) {
        # Normal draws, by the Box-Muller transform.
        foreach ($i in 0..3) {
            $radius = [Math]::Sqrt(-2 * [Math]::Log(1 - $random.NextDouble()))
            $draws[$i] = $radius * [Math]::Cos(2 * [Math]::PI * $random.NextDouble())
        }
        $shock = switch ($Noise) {
            'Normal' { $draws[0] }
            'Student, 3' {
                $chiSquare = $draws[1] * $draws[1] + $draws[2] * $draws[2] + $draws[3] * $draws[3]
                $draws[0] / [Math]::Sqrt($chiSquare / 3)
            }
            'GARCH' { $draws[0] * [Math]::Sqrt($variance) }
        }
        $variance = 0.05 + 0.1 * $shock * $shock + 0.85 * $variance
        $state = $memory * $state + $shock
        if ($t -ge 0) { 100 + $state + ($Shape -eq 'Seasonal' ? 10 * [Math]::Sin($t * [Math]::PI / 12) : 0) }
    }
}

# False alarms at Alpha 0.01 in 100 trials, each with a fresh baseline of 500 values and the 300 that follow it.
function Measure-Monitor {
    $kinds = ('Normal', 'Steady'), ('Normal', 'Correlated'), ('Normal', 'Seasonal'), ('Normal', 'Random walk'),
    ('Student, 3', 'Steady'), ('Student, 3', 'Correlated'), ('Student, 3', 'Seasonal'), ('GARCH', 'Steady')
    foreach ($kind in $kinds) {
        $trials = foreach ($seed in 1001..1100) {
            $values = [double[]](New-Metric $kind[0] $kind[1] $seed)
            $baseline = New-BctArModel -InputObject $values[0..499]
            $new = [Bct.Reading.DataValues]::ToSeries($values[500..799], 'new')
            @{
                Anomaly = [bool](Find-BctAnomaly $new -Baseline $baseline)
                Drift   = -not (Test-BctSequence $new -Baseline $baseline)
                Change  = (Find-BctChangePoint $new -WarningAction Ignore).NoChangeProbability -lt 0.01
            }
        }
        [pscustomobject][ordered]@{
            Noise                         = $kind[0]
            Series                        = $kind[1]
            Anomaly                       = Format-Share $trials.Where{ $_.Anomaly }.Count 100
            Drift                         = Format-Share $trials.Where{ $_.Drift }.Count 100
            'NoChangeProbability < Alpha' = Format-Share $trials.Where{ $_.Change }.Count 100
        }
    }
}

# Rows of Watch-BctSequence for each 1,000 healthy values, over 20 streams, each after its own baseline of 500 values.
function Measure-Watch {
    $kinds = ('Normal', 'Steady'), ('Normal', 'Correlated'), ('Normal', 'Seasonal'), ('Normal', 'Random walk'),
    ('Student, 3', 'Steady'), ('GARCH', 'Steady')
    foreach ($kind in $kinds) {
        $alarms = foreach ($seed in 1001..1020) {
            $values = [double[]](New-Metric $kind[0] $kind[1] $seed 30500)
            $baseline = New-BctArModel -InputObject $values[0..499]
            Watch-BctSequence -InputObject $values[500..30499] -Baseline $baseline -WarningAction Ignore
        }
        [pscustomobject][ordered]@{
            Noise           = $kind[0]
            Series          = $kind[1]
            'First 5,000'   = '{0:f3}' -f ($alarms.Where{ $_.Index -lt 5000 }.Count / 100)
            'Next 25,000'   = '{0:f3}' -f ($alarms.Where{ $_.Index -ge 5000 }.Count / 500)
            'Not so marked' = '{0:f3}' -f ($alarms.Where{ $_.Reason -notlike '*may be chance*' }.Count / 600)
        }
    }
}

if ('entropy' -like $Rows) {
    Measure-Estimator Ternary 100, 1000, 10000, 100000
    Measure-Estimator Bimodal 1450, 3000, 10000, 100000
    Measure-Estimator Service 2000, 20000
}
if ('sources' -like $Rows) { Measure-Source }
if ('sampler' -like $Rows) { Measure-Sampler }
if ('forecast' -like $Rows) { Measure-Forecaster }
if ('checks' -like $Rows) {
    Measure-FalseAlarm
    Measure-Detection
}
if ('monitor' -like $Rows) { Measure-Monitor }
if ('watch' -like $Rows) { Measure-Watch }
if ('methods' -like $Rows) { Measure-Method }
if ('pairs' -like $Rows) {
    Measure-Influence
    Measure-MinEntropy
}
if ('logs' -like $Rows) {
    Measure-Template
    Measure-LogCheck
}
