# Packs the built module as artifacts/Bct.<version>.nupkg, and Bct.Core for NuGet under artifacts/nuget.
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
$root = Split-Path $PSScriptRoot

& "$PSScriptRoot/Copy-Module.ps1" -Path "$root/artifacts/module/Bct"
Remove-Item "$root/artifacts/Bct.*.nupkg"
Compress-PSResource -Path "$root/artifacts/module/Bct" -DestinationPath "$root/artifacts"
$nuget = "$root/artifacts/nuget"
dotnet pack "$root/src/Bct.Core" --configuration Release --no-build --output $nuget --verbosity quiet --nologo
(Get-Item "$root/artifacts/*.nupkg", "$nuget/*.nupkg").FullName
