Describe 'The PowerShell of the project' {
    It 'has no line over 120 columns' {
        $root = (Get-Module Bct).ModuleBase
        $folders = Get-ChildItem -LiteralPath $root -Directory -Force |
            Where-Object Name -notin 'bin', 'artifacts', '.git'
        $files = @(Get-ChildItem -LiteralPath $root -File) + @($folders | Get-ChildItem -File -Recurse) |
            Where-Object Extension -in '.ps1', '.psm1', '.psd1'

        $long = $files |
            Select-String '^.{121}' |
            ForEach-Object { "$([IO.Path]::GetRelativePath($root, $_.Path)):$($_.LineNumber)" }

        $files.Name | Should -Contain 'Layout.Tests.ps1'
        $long -join ', ' | Should -BeNullOrEmpty
    }
}
