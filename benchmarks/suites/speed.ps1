# Each cmdlet beside the peer or baseline that its target is stated against. Every timing has a fresh process.
param([Parameter(Mandatory)] [string] $Folder, [string] $Rows = '*')
$root = Split-Path (Split-Path $PSScriptRoot)
Import-Module "$root/benchmarks/Workloads.psm1"
$pwsh = Join-Path $PSHOME pwsh.dll
$known = @{}
dotnet build "$root/benchmarks/Bct.Benchmarks" --configuration Release --verbosity quiet --nologo | Out-Null

# The compiler stays busy for some seconds after a build, and would take a core from the first rows.
dotnet build-server shutdown | Out-Null

# Runs the Measure-Call.ps1 of the sources in a folder.
function Invoke-Timing([string] $Sources, [string] $Command, [string] $File, [string] $Setup, [int] $Repeats) {
    $script = "$Sources/benchmarks/Measure-Call.ps1"
    dotnet $pwsh -NoProfile -File $script -Command $Command -File $File -Setup $Setup -Repeats $Repeats |
        ConvertFrom-Json
}

function Measure-Ours([string] $Command, [string] $Name, [string] $Setup = '$null', [int] $Repeats = 9) {
    $file = $Name ? (Get-Workload $Name $Folder) : '-'
    ($known["$Command $Name $Setup"] ??= Invoke-Timing $root $Command $file $Setup $Repeats)
}

# The same call in a release, which is built from the repository's history.
function Measure-Release(
    [string] $Command,
    [string] $Name,
    [string] $Setup = '$null',
    [int] $Repeats = 0,
    [string] $Commit = 'e2565b5'
) {
    $release = "$Folder/$Commit"
    if (-not (Test-Path "$release/bin")) {
        git -C $root archive $Commit --output "$release.zip"
        Expand-Archive "$release.zip" $release -Force
        dotnet $pwsh -NoProfile -File "$release/build.ps1" | Out-Null
    }
    $file = $Name ? (Get-Workload $Name $Folder) : '-'
    Invoke-Timing $release $Command $file $Setup $Repeats
}

# One call in a fresh R, with the file's text in x.
function Measure-Peer([string] $Package, [string] $Call, [string] $Name) {
    if (-not (Test-Peer $Package)) { return }
    $script = @(
        "suppressMessages(library($Package));"
        "t <- system.time({ x <- readLines(commandArgs(TRUE)); invisible(capture.output(r <- $Call)) })[['elapsed']];"
        "s <- if (file.exists('/proc/self/status'))"
        "gsub('[^0-9]', '', grep('VmHWM', readLines('/proc/self/status'), value = TRUE)) else 0;"
        'cat(t, as.numeric(s) / 1024)'
    ) -join ' '
    $seconds, $peak = ($known["$Call $Name"] ??= Rscript -e $script (Get-Workload $Name $Folder)) -split ' '
    @{ Warm = [double]$seconds; Peak = [double]$peak; Label = "R $Package" }
}

function Measure-Baseline([string] $Baseline, [string] $Name) {
    $program = "$root/artifacts/bin/Bct.Benchmarks/release/Bct.Benchmarks.dll"
    $seconds, $result = (dotnet $program $Baseline (Get-Workload $Name $Folder)) -split ' '
    @{
        Warm   = [double]$seconds
        Result = $Baseline -in 'floor', 'full-chain' ? $null : [double]$result
        Label  = $Baseline
    }
}

function Format-Time([double] $Seconds) {
    $Seconds -lt 1 ? '{0:g3} ms' -f (1000 * $Seconds) : '{0:g4} s' -f [Math]::Round($Seconds, 1)
}

# Ratio is the reference's time over ours. A row has a target only if a user waits for it, and else 0.
function Compare-Speed(
    [string] $Work,
    [double] $Target,
    [scriptblock] $Ours,
    [scriptblock] $Reference,
    [string] $Label,
    [string] $Call = 'Warm',
    [double] $Scale = 1
) {
    if ($Work -notlike $Rows) { return }
    $own = & $Ours
    $other = & $Reference
    $hasResult = $other -is [hashtable] -and $null -ne $other.Result
    if ($hasResult -and [Math]::Abs($own.Result / $other.Result - 1) -gt 1e-6) {
        throw "${Work}: $($own.Result) differs from the baseline's $($other.Result)."
    }

    $ratio = $other ? $Scale * $other.Warm / $own.$Call : $null
    $missed = $other -and $ratio -lt $Target ? ' missed' : ''
    $against = 'not installed'
    if ($other) {
        $memory = $other -is [hashtable] -and $other.Peak ? ', {0:f0} MB' -f $other.Peak : ''
        $against = "$($Label ? $Label : $other.Label): $(Format-Time ($Scale * $other.Warm))$memory"
    }
    [pscustomobject][ordered]@{
        Work         = $Work
        Warm         = Format-Time $own.Warm
        'First call' = Format-Time $own.First
        'Peak MB'    = '{0:f0} (+{1:f0})' -f $own.Peak, $own.Added
        Against      = $against
        Ratio        = $ratio -ge 100 ? '{0:f0}' -f $ratio : '{0:g2}' -f $ratio
        Target       = -not $Target ? '' : '{0:g4}{1}' -f [Math]::Round($Target, 2), $missed
    }
}

$dna = { Measure-Ours 'Get-BctMapTree $file' dna-10m.txt }
$spikes = { Measure-Ours 'Get-BctMapTree $file -Depth 100' spikes-4m.txt }
$peerDna = { Measure-Peer BCT 'BCT(x, 10)' dna-10m.txt }
$peerSpikes = { Measure-Peer BCT 'BCT(x, 100)' spikes-4m.txt }
$peerTop = { Measure-Peer BCT 'kBCT(x, 10, 100)' pewee.txt }
$peerChange = { Measure-Peer BCT "calculate_exact_changepoint_posterior(x, 5, 'acgt')" simian_40.txt }
$deep = { Measure-Ours 'New-BctModel $file -Depth 1000' ternary-1m.txt }
$fit = { Measure-Ours 'New-BctModel $x' dna-10m.txt 'Import-BctSequence $file' }
$map = { Measure-Ours 'Get-BctMapTree $file -Depth 13' ternary-1m.txt }

Compare-Speed 'MAP tree, dna-10m, depth 10' 300 $dna $peerDna
Compare-Speed 'MAP tree, dna-10m, first call' 0 $dna $peerDna -Call First
Compare-Speed 'MAP tree, dna-10m, against the floor' 0 $dna { Measure-Baseline floor dna-10m.txt }
Compare-Speed 'MAP tree, spikes-4m, depth 100' 300 $spikes $peerSpikes
Compare-Speed 'MAP tree, spikes-4m, against the floor' 0 $spikes { Measure-Baseline floor spikes-4m.txt }

Compare-Speed 'MAP tree, spikes-4m, depth 1500' 50 -Label 'R BCT at depth 100' -Ours {
    Measure-Ours 'Get-BctMapTree $file -Depth 1500' spikes-4m.txt -Repeats 5
} -Reference $peerSpikes

Compare-Speed 'Top 100 trees, pewee' 0 { Measure-Ours 'Get-BctMapTree $file -Top 100' pewee.txt } $peerTop

Compare-Speed 'Top 10,000 trees, pewee' 0 -Label 'R BCT, top 100' -Ours {
    Measure-Ours 'Get-BctMapTree $file -Top 10000' pewee.txt
} -Reference $peerTop

Compare-Speed '100,000 entropy draws, pewee' 0 -Ours {
    Measure-Ours 'Measure-BctEntropy $file -Count 100000 -Seed 1' pewee.txt -Repeats 3
} -Reference {
    Measure-Baseline full-chain pewee.txt
}

Compare-Speed 'Entropy, spikes-4m, depth 100' 0 -Label 'release e2565b5, 10 times 1,000 draws' -Scale 10 -Ours {
    Measure-Ours 'Measure-BctEntropy $file -Depth 100' spikes-4m.txt -Repeats 3
} -Reference {
    Measure-Release 'Measure-BctEntropy $file -Depth 100 -Count 1000 -Seed 1' spikes-4m.txt
}

$bytes = 'Import-BctSequence $file -Format Bytes'
Compare-Speed 'Entropy, text-53k, tuned' 0 -Label 'release e2565b5, 10 times 1,000 draws' -Scale 10 -Ours {
    Measure-Ours 'Measure-BctEntropy $x -Tune' text-53k.txt $bytes -Repeats 3
} -Reference {
    Measure-Release 'Measure-BctEntropy $x -Count 1000 -Seed 1' text-53k.txt $bytes
}

Compare-Speed 'Tuning, dna-10m' 0 -Label 'our plain fit' -Ours {
    Measure-Ours 'New-BctModel $file -Tune' dna-10m.txt
} -Reference {
    Measure-Ours 'New-BctModel $file' dna-10m.txt
}

Compare-Speed 'Tuning, text-53k' 0 -Label 'our plain fit' -Ours {
    Measure-Ours 'New-BctModel $x -Tune' text-53k.txt $bytes
} -Reference {
    Measure-Ours 'New-BctModel $x -Tune:$false' text-53k.txt $bytes
}

Compare-Speed 'Log-loss, second half of ternary-1m' 80 -Ours {
    Measure-Ours 'Measure-BctPrediction $file' ternary-1m.txt
} -Reference {
    Measure-Peer BCT 'log_loss(x, 10, 500000)' ternary-1m.txt
}

foreach ($method in 'Mtd', 'Mtdg', 'Smc') {
    Compare-Speed "$method, ternary-1m" 0 -Label 'our log-loss' -Ours {
        Measure-Ours "Measure-BctPrediction `$file -Method $method" ternary-1m.txt -Repeats 3
    } -Reference {
        Measure-Ours 'Measure-BctPrediction $file' ternary-1m.txt
    }
}
Compare-Speed 'Lempel-Ziv, ternary-1m' 0 -Label 'our fit at depth 1000' -Ours {
    Measure-Ours 'Measure-BctEntropy $file -Method LempelZiv' ternary-1m.txt
} -Reference $deep

Compare-Speed 'PPM, ternary-1m' 0 -Label 'our fit at depth 1000' -Ours {
    Measure-Ours 'Measure-BctEntropy $file -Method Ppm' ternary-1m.txt
} -Reference $deep

$simulation = 'Get-ExampleChain Ternary | New-BctSequence -Length 10000000 -Seed 1'
Compare-Speed 'Simulating 10 million symbols' 0 -Label 'our fit of them at depth 1000' -Ours {
    Measure-Ours 'New-BctSequence $x 10000000' -Setup 'Get-ExampleChain Ternary'
} -Reference {
    Measure-Ours 'New-BctModel $x -Depth 1000' -Setup $simulation -Repeats 1
}

Compare-Speed 'Reading dna-10m as text' 0 -Label 'our fit at depth 10' -Ours {
    Measure-Ours 'Import-BctSequence $file' dna-10m.txt
} -Reference $fit

Compare-Speed 'Reading dna-10m as FASTA' 0 -Label 'our fit at depth 10' -Ours {
    Measure-Ours 'Import-BctSequence $file' dna-10m.fa
} -Reference $fit

Compare-Speed 'Reading a CSV column of a million rows' 0 -Label 'Import-Csv' -Ours {
    Measure-Ours 'Import-BctSequence $file -Column event' events-1m.csv
} -Reference {
    Measure-Ours 'Import-Csv $file' events-1m.csv -Repeats 1
}

# In bytes a second.
function Compare-Reader([string] $Label, [string] $Name, [string] $Options, [string] $Other, [string] $OtherOptions) {
    if ("Reading $Label" -notlike $Rows) { return }
    $scale = (Get-Item (Get-Workload $Name $Folder)).Length / (Get-Item (Get-Workload $Other $Folder)).Length
    Compare-Speed "Reading $Label" 0 -Label "as many bytes of $Other" -Scale $scale -Ours {
        Measure-Ours "Import-BctSequence `$file $Options" $Name
    } -Reference {
        Measure-Ours "Import-BctSequence `$file $OtherOptions" $Other
    }
}
Compare-Reader GenBank dna-10m.gb '' dna-10m.fa
Compare-Reader FASTQ dna-10m.fq '-Pool' dna-10m.fa
Compare-Reader Clustal dna-10m.aln '' dna-10m.fa
Compare-Reader XES events-200k.xes '' events-1m.csv '-Column event'

Compare-Speed 'Reading a raw log of a million lines' 0 -Label 'Get-Content and Group-Object' -Ours {
    Measure-Ours 'Import-BctSequence $file' auth-1m.log
} -Reference {
    Measure-Ours 'Get-Content $file | Group-Object' auth-1m.log -Repeats 0
}

$paper = '-Order 2 -Threshold 0 -Tau 1 -Lambda 1'
Compare-Speed 'AR fit, a million values' 0 -Ours {
    Measure-Ours "(New-BctArModel `$x $paper).LogEvidence" series-1m.txt 'Import-BctSeries $file'
} -Reference {
    Measure-Baseline ar-fit series-1m.txt
}

$rolling = { Measure-Ours "(Measure-BctForecast `$x $paper).Mse" series-20k.txt 'Import-BctSeries $file' }
Compare-Speed 'AR rolling forecasts, 10,000 values' 0 $rolling { Measure-Baseline ar-rolling series-20k.txt }

Compare-Speed 'AR rolling forecasts, 500,000 values' 0 -Label '50 times ours of 10,000' -Scale 50 -Ours {
    Measure-Ours "Measure-BctForecast `$x $paper" series-1m.txt 'Import-BctSeries $file' -Repeats 3
} -Reference $rolling

$watched = 'Import-BctSeries $file; $global:baseline = Get-BctDataset Regimes | New-BctArModel'
$forecasts = { Measure-Ours "Measure-BctForecast `$x $paper" series-1m.txt 'Import-BctSeries $file' -Repeats 1 }
Compare-Speed 'Anomalies in a million values' 0 -Label 'our rolling forecasts of them' -Ours {
    Measure-Ours 'Find-BctAnomaly $x -Baseline $baseline' series-1m.txt $watched -Repeats 3
} -Reference $forecasts

$streamed = '(Import-BctSeries $file).GetValues(); ' +
    '$global:baseline = New-BctArModel -InputObject (Import-BctSeries $file).GetValues()[0..1999]'
$passing = { Measure-Ours '$null = $x | ForEach-Object { $_ }' series-1m.txt $streamed -Repeats 1 }
Compare-Speed 'Watching a million piped values' 0.5 -Label 'ForEach-Object { $_ }' -Ours {
    Measure-Ours '$x | Watch-BctSequence -Baseline $baseline' series-1m.txt $streamed -Repeats 1
} -Reference $passing

Compare-Speed 'Context tree, ternary-1m' 0 -Ours {
    Measure-Ours 'Select-BctTree $file -Criterion Context -Cutoff 13.8 -Depth 100' ternary-1m.txt
} -Reference {
    Measure-Peer VLMC "vlmc(strsplit(x, '')[[1]], cutoff.prune = 13.8)" ternary-1m.txt
}

Compare-Speed 'BIC tree, ternary-1m, depth 13' 0 -Label 'our MAP tree' -Ours {
    Measure-Ours 'Select-BctTree $file -Criterion Bic' ternary-1m.txt
} -Reference $map

Compare-Speed 'KT tree, ternary-1m, depth 13' 0 -Label 'our MAP tree' -Ours {
    Measure-Ours 'Select-BctTree $file -Criterion Kt' ternary-1m.txt
} -Reference $map

$groups = 'Get-ExampleChain Ternary | New-BctSequence -Length 10000 -Count 100 -Seed 1'
Compare-Speed 'Group tree, 100 sequences of 10,000' 0 -Label 'our fit of them pooled' -Ours {
    Measure-Ours 'Select-BctGroupTree $x' -Setup $groups
} -Reference {
    Measure-Ours 'New-BctModel $x' -Setup "$groups | ConvertTo-BctSequence -Pool"
}

Compare-Speed 'PIC, 512 by 512, radius 2' 0 -Ours {
    Measure-Ours '(Select-BctNeighborhood $x).Pic' field-512.pbm 'Import-BctLattice $file'
} -Reference {
    Measure-Baseline pic field-512.pbm
}

$pair = '$global:y = Import-BctSequence $file -Column y; Import-BctSequence $file -Column x'
Compare-Speed 'Influence, 100,000 pairs of bits' 0 -Label 'our entropy of the joint symbols' -Ours {
    Measure-Ours 'Measure-BctInfluence -Source $x -Target $y' jiao-hmm.csv.gz $pair
} -Reference {
    Measure-Ours 'Measure-BctEntropy $x' jiao-hmm.csv.gz 'Import-BctSequence $file -Column x, y'
}

Compare-Speed 'One change point, simian_40, depth 5' 0 -Ours {
    Measure-Ours 'Find-BctChangePoint $file -Count 1 -Depth 5' simian_40.txt
} -Reference $peerChange

$lambda = 'Find-BctChangePoint $x', '', 'Get-BctDataset Lambda'
Compare-Speed 'Segmenting lambda, depth 10' 0 -Label 'release e2565b5' -Ours {
    Measure-Ours @lambda
} -Reference {
    Measure-Release @lambda -Repeats 3
}

# A call that people make first, beside the same in the last release.
function Compare-Wait([string] $Work, [double] $Target, [string] $Command, [string] $Name, [string] $Setup = '$null') {
    Compare-Speed $Work $Target -Label 'release 61bd865' -Call First -Ours {
        Measure-Ours $Command $Name $Setup -Repeats 1
    } -Reference {
        Measure-Release $Command $Name $Setup -Commit 61bd865
    }
}
$report = "Get-Item `$file | Export-BctReport '$Folder/report.html'"
$classes = '$global:classes = 1..3 | ForEach-Object { Get-BctDataset Lambda | New-BctModel -Tune }; ' +
    '$classes[0] | New-BctSequence -Length 60 -Count 500 -Seed 1'
Compare-Wait 'Waiting for change points, genome' 8 'Find-BctChangePoint $file' genome.fa
Compare-Wait 'Waiting for a report, genome' 5 $report genome.fa
Compare-Wait 'Waiting for a report, log' 5 $report log.txt
Compare-Wait 'Waiting for 500 inputs to be classified' 30 '$x | Compare-BctSequence -Reference $classes' '' $classes

$columns = 'Import-BctSequence $file -Column step -GroupBy case -AsCases'
Compare-Speed 'A fit given a column, cases' 0 -Label 'our fit with none' -Ours {
    Measure-Ours 'New-BctModel $x' cases.csv "$columns -Given plan"
} -Reference {
    Measure-Ours 'New-BctModel $x' cases.csv $columns
}

Compare-Speed 'Streaming 3.2 billion bases, depth 10' 0 -Label '320 fits of dna-10m' -Scale 320 -Ours {
    Measure-Ours 'New-BctModel $file' genome-3.2g.fa -Repeats 0
} -Reference {
    Measure-Ours 'New-BctModel $file' dna-10m.txt
}
Remove-Item "$Folder/genome-3.2g.fa" -ErrorAction Ignore

$many = 'Get-ExampleChain Ternary | New-BctSequence -Length 200 -Count 10000 -Seed 1'
Compare-Speed 'Fitting 10,000 sequences of 200' 0 -Label 'release e2565b5' -Ours {
    Measure-Ours '$x | New-BctModel' -Setup $many
} -Reference {
    Measure-Release '$x | New-BctModel' -Setup $many -Repeats 9
}

Compare-Speed 'MAP trees of 10,000 sequences of 200' 1 -Label 'release e2565b5' -Ours {
    Measure-Ours '$x | Get-BctMapTree' -Setup $many
} -Reference {
    Measure-Release '$x | Get-BctMapTree' -Setup $many -Repeats 9
}

$words = 'New-Words 400000; $global:baseline = New-Words 400000 | New-BctModel -Tune'
$wordFit = { Measure-Ours 'New-BctModel $x -Tune' -Setup $words -Repeats 3 }
Compare-Speed 'Log-loss, 400,000 words of 43,000' 0 -Label 'our tuned fit' -Ours {
    Measure-Ours 'Measure-BctPrediction $x -Tune' -Setup $words -Repeats 3
} -Reference $wordFit

Compare-Speed 'Anomalies, 400,000 words of 43,000' 0 -Label 'our tuned fit' -Ours {
    Measure-Ours 'Find-BctAnomaly $x -Baseline $baseline' -Setup $words -Repeats 3
} -Reference $wordFit

Compare-Speed 'Importing the module' 3 -Label 'starting pwsh' -Ours {
    $import = "`$t = [datetime]::UtcNow; Import-Module '$root/Bct.psd1'; ([datetime]::UtcNow - `$t).Ticks"
    $seconds = 1..7 | ForEach-Object { [double](dotnet $pwsh -NoProfile -Command $import) / 1e7 } | Sort-Object
    @{ Warm = $seconds[3]; First = $seconds[3]; Peak = 0; Added = 0 }
} -Reference {
    $seconds = 1..7 |
        ForEach-Object { (Measure-Command { dotnet $pwsh -NoProfile -Command 1 }).TotalSeconds } |
        Sort-Object
    [pscustomobject]@{ Warm = $seconds[3] }
}
