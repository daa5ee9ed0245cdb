<#
Every cmdlet with no settings on four inputs of the sizes that people bring, the slowest first. Each is the first call
in a fresh process. Rows that end in x10 have ten times the data, and run only if they are asked for.
#>
param([Parameter(Mandatory)] [string] $Folder, [string] $Rows = '*')
Import-Module "$PSScriptRoot/../Workloads.psm1"
$aim = 3
$size = $Rows -like '*x10*' ? '-x10' : ''
$out = "$Folder/waits"

$ofAny = @(
    'Get-BctMapTree $x'
    'Get-BctOrder $x'
    'Get-BctContext $x -MinCount 1000'
    'Format-BctTree $x'
    'Measure-BctTree $x -Order 1'
    'Invoke-BctSampler $x'
    'Find-BctChangePoint $x'
    'Find-BctAnomaly $x'
    "`$x | Export-BctPlot '$out.svg'"
    "`$x | Export-BctReport '$out.html'"
    'Test-BctSequence $file -Baseline $model'
    'Find-BctAnomaly $file -Baseline $model'
    "`$file | Get-Item | Export-BctReport '$out.html' -Baseline `$model"
    'Update-BctModel $x -Model $model -NewRun'
    "`$model | Export-BctModel '$out.bct'; Import-BctModel '$out.bct'"
    'New-BctSequence $model'
)
$ofSymbols = $ofAny + @(
    'Measure-BctEntropy $x'
    'Get-BctPrediction $x'
    'Measure-BctPrediction $x'
    'Select-BctTree $x'
    'Compare-BctSequence $x, $x'
    'Compare-BctSequence $x -Reference $model'
    'Measure-BctInfluence -Source $x -Target $x'
    'Merge-BctModel $model, $model'
    "`$x | Export-BctSequence '$out.csv'"
)
$watch = '$x | Watch-BctSequence -Baseline $model'
$cases = 'Import-BctSequence $file -Column step -GroupBy case -SortBy time -AsCases'
$inputs = @(
    @{
        Name  = "genome$size.fa"
        Read  = 'Import-BctSequence $file'
        Fit   = 'New-BctModel $x'
        Calls = $ofSymbols + $watch + 'New-BctModel $x -Period 3'
    }
    @{
        Name  = "log$size.txt"
        Read  = 'Import-BctSequence $file'
        Fit   = 'New-BctModel $x'
        Calls = $ofSymbols
    }
    @{
        Name  = "cases$size.csv"
        Read  = $cases
        Fit   = 'New-BctModel $x'
        Calls = $ofSymbols + 'Find-BctAnomaly $x -ByCase' + "$cases -Given plan | New-BctModel"
    }
    @{
        Name  = "values$size.txt"
        Read  = 'Import-BctSeries $file'
        Fit   = 'New-BctArModel $x'
        Calls = $ofAny + $watch + 'Get-BctForecast $x' + 'Measure-BctForecast $x'
    }
)

$timed = foreach ($data in $inputs) {
    foreach ($call in @($data.Read, $data.Fit) + $data.Calls | Where-Object { "$($data.Name) $_" -like $Rows }) {
        $fit = $call -match '\$model' ? "`$global:model = $($data.Fit)" : ''
        $arguments = @(
            '-Command', $call
            '-File', (Get-Workload $data.Name $Folder)
            '-Setup', ($call -eq $data.Read ? '$null' : "`$x = $($data.Read); $fit; `$x")
            '-Repeats', 0
        )
        $result = dotnet (Join-Path $PSHOME pwsh.dll) -NoProfile -File "$PSScriptRoot/../Measure-Call.ps1" @arguments |
            ConvertFrom-Json
        [pscustomobject]@{
            Input     = $data.Name
            Call      = "``$($call.Replace($out, 'out').Replace('|', '\|'))``"
            Seconds   = [Math]::Round($result.First, 1)
            'Peak MB' = [Math]::Round($result.Peak)
            Aim       = -not $result ? 'failed' : $result.First -gt ($size ? 10 * $aim : $aim) ? 'missed' : ''
        }
    }
}
$timed | Sort-Object Seconds -Descending
