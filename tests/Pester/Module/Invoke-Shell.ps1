# Runs a script in a new process of this very PowerShell, which is a .NET tool or has a program of its own.
$program, $first = (Split-Path ([Environment]::ProcessPath) -LeafBase) -eq 'dotnet' ?
    ([Environment]::ProcessPath, @(Join-Path $PSHOME pwsh.dll)) :
    ([Environment]::ProcessPath, @())
& $program @first -NoProfile -File @args
