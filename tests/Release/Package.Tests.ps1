# Builds a copy of the sources, installs the module both ways for a throw-away user, deletes the copy, and uses what
# was installed.
BeforeAll {
    $root = Convert-Path "$PSScriptRoot/../.."
    $pwsh = Join-Path $PSHOME pwsh.dll
    $clone = Join-Path $TestDrive clone

    function Invoke-AsUser([string] $User, [string] $Command) {
        # PowerShell finds the user's modules by XDG_DATA_HOME, and PSResourceGet by HOME. The build keeps the real
        # package cache.
        $saved = $env:HOME, $env:XDG_DATA_HOME, $env:PSModulePath, $env:DOTNET_CLI_HOME
        $data = (New-Item "$TestDrive/$User/.local/share" -ItemType Directory -Force).FullName
        $env:DOTNET_CLI_HOME ??= $HOME
        $env:HOME = "$TestDrive/$User"
        $env:XDG_DATA_HOME = $data
        $env:PSModulePath = $null
        $strict = "`$ErrorActionPreference = 'Stop'; $Command"
        try { dotnet $pwsh -NoProfile -WorkingDirectory $TestDrive -Command $strict }
        finally { $env:HOME, $env:XDG_DATA_HOME, $env:PSModulePath, $env:DOTNET_CLI_HOME = $saved }
        if ($LASTEXITCODE) { throw "The command failed: $Command" }
    }

    $sources = git -C $root ls-files --cached --others --exclude-standard |
        Where-Object { Test-Path -LiteralPath "$root/$_" }
    foreach ($file in $sources) {
        Copy-Item -LiteralPath "$root/$file" (New-Item "$clone/$file" -Force)
    }
    if (-not $IsWindows) { $null = Invoke-AsUser direct "& '$clone/build.ps1' install" }
    $null = Invoke-AsUser builder "& '$clone/build.ps1' package"
    $feed = New-Item "$TestDrive/feed" -ItemType Directory
    Copy-Item "$clone/artifacts/*.nupkg" $feed
    Copy-Item "$clone/artifacts/nuget" "$TestDrive/nuget" -Recurse
    Remove-Item $clone -Recurse -Force
}

# On Windows the user's module folder and repositories cannot be redirected, and a test must not change the real ones.
Describe 'The installed module' -Skip:$IsWindows {
    BeforeAll {
        $steps = @(
            "Register-PSResourceRepository local -Uri '$feed' -Trusted"
            'Install-PSResource Bct -Repository local'
            "Save-PSResource Bct -Repository local -Path '$TestDrive'"
        )
        $null = Invoke-AsUser packaged ($steps -join '; ')
    }

    It 'auto-loads for the <_> user with its datasets, views and help' -ForEach 'direct', 'packaged' {
        $steps = @(
            'Get-BctDataset Lambda | Get-BctMapTree | Out-String -Width 200'
            '(Get-Help Get-BctMapTree).examples.example.Count'
            'Get-Help about_Bct'
        )
        $said = Invoke-AsUser $_ ($steps -join '; ') | Out-String
        $said | Should -Match 'Rank +Posterior +Odds +Depth +LeafCount'
        $said | Should -Match '(?m)^2\s*$'
        $said | Should -Match 'most recent symbol first'
    }

    It 'can be saved, and then draws with its own libraries' {
        $steps = @(
            'Import-Module ./Bct'
            '(Get-BctDataset Ternary | Get-BctOrder | Export-BctPlot order.svg -PassThru).Length -gt 1000'
        )
        Invoke-AsUser saver ($steps -join '; ') | Should -Be 'True'
    }

    It 'is portable IL, with a notice for every library' {
        $notices = Get-Content "$TestDrive/Bct/*/THIRD-PARTY-NOTICES.md" -Raw
        $libraries = Get-ChildItem "$TestDrive/Bct" -Recurse -Filter *.dll
        $libraries.Count | Should -BeGreaterThan 3
        foreach ($library in $libraries) {
            $reader = [Reflection.PortableExecutable.PEReader]::new([IO.File]::OpenRead($library))
            try { $flags = $reader.PEHeaders.CorHeader.Flags }
            finally { $reader.Dispose() }
            $flags.HasFlag([Reflection.PortableExecutable.CorFlags]::ILOnly) | Should -BeTrue -Because $library.Name
            if ($library.Name -notlike 'Bct.*') { $notices | Should -BeLike "*$($library.BaseName)*" }
        }
    }
}

Describe 'The Bct.Core package' {
    It 'builds and runs the program in docs/csharp.md' {
        $project = New-Item "$TestDrive/program" -ItemType Directory
        $page = Get-Content "$root/docs/csharp.md" -Raw
        Set-Content "$project/Program.cs" ([regex]::Match($page, '(?s)```csharp\n(.*?)```').Groups[1].Value)
        $version = (Import-PowerShellDataFile "$root/Bct.psd1").ModuleVersion
        Set-Content "$project/program.csproj" @"
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net$([Environment]::Version.Major).0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <NuGetAudit>false</NuGetAudit>
    <RestoreAdditionalProjectSources>$TestDrive/nuget</RestoreAdditionalProjectSources>
    <RestorePackagesPath>$TestDrive/packages</RestorePackagesPath>
  </PropertyGroup>
  <ItemGroup><PackageReference Include="Bct.Core" Version="$version" /></ItemGroup>
</Project>
"@
        dotnet run --project $project --disable-build-servers | Out-String | Should -Match 'a, ba, bb'
    }
}
