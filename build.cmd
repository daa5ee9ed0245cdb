@echo off
setlocal
cd /d "%~dp0"
dotnet tool restore >nul || exit /b 1
dotnet pwsh -NoProfile -File build.ps1 %*
