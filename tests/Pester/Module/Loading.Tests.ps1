Describe 'Loading the module' {
    BeforeAll {
        $manifest = (Get-Module Bct).Path
    }

    It 'works from parallel first imports, a second import, -Force, and an import after removal' {
        Set-Content "$TestDrive/load.ps1" {
            param([string] $Manifest)
            $ErrorActionPreference = 'Stop'
            1..4 | ForEach-Object -Parallel {
                Import-Module $using:Manifest
                ('aab' * 100 | Get-BctMapTree).LeafCount
            }
            Import-Module $Manifest
            $model = 'aab' * 100 | New-BctModel
            $loads = @(
                { Import-Module $Manifest }
                { Import-Module $Manifest -Force }
                {
                    Remove-Module Bct
                    Import-Module $Manifest
                }
            )
            foreach ($load in $loads) {
                & $load
                ($model | Get-BctMapTree).LeafCount
            }
        }
        & "$PSScriptRoot/Invoke-Shell.ps1" "$TestDrive/load.ps1" $manifest 2>&1 | Should -Be (@('3') * 7)
    }

    It 'shows the same in constrained language' {
        Set-Content "$TestDrive/constrained.ps1" {
            param([string] $Manifest, [string] $Folder)
            Import-Module $Manifest
            $specimens = & "$Folder/Get-Specimen.ps1"
            $show = '$specimens.Values |
                ForEach-Object { ($_ | Out-String -Width 200) + ($_ | Format-List | Out-String -Width 200) }'
            Invoke-Expression $show | Set-Content "$PSScriptRoot/full.txt"

            $state = [initialsessionstate]::CreateDefault2()
            $state.LanguageMode = 'ConstrainedLanguage'
            $shell = [powershell]::Create($state)
            $null = $shell.AddCommand('Import-Module').AddArgument($Manifest).Invoke()
            $shell.Runspace.SessionStateProxy.SetVariable('specimens', $specimens)
            $shell.Commands.Clear()
            $shell.AddScript($show).Invoke() | Set-Content "$PSScriptRoot/constrained.txt"
        }
        & "$PSScriptRoot/Invoke-Shell.ps1" "$TestDrive/constrained.ps1" $manifest $PSScriptRoot

        Get-Content "$TestDrive/full.txt" -Raw | Should -Match 'LeafCount'
        Get-Content "$TestDrive/constrained.txt" | Should -Be (Get-Content "$TestDrive/full.txt")
    }

    It 'keeps the core and its libraries out of the default load context' {
        Get-BctDataset Ternary | Get-BctOrder | Export-BctPlot "$TestDrive/order.svg"
        $libraries = (Get-ChildItem (Join-Path (Split-Path $manifest) bin lib)).BaseName
        $own = [Runtime.Loader.AssemblyLoadContext]::All | Where-Object Name -eq Bct
        $own.Assemblies.GetName().Name | Should -Contain 'OxyPlot'
        $inDefault = [Runtime.Loader.AssemblyLoadContext]::Default.Assemblies.GetName().Name
        $inDefault | Where-Object { $_ -in $libraries } | Should -BeNullOrEmpty
    }

    It 'exports every cmdlet that it compiles' {
        $exported = (Get-Command -Module Bct).ImplementingType
        $compiled = $exported[0].Assembly.GetTypes() |
            Where-Object { $_.IsDefined([Management.Automation.CmdletAttribute], $false) }
        $exported.Name | Sort-Object | Should -Be ($compiled.Name | Sort-Object)
    }

    It 'has the about topic' {
        Get-Help about_Bct | Out-String | Should -Match 'CONTEXTS AND TREES'
    }
}
