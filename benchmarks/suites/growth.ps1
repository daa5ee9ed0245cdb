# How time and memory grow with ten times the data, and with depth 10,000 against 1,000. Memory is the bytes allocated.
param([Parameter(Mandatory)] [string] $Folder, [string] $Rows = '*')
Import-Module "$PSScriptRoot/../Workloads.psm1"

function Measure-Cost([scriptblock] $Call, [object] $Data, [int] $Depth) {
    $runs = @(foreach ($i in 1..4) {
            [GC]::Collect()
            $before = [GC]::GetTotalAllocatedBytes($true)
            $seconds = (Measure-Command { & $Call $Data $Depth }).TotalSeconds
            @{ Seconds = $seconds; Bytes = [GC]::GetTotalAllocatedBytes($true) - $before }
            if ($seconds -gt 2) { break }
        })
    $runs | Sort-Object { $_.Seconds } | Select-Object -First 1
}

function Compare-Growth([string] $Work, [int] $Size, [scriptblock] $Make, [scriptblock] $Call, [int] $DeepSize = 0) {
    if ($Work -notlike $Rows) { return }
    $small, $large = $Size, (10 * $Size) | ForEach-Object { Measure-Cost $Call (& $Make $_) 10 }
    $shallow, $deep = if ($DeepSize) {
        $data = & $Make $DeepSize
        1000, 10000 | ForEach-Object { Measure-Cost $Call $data $_ }
    }
    [pscustomobject][ordered]@{
        Work                  = $Work
        'From n'              = '{0:n0}' -f $Size
        'Time, 10 n'          = '{0:f1}' -f ($large.Seconds / $small.Seconds)
        'Memory, 10 n'        = '{0:f1}' -f ($large.Bytes / $small.Bytes)
        'Time, depth 10,000'  = $DeepSize ? '{0:f1}' -f ($deep.Seconds / $shallow.Seconds) : ''
        'Memory, depth 10,000' = $DeepSize ? '{0:f1}' -f ($deep.Bytes / $shallow.Bytes) : ''
    }
}

$chain = Get-ExampleChain Ternary
$symbols = { param($n) $chain | New-BctSequence -Length $n -Seed 1 }
$values = { param($n) New-Series $n }
$file = {
    param($n)
    & $symbols $n | Export-BctSequence "$Folder/growth.txt"
    "$Folder/growth.txt"
}
$table = {
    param($n)
    & $symbols $n | Export-BctSequence "$Folder/growth.csv"
    (Get-Content "$Folder/growth.csv" -ReadCount 0)[1..($n + 1)] | Set-Content "$Folder/growth.csv"
    "$Folder/growth.csv"
}
$log = {
    param($n)
    $lines = @(
        'Dec 10 06:55:46 host sshd[24200]: Invalid user test from 10.0.0.1'
        'Dec 10 06:55:48 host sshd[24203]: Connection closed'
    )
    [IO.File]::WriteAllText("$Folder/growth.log", "$($lines -join "`n")`n" * ($n / 2))
    "$Folder/growth.log"
}
$xes = {
    param($n)
    $events = -join ('a', 'b', 'c', 'd' | ForEach-Object { "<event><string key='concept:name' value='$_'/></event>" })
    $traces = "<trace>$events</trace>" * ($n / 4)
    [IO.File]::WriteAllText("$Folder/growth.xes", "<?xml version='1.0'?><log xes.version='1.0'>$traces</log>")
    "$Folder/growth.xes"
}
$bitmap = {
    param($n)
    Set-Content "$Folder/growth.pbm" 'P1', "1000 $($n / 1000)", ('0110' * ($n / 4))
    "$Folder/growth.pbm"
}
$dna = { param($n) Get-BctDataset Lambda | Get-BctMapTree | New-BctSequence -Length $n -Seed 1 }
$several = { param($n) $chain | New-BctSequence -Length $n -Count 3 -Seed 1 }
$groups = { param($n) $chain | New-BctSequence -Length $n -Count 10 -Seed 1 }
$field = { param($n) New-Field ([Math]::Sqrt($n)) }
$baselines = @{}
foreach ($depth in 10, 1000, 10000) {
    $baselines[$depth] = $chain | New-BctSequence -Length 50000 -Seed 2 | New-BctModel -Depth $depth
}
$n, $d = 100000, 200000

Compare-Growth 'Import-BctSequence' 1000000 $file { param($x) Import-BctSequence $x }
Compare-Growth 'Import-BctSequence, a raw log' $n $log { param($x) Import-BctSequence $x }
Compare-Growth 'Import-BctSequence, XES' 20000 $xes { param($x) Import-BctSequence $x }
Compare-Growth 'Import-BctSeries' $n $table { param($x) Import-BctSeries $x -Column Index }
Compare-Growth 'Import-BctLattice' $n $bitmap { param($x) Import-BctLattice $x }
Compare-Growth 'ConvertTo-BctSequence' $n $values { param($x) $x | ConvertTo-BctSequence -Bins 4 }
Compare-Growth 'Export-BctSequence' $n $symbols { param($x) $x | Export-BctSequence "$Folder/growth.csv" }
Compare-Growth 'New-BctModel' $n $symbols { param($x, $depth) New-BctModel $x -Depth $depth } $d
Compare-Growth 'New-BctModel, depth 100' $n $symbols { param($x) New-BctModel $x -Depth 100 }
Compare-Growth 'New-BctModel, DNA at depth 1000' 1000000 $dna { param($x) New-BctModel $x -Depth 1000 }
Compare-Growth 'New-BctModel -Tune' $n $symbols { param($x, $depth) New-BctModel $x -Depth $depth -Tune } $d

Compare-Growth 'Update-BctModel' $n $symbols -DeepSize $d {
    param($x, $depth)
    Update-BctModel $x -Model ('012' | New-BctModel -Depth $depth -PadStart)
}

Compare-Growth 'Merge-, Export- and Import-BctModel' $n $symbols -DeepSize $d {
    param($x, $depth)
    $x, $x | New-BctModel -Depth $depth | Merge-BctModel | Export-BctModel "$Folder/growth.bct"
    Import-BctModel "$Folder/growth.bct"
}

Compare-Growth 'Get-BctMapTree, Format-BctTree' $n $symbols -DeepSize $d {
    param($x, $depth)
    Get-BctMapTree $x -Depth $depth -Top 10 | Format-BctTree
}

Compare-Growth 'Measure-BctTree' $n $symbols { param($x, $depth) Measure-BctTree $x -Depth $depth -Order 3 } $d
Compare-Growth 'Get-BctOrder' $n $symbols { param($x, $depth) Get-BctOrder $x -Depth $depth } 20000
Compare-Growth 'Get-BctContext' $n $symbols { param($x, $depth) Get-BctContext $x -Depth $depth -MinCount 100 } $d
Compare-Growth 'Invoke-BctSampler' $n $symbols { param($x, $depth) Invoke-BctSampler $x -Depth $depth -Seed 1 } $d

Compare-Growth 'Measure-BctEntropy, all methods' $n $symbols -DeepSize $d {
    param($x, $depth)
    Measure-BctEntropy $x -Depth $depth -Method Bct, Ctw, PlugIn, LempelZiv, Ppm -Seed 1
}

Compare-Growth 'Get-BctPrediction' $n $symbols { param($x, $depth) Get-BctPrediction $x -Depth $depth -Steps 3 } $d
Compare-Growth 'Measure-BctPrediction' $n $symbols { param($x, $depth) Measure-BctPrediction $x -Depth $depth } $d
foreach ($method in 'Hierarchical', 'Ppm', 'Context', 'Mtd', 'Mtdg', 'Smc', 'Ctf') {
    $deepSize = $method -in 'Hierarchical', 'Context' ? $d : 0
    Compare-Growth "Measure-BctPrediction, $method" $n $symbols -DeepSize $deepSize {
        param($x, $depth)
        Measure-BctPrediction $x -Depth $depth -Method $method
    }
}
Compare-Growth 'Measure-BctEntropy, MinEntropy' $n $symbols -DeepSize $d {
    param($x, $depth)
    Measure-BctEntropy $x -Depth $depth -Method MinEntropy -Seed 1
}

Compare-Growth 'Measure-BctInfluence' 20000 $several {
    param($x)
    Measure-BctInfluence -Source $x[0] -Target $x[1] -Seed 1
}

Compare-Growth 'Compare-BctSequence' $n $several { param($x, $depth) $x | Compare-BctSequence -Depth $depth } $d

Compare-Growth 'Select-BctTree, Bic and Context' $n $symbols -DeepSize $d {
    param($x, $depth)
    Select-BctTree $x -Depth $depth
    Select-BctTree $x -Depth $depth -Criterion Context -Cutoff 14
}

Compare-Growth 'Select-BctGroupTree' 10000 $groups { param($x, $depth) Select-BctGroupTree $x -Depth $depth } 20000
Compare-Growth 'Select-BctNeighborhood' 25000 $field { param($x) Select-BctNeighborhood $x }
Compare-Growth 'New-BctArModel, all chosen' 10000 $values { param($x) New-BctArModel $x }

Compare-Growth 'Get-BctForecast' $n $values -DeepSize $d {
    param($x, $depth)
    Get-BctForecast $x -Order 2 -Threshold 0 -Depth $depth -Steps 3 -Seed 1
}

Compare-Growth 'Measure-BctForecast' 10000 $values -DeepSize 50000 {
    param($x, $depth)
    Measure-BctForecast $x -Order 2 -Threshold 0 -Depth $depth
}

Compare-Growth 'Test-BctSequence' $n $symbols { param($x, $depth) Test-BctSequence $x -Baseline $baselines[$depth] } $d
Compare-Growth 'Find-BctAnomaly' $n $symbols { param($x, $depth) Find-BctAnomaly $x -Baseline $baselines[$depth] } $d

Compare-Growth 'Find-BctChangePoint, one change' $n $symbols -DeepSize $d {
    param($x, $depth)
    Find-BctChangePoint $x -Count 1 -Depth $depth
}

Compare-Growth 'Find-BctChangePoint' 10000 $symbols { param($x) Find-BctChangePoint $x }
Compare-Growth 'Find-BctChangePoint, real values' 20000 $values { param($x) Find-BctChangePoint $x }

Compare-Growth 'Export-BctReport' $n $symbols -DeepSize 20000 {
    param($x, $depth)
    $x | Export-BctReport "$Folder/growth.html" -Depth $depth
}
