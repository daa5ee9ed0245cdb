# Every powershell block of the manual runs, those of one page in one scope and a folder that has only the samples.
Describe 'The examples' {
    BeforeDiscovery {
        $root = (Get-Module Bct).ModuleBase
        $files = @(
            'README.md'
            'docs/*.md'
            'docs/guides/*.md'
            'docs/cmdlets/*-Bct*.md'
        ) | ForEach-Object { Get-Item "$root/$_" -ErrorAction Stop }
        $pages = foreach ($file in $files) {
            $blocks = [regex]::Matches((Get-Content $file -Raw), '(?ms)^```powershell\r?\n(.*?)^```') |
                ForEach-Object { $_.Groups[1].Value }
            if ($blocks -or $file.Directory.Name -ne 'docs') { @{ Page = $file.Name; Blocks = @($blocks) } }
        }
    }

    It 'of <Page> run' -ForEach $pages {
        $Blocks | Should -Not -BeNullOrEmpty

        # A runspace of its own, as at a prompt. The path to the module in a page is that from the clone.
        $manifest = (Get-Module Bct).Path
        $shell = [powershell]::Create()
        try {
            $modules = @($manifest) + ($Blocks -match 'Invoke-Pester' ? (Get-Module Pester).Path : @())
            $folder = New-Item "$TestDrive/$(New-Guid)" -ItemType Directory -ErrorAction Stop
            Copy-Item "$(Split-Path $manifest)/samples" $folder -Recurse
            $prepare = 'Import-Module $args[0]; Set-Location $args[1]'
            $null = $shell.AddScript($prepare).AddArgument($modules).AddArgument($folder.FullName).Invoke()
            foreach ($block in $Blocks) {
                $shell.Commands.Clear()
                $null = $shell.AddScript($block.Replace('./Bct.psd1', "'$manifest'")).AddCommand('Out-String')
                if ($block -match 'exit code 1') {
                    $said = try { $shell.Invoke() } catch { $_.Exception.GetBaseException().Message }
                    $said | Should -Match 'failed its check'
                    (Get-Content "$(Split-Path $manifest)/README.md") -join ' ' | Should -Match ([regex]::Escape($said))
                    continue
                }
                $null = $shell.Invoke()
                $shell.Streams.Error | Should -BeNullOrEmpty
            }
        }
        finally { $shell.Dispose() }
    }

    It 'of <Page> are what Get-Help shows' -ForEach ($pages | Where-Object Page -like '*-Bct*') {
        $help = Get-Help ($Page -replace '\.md$')
        $help.examples.example.code -replace '\r' | Should -Be ($Blocks -replace '\r').Trim()
    }
}
