# Puts the built module, and nothing else, in a folder.
param([Parameter(Mandatory)] [string] $Path)
$ErrorActionPreference = 'Stop'

if (Test-Path -LiteralPath $Path) { Remove-Item -LiteralPath $Path -Recurse }
$null = New-Item $Path -ItemType Directory
foreach ($name in 'Bct.psd1', 'LICENSE', 'THIRD-PARTY-NOTICES.md', 'bin', 'en-US') {
    Copy-Item -LiteralPath (Join-Path (Split-Path $PSScriptRoot) $name) -Destination $Path -Recurse
}
