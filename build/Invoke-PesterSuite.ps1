# Runs the cmdlet tests against the built module, with the Pester that NuGet provides.
# Name is part of a file's name. It has no wildcards, which would be expanded on their way to this process.
param([string] $Folder = 'Pester', [string] $Name, [switch] $AllowNone)
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
$root = Split-Path $PSScriptRoot

$files = @(Get-ChildItem "$root/tests/$Folder" -Recurse -Filter *.Tests.ps1 | Where-Object Name -like "*$Name*")
if (-not $files) {
    "No Pester file in tests/$Folder matches '$Name'."
    exit [int](-not $AllowNone)
}

$project = "$root/tests/Pester/Pester.csproj"
dotnet restore $project --verbosity quiet
$nuget = (dotnet msbuild $project '-getProperty:NuGetPackageRoot,PesterVersion' | ConvertFrom-Json).Properties
Import-Module (Join-Path $nuget.NuGetPackageRoot pester $nuget.PesterVersion tools Pester.psd1)
Import-Module "$root/Bct.psd1"

$PSNativeCommandUseErrorActionPreference = $false
$ErrorActionPreference = 'Continue'
$ProgressPreference = 'SilentlyContinue'
$result = Invoke-Pester -Path $files.FullName -PassThru
"PowerShell $($PSVersionTable.PSVersion) on $([Runtime.InteropServices.RuntimeInformation]::FrameworkDescription)"
"Pester: $($result.PassedCount) passed, $($result.FailedCount) failed, $($result.SkippedCount) skipped"
exit [int]($result.Result -ne 'Passed')
