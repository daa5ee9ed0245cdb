<#
Runs one suite and prints its table as Markdown. Inputs are made once under artifacts/bench. Files in the folder named
by BCT_BENCH_DATA are used in their place, which is how to run on another program's inputs.
#>
param([string] $Only = 'speed')
$ErrorActionPreference = 'Stop'
$ProgressPreference = $WarningPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/../Bct.psd1"

$suite, $rows = $Only -split ':', 2
$folder = (New-Item "$PSScriptRoot/../artifacts/bench" -ItemType Directory -Force).FullName
$header = $null
& "$PSScriptRoot/suites/$suite.ps1" -Folder $folder -Rows ($rows ?? '*') | ForEach-Object {
    $names = @($_.psobject.Properties.Name)
    if ("$names" -ne $header) {
        $header = "$names"
        "`n| $($names -join ' | ') |`n|$('---|' * $names.Count)"
    }
    "| $($_.psobject.Properties.Value -join ' | ') |"
}
