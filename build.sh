#!/bin/sh
set -e
cd "$(dirname "$0")"
dotnet tool restore >/dev/null
exec dotnet pwsh -NoProfile -File build.ps1 "$@"
