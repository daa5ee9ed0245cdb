# Puts the built module in the current user's module folder.
$ErrorActionPreference = 'Stop'
$modules = if ($IsWindows) {
    Join-Path ([Environment]::GetFolderPath('MyDocuments')) PowerShell Modules
}
else {
    [Management.Automation.Platform]::SelectProductNameForDirectory('USER_MODULES')
}
$path = Join-Path $modules Bct (Import-PowerShellDataFile "$PSScriptRoot/../Bct.psd1").ModuleVersion
& "$PSScriptRoot/Copy-Module.ps1" -Path $path
"Installed in $path"
