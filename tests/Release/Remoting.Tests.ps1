# The guide's recipe for other machines, against an sshd on loopback that has keys of its own.
Describe 'Invoke-Command over SSH' {
    BeforeAll {
        $root = (Get-Module Bct).ModuleBase
        $guide = Get-Content "$root/docs/guides/several-machines.md" -Raw
        $recipe = [regex]::Match($guide, '(?ms)^```text\r?\n(\$model = Invoke-Command.*?)^```').Groups[1].Value

        foreach ($key in 'host', 'user') { ssh-keygen -q -t ed25519 -N '' -f "$TestDrive/$key" }
        $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0)
        $listener.Start()
        $port = $listener.LocalEndpoint.Port
        $listener.Stop()
        $null = New-Item "$TestDrive/modules" -ItemType Directory
        $null = New-Item "$TestDrive/modules/Bct" -ItemType SymbolicLink -Target $root
        Set-Content "$TestDrive/known" "[127.0.0.1]:$port $(Get-Content "$TestDrive/host.pub")"
        Set-Content "$TestDrive/sshd_config" @"
ListenAddress 127.0.0.1:$port
HostKey $TestDrive/host
AuthorizedKeysFile $TestDrive/user.pub
PidFile none
StrictModes no
PasswordAuthentication no
SetEnv PSModulePath=$TestDrive/modules
Subsystem powershell $([Environment]::ProcessPath) $PSHOME/pwsh.dll -sshs -NoLogo -NoProfile
"@
        $arguments = '-D', '-f', "$TestDrive/sshd_config", '-E', "$TestDrive/sshd.log"
        $server = Start-Process /usr/sbin/sshd $arguments -PassThru
        foreach ($try in 1..100) {
            if ((Get-Content "$TestDrive/sshd.log" -ErrorAction Ignore) -match 'listening') { break }
            Start-Sleep -Milliseconds 100
        }

        # Both of the recipe's machines are that server.
        $PSDefaultParameterValues = @{
            'Invoke-Command:Port'        = $port
            'Invoke-Command:KeyFilePath' = "$TestDrive/user"
            'Invoke-Command:Options'     = @{
                UserKnownHostsFile = "$TestDrive/known"
                BatchMode          = 'yes'
                IdentitiesOnly     = 'yes'
            }
        }
        $recipe = $recipe.Replace('node1, node2', '127.0.0.1, 127.0.0.1')
        $recipe = $recipe.Replace('/data/shard.txt', "'$TestDrive/shard.txt'")
        $recipe | Should -Match '-HostName 127\.0\.0\.1, 127\.0\.0\.1 -'
        $visits = 1..300 | ForEach-Object { "open $('edit save ' * ($_ % 4))$($_ % 7 ? 'close' : 'crash')" }
        Set-Content "$TestDrive/shard.txt" $visits
    }

    AfterAll { $server | Stop-Process }

    It 'merges <Kind> as if they were fitted here' -ForEach @(
        @{
            Kind = 'plain models'
            Fit = 'Import-BctSequence $Path -Format Tokens | New-BctModel -Depth 8'
            Tuned = $false
        }
        @{
            Kind = 'tuned models'
            Fit = 'Import-BctSequence $Path -Format Tokens | New-BctModel -Depth 3 -Tune'
            Tuned = $true
        }
        @{ Kind = 'models of cases'; Fit = 'Import-BctSequence $Path -Wide -AsCases | New-BctModel'; Tuned = $true }
    ) {
        $opening = 'param([string] $Module, [string] $Path) if ($Module) { Import-Module $Module }'
        $fit = [scriptblock]::Create("$opening; $Fit")
        $expected = 1, 2 | ForEach-Object { & $fit '' "$TestDrive/shard.txt" } | Merge-BctModel

        . ([scriptblock]::Create($recipe))

        $model.LogEvidence | Should -Be $expected.LogEvidence
        $model.Observations | Should -Be $expected.Observations
        $model.Tuned, $model.AsCases | Should -Be $Tuned, ($Kind -match 'cases')
    }
}
