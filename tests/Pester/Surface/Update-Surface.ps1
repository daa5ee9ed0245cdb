# Rewrites the listings from the built module. A line that is added is a promise; one that changes or goes is a break.
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../../../Bct.psd1"
foreach ($listing in 'cmdlets', 'outputs', 'core') {
    $lines = & "$PSScriptRoot/Get-Surface.ps1" $listing
    Set-Content "$PSScriptRoot/$listing.txt" (($lines -join "`n") + "`n") -NoNewline
}
