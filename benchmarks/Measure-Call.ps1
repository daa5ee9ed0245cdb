<#
Times a command in this process, which must be a fresh one, and prints JSON: the first call, the median of the warm
calls, and by how much the first call raised the process's peak memory. $x is what the setup gave, and $file the
input's path.
#>
param([Parameter(Mandatory)] [string] $Command, [string] $File, [string] $Setup = '$null', [int] $Repeats = 9)
$ErrorActionPreference = 'Stop'
$ProgressPreference = $WarningPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/../Bct.psd1", "$PSScriptRoot/Workloads.psm1"

$x = & ([scriptblock]::Create($Setup))
$call = [scriptblock]::Create($Command)
$process = [Diagnostics.Process]::GetCurrentProcess()
$clock = [Diagnostics.Stopwatch]::new()
$idle = $process.WorkingSet64
$seconds = @(foreach ($i in 0..$Repeats) {
        $result = $null
        $clock.Restart()
        $result = & $call
        $clock.Elapsed.TotalSeconds
        if ($i -eq 0) {
            $process.Refresh()
            $peak = $process.PeakWorkingSet64
        }
    })
$warm = @($Repeats ? ($seconds[1..$Repeats] | Sort-Object) : $seconds)
@{
    First  = $seconds[0]
    Warm   = $warm[[Math]::Floor($warm.Count / 2)]
    Added  = ($peak - $idle) / 1MB
    Peak   = $peak / 1MB
    Result = $result -as [double]
} | ConvertTo-Json -Compress
