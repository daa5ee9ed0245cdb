# The benchmarks' inputs, each simulated from a fixed seed.

function New-RandomChain([string[]] $Letters, [int] $Depth, [double] $Split, [int] $Seed) {
    $random = [Random]::new($Seed)
    $law = [Collections.Generic.Dictionary[string, object]]::new()
    $pending = [Collections.Generic.Stack[string]]@('')
    while ($pending.Count) {
        $context = $pending.Pop()
        if ($context.Length -lt 2 -or ($context.Length -lt $Depth -and $random.NextDouble() -lt $Split)) {
            $Letters.ForEach({ $pending.Push($context + $_) })
            continue
        }
        $weights = $Letters.ForEach({ 0.3 + $random.NextDouble() })
        $total = ($weights | Measure-Object -Sum).Sum
        $law[$context] = $weights.ForEach({ $_ / $total })
    }
    New-BctChain $law
}

# Spikes in 1 ms bins: none just after a spike, then a burst that fades to about 3.5 a second.
function New-SpikeChain {
    $law = @{ ('0' * 200) = 0.997, 0.003 }
    foreach ($silence in 0..199) {
        $spike = $silence -lt 2 ? 0 : 0.003 + 0.02 * [Math]::Pow(0.96, $silence)
        $law["$('0' * $silence)1"] = (1 - $spike), $spike
    }
    New-BctChain $law
}

# The example chains of the papers, which the module keeps to itself.
function Get-ExampleChain([ValidateSet('Ternary', 'Bimodal', 'Service')] [string] $Name) {
    [Bct.Samples.Dataset].Assembly.GetType('Bct.Samples.ExampleChains').GetMethod($Name).Invoke($null, $null)
}

function New-Series([int] $Length, [int] $Seed = 1) {
    Get-BctDataset Regimes |
        New-BctArModel -Order 2 -Threshold 0 -Depth 2 |
        Get-BctMapTree |
        New-BctSequence -Length $Length -Seed $Seed
}

# Words whose frequencies fall as 1 / rank.
function New-Words([int] $Length) {
    $random = [Random]::new(1)
    $words = for ($i = 0; $i -lt $Length; $i++) { "w$([Math]::Floor([Math]::Pow(60000, $random.NextDouble())))" }
    ConvertTo-BctSequence -InputObject $words
}

function New-Field([int] $Side) {
    $couplings = [ValueTuple[int[], double][]]@(
        [ValueTuple[int[], double]]::new(@(0, 1), 0.3)
        [ValueTuple[int[], double]]::new(@(1, 0), 0.3)
    )
    $ising = [Bct.Samples.Dataset].Assembly.GetType('Bct.Samples.ExampleFields').GetMethod('Ising')
    $ising.Invoke($null, @('field', [int[]]@($Side, $Side), $couplings, 1L, 60))
}

# A real data set of the R package BCT where that is installed, else a simulation of its size.
function Export-PeerData([string] $Name, [string] $Path, [scriptblock] $StandIn) {
    if (Test-Peer BCT) { Rscript -e "writeLines(BCT::$Name, commandArgs(TRUE))" $Path }
    else { & $StandIn | Export-BctSequence $Path }
}

function Test-Peer([string] $Package) {
    (Get-Command Rscript -ErrorAction Ignore) -and
        (Rscript -e "cat(requireNamespace('$Package', quietly = TRUE))") -eq 'TRUE'
}

# What writes each input. Its one argument is the path to write.
$makers = @{
    'dna-10m.txt'    = {
        New-RandomChain A, C, G, T 7 0.35 2 | New-BctSequence -Length 10000000 -Seed 3 | Export-BctSequence $args[0]
    }
    'spikes-4m.txt'  = { New-SpikeChain | New-BctSequence -Length 3919361 -Seed 4 | Export-BctSequence $args[0] }
    'ternary-1m.txt' = {
        Get-ExampleChain Ternary | New-BctSequence -Length 1000000 -Seed 1 | Export-BctSequence $args[0]
    }
    'pewee.txt'      = {
        Export-PeerData pewee $args[0] { Get-ExampleChain Ternary | New-BctSequence -Length 1327 -Seed 1 }
    }
    'simian_40.txt'  = {
        Export-PeerData simian_40 $args[0] { New-RandomChain a, c, g, t 3 0.2 1 | New-BctSequence -Length 5243 -Seed 1 }
    }
    'text-53k.txt'   = {
        $manual = Get-Content "$PSScriptRoot/../docs/*.md" -Raw | Join-String
        [IO.File]::WriteAllText($args[0], $manual.Substring(0, 53000))
    }
    'series-1m.txt'  = { [IO.File]::WriteAllLines($args[0], [string[]](New-Series 1000000).GetValues()) }
    'series-20k.txt' = { [IO.File]::WriteAllLines($args[0], [string[]](New-Series 20000).GetValues()) }
    'field-512.pbm'  = { Set-Content $args[0] 'P1', '512 512', (-join (New-Field 512).GetSymbols()) }
    'dna-10m.fa'     = {
        Import-BctSequence (Get-Workload dna-10m.txt (Split-Path $args[0])) | Export-BctSequence $args[0]
    }
    'events-1m.csv'  = {
        $random = [Random]::new(1)
        $start = [datetime]'2026-01-01'
        $writer = [IO.StreamWriter]::new($args[0])
        $writer.WriteLine('id,time,user,event,bytes')
        for ($i = 0; $i -lt 1000000; $i++) {
            $time = $start.AddSeconds($i).ToString('s')
            $writer.WriteLine("$i,$time,u$($random.Next(1000)),E$($random.Next(30)),$($random.Next(100000))")
        }
        $writer.Dispose()
    }
    'dna-10m.gb'     = {
        $head = "LOCUS       x 10000000 bp`nORIGIN"
        $sixTens = '(.{10})(.{10})(.{10})(.{10})(.{10})(.{1,10})'
        Export-Residues $args[0] $head $sixTens "   123456 `$1 `$2 `$3 `$4 `$5 `$6`n" '//'
    }
    'dna-10m.fq'     = { Export-Residues $args[0] '' '.{100}' "@read length=100`n`$0`n+`n$('I' * 100)`n" '' }
    'dna-10m.aln'    = { Export-Residues $args[0] "CLUSTAL W`n" '(.{50})(.{50})' "one      `$1`ntwo      `$2`n`n" '' }
    'events-200k.xes' = {
        $events = -join (1..10 | ForEach-Object {
                "<event><string key=`"concept:name`" value=`"step $_`"/>" +
                '<string key="org:resource" value="clerk"/>' +
                "<date key=`"time:timestamp`" value=`"2026-01-01T09:00:00.000+01:00`"/></event>`n"
            })
        $traces = 1..20000 | ForEach-Object { "<trace>$events</trace>" }
        Set-Content $args[0] (@('<log xes.version="1.0">') + $traces + '</log>')
    }
    'jiao-hmm.csv.gz' = {
        $random = [Random]::new(1)
        $chain = New-BctChain @{ '0' = 0.7, 0.3; '1' = 0.3, 0.7 }
        $bits = ($chain | New-BctSequence -Length 100000 -Seed 1).GetSymbols()
        $file = [IO.File]::Create($args[0])
        $zipped = [IO.Compression.GZipStream]::new($file, [IO.Compression.CompressionMode]::Compress)
        $writer = [IO.StreamWriter]::new($zipped)
        $writer.WriteLine('x,y')
        foreach ($bit in $bits) { $writer.WriteLine("$($bit -bxor [int]($random.NextDouble() -lt 0.2)),$bit") }
        $writer.Dispose()
    }
    'auth-1m.log'    = {
        $random = [Random]::new(1)
        $start = [datetime]'2026-01-01'
        $writer = [IO.StreamWriter]::new($args[0])
        $messages = @(
            'Failed password for {0} from 10.1.{1}.{2} port {3} ssh2'
            'Invalid user {0} from 10.1.{1}.{2}'
            'Received disconnect from 10.1.{1}.{2}: 11: Bye Bye [preauth]'
            'pam_unix(sshd:auth): authentication failure; uid=0 rhost=10.1.{1}.{2} user={0}'
        )
        $users = 'root', 'admin', 'test', 'guest', 'oracle', 'git'
        for ($i = 0; $i -lt 1000000; $i++) {
            $template = $messages[$random.Next(4)]
            $message = $template -f $users[$random.Next(6)], $random.Next(256), $random.Next(256), $random.Next(65536)
            $writer.WriteLine("$($start.AddSeconds($i).ToString('MMM dd HH:mm:ss')) gate sshd[$($i -shr 2)]: $message")
        }
        $writer.Dispose()
    }
    'genome.fa'      = { Export-Genome $args[0] 2500000 }
    'genome-x10.fa'  = { Export-Genome $args[0] 25000000 }
    'log.txt'        = { Copy-Item (Get-Workload auth-1m.log (Split-Path $args[0])) $args[0] }
    'log-x10.txt'    = { Export-Copies $args[0] (Get-Workload log.txt (Split-Path $args[0])) 10 }
    'cases.csv'      = { Export-Cases $args[0] 250000 }
    'cases-x10.csv'  = { Export-Cases $args[0] 2500000 }
    'values.txt'     = { [IO.File]::WriteAllLines($args[0], [string[]](New-Series 100000).GetValues()) }
    'values-x10.txt' = { [IO.File]::WriteAllLines($args[0], [string[]](New-Series 1000000).GetValues()) }
    'genome-3.2g.fa' = {
        $text = [IO.File]::ReadAllBytes((Get-Workload dna-10m.fa (Split-Path $args[0])))
        $file = [IO.File]::Create($args[0])
        $first = [Array]::IndexOf($text, [byte]10) + 1
        $file.Write($text, 0, $first)
        1..320 | ForEach-Object { $file.Write($text, $first, $text.Length - $first) }
        $file.Dispose()
    }
}

# Five stretches, each from a chain of its own.
function Export-Genome([string] $Path, [int] $Length) {
    $stretches = foreach ($seed in 1..5) {
        -join (New-RandomChain A, C, G, T 7 0.35 $seed | New-BctSequence -Length ($Length / 5) -Seed $seed).GetSymbols()
    }
    Set-Content $Path '>genome', (-join $stretches)
}

function Export-Copies([string] $Path, [string] $Source, [int] $Count) {
    $bytes = [IO.File]::ReadAllBytes($Source)
    $file = [IO.File]::Create($Path)
    1..$Count | ForEach-Object { $file.Write($bytes) }
    $file.Dispose()
}

# Cases of 25 steps with their times, in which each step mostly leads to one of the next two.
function Export-Cases([string] $Path, [int] $Events) {
    $random = [Random]::new(1)
    $start = [datetime]'2026-01-01'
    $writer = [IO.StreamWriter]::new($Path)
    $writer.WriteLine('case,time,step,plan')
    for ($case = $written = 0; $written -lt $Events; $case++) {
        $plan = ('free', 'paid')[$random.Next(2)]
        for ($step = 0; $step -lt 25; $written++) {
            $writer.WriteLine("$case,$($start.AddSeconds($written).ToString('s')),step $step,$plan")
            $step = $random.Next(20) ? $step + $random.Next(1, 3) : $random.Next(25)
        }
    }
    $writer.Dispose()
}

# The ten million bases in another layout.
function Export-Residues([string] $Path, [string] $Head, [string] $Piece, [string] $Layout, [string] $Tail) {
    $bases = [IO.File]::ReadAllText((Get-Workload dna-10m.txt (Split-Path $Path))).Trim()
    [IO.File]::WriteAllText($Path, "$Head`n$($bases -replace $Piece, $Layout)`n$Tail`n")
}

# The path of an input, made if it is not there.
function Get-Workload([string] $Name, [string] $Folder) {
    if ($env:BCT_BENCH_DATA -and (Test-Path "$env:BCT_BENCH_DATA/$Name")) {
        return Convert-Path "$env:BCT_BENCH_DATA/$Name"
    }
    if (-not (Test-Path "$Folder/$Name")) { & $makers[$Name] "$Folder/$Name" }
    "$Folder/$Name"
}
