# Packs the built module as artifacts/Bct.<version>.nupkg.
$ErrorActionPreference = 'Stop'
$root = Split-Path $PSScriptRoot
$stage = "$root/artifacts/module/Bct"
if (Test-Path $stage) { Remove-Item $stage -Recurse }
$null = New-Item $stage -ItemType Directory
Copy-Item "$root/Bct.psd1", "$root/LICENSE", "$root/bin" $stage -Recurse
Remove-Item "$root/artifacts/Bct.*.nupkg"
Compress-PSResource -Path $stage -DestinationPath "$root/artifacts" -PassThru
