# How predictable is an event log, and how much of the past matters in the genome of phage lambda?
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../Bct.psd1"

Get-BctDataset Service | Measure-BctEntropy -Tune -Unit Bits -Seed 1 | Out-Host

$model = Get-BctDataset Lambda | New-BctModel -Depth 10
$model | Out-Host
$model | Get-BctOrder | Where-Object Probability -gt 0.001 | Out-Host
$model | Get-BctMapTree -Top 3 | Out-Host
$model | Format-BctTree
$model | Measure-BctEntropy -Unit Bits -Seed 1 | Out-Host
