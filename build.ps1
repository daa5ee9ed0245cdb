#Requires -Version 7.4
<#
.SYNOPSIS
Builds Bct, and then tests, demonstrates, benchmarks, packages or installs it. docs/architecture.md lists the tasks.
.PARAMETER Only
For test: run just the Pester files and xunit classes whose names contain this text, without the format check.
For bench: speed (the default), growth or accuracy; or, after a colon, just the rows that match a wildcard: speed:MAP*.
.EXAMPLE
./build.sh test -Only MapTree
#>
param(
    [ValidateSet(
        'build', 'test', 'test-7.4', 'test-browser', 'test-package', 'test-remoting',
        'demo', 'bench', 'package', 'install'
    )]
    [string] $Task = 'build',
    [string] $Only
)
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
Set-Location $PSScriptRoot

# A process that has imported the module locks its files on Windows, so whatever imports it runs in a child.
function Invoke-Child([string] $Script, [string[]] $Arguments = @()) {
    dotnet (Join-Path $PSHOME pwsh.dll) -NoProfile -File $Script @Arguments
}

function Build-Module {
    $quiet = '--verbosity', 'quiet', '--nologo', '-consoleLoggerParameters:NoSummary'
    dotnet build src/Bct.PowerShell --configuration Release @quiet
    if (Test-Path bin) { Remove-Item bin -Recurse }
    $null = New-Item bin/lib, bin/en-US -ItemType Directory
    foreach ($file in Get-ChildItem artifacts/bin/Bct.PowerShell/release/*.dll) {
        Copy-Item $file ($file.BaseName -in 'Bct.Loader', 'Bct.PowerShell' ? 'bin' : 'bin/lib')
    }
    ./build/Write-Views.ps1 -Source src/Bct.PowerShell/Views -Path bin/Bct.Format.ps1xml
    ./build/Write-Types.ps1 -Path bin/Bct.Types.ps1xml
    Invoke-Child build/Write-Help.ps1
}

function Test-Project {
    if (-not $Only) {
        # CSharpier owns the layout, so dotnet format checks the rest.
        dotnet csharpier check src tests benchmarks
        dotnet format style Bct.slnx --verify-no-changes
        dotnet format analyzers Bct.slnx --verify-no-changes
    }
    $filter = $Only ? '--filter', "FullyQualifiedName~$Only" : @()
    dotnet test tests/Bct.Core.Tests --configuration Release --nologo @filter
    Invoke-Child build/Invoke-PesterSuite.ps1 @(if ($Only) { '-Name', $Only, '-AllowNone' })
}

function Test-OldestHost {
    dotnet publish tests/OldestHost --configuration Release --verbosity quiet --nologo
    $modules = "artifacts/oldest-host/runtimes/$($IsWindows ? 'win' : 'unix')/lib/net8.0/Modules"
    Copy-Item $modules artifacts/oldest-host -Recurse -Force

    # Otherwise the child would find this PowerShell's modules before its own.
    $env:PSModulePath = $null
    ./artifacts/oldest-host/pwsh -NoProfile -File build/Invoke-PesterSuite.ps1 @(if ($Only) { '-Name', $Only })
}

Build-Module
switch ($Task) {
    test { Test-Project }
    test-7.4 { Test-OldestHost }
    test-remoting { Invoke-Child build/Invoke-PesterSuite.ps1 '-Folder', 'Release', '-Name', 'Remoting' }
    test-browser { Invoke-Child build/Invoke-PesterSuite.ps1 '-Folder', 'Release', '-Name', 'Browser' }
    test-package { Invoke-Child build/Invoke-PesterSuite.ps1 '-Folder', 'Release', '-Name', 'Package' }
    install { ./build/Install-Module.ps1 }
    demo { Invoke-Child samples/demo.ps1 }
    bench { Invoke-Child benchmarks/Invoke-Benchmark.ps1 '-Only', ($Only ? $Only : 'speed') }
    package { ./build/New-Package.ps1 }
}
