Describe 'The rules for input' {
    BeforeDiscovery {
        $commands = Get-Command -Module Bct |
            Where-Object { $_.Parameters.ContainsKey('InputObject') } |
            ForEach-Object { @{ Command = $_ } }
    }

    BeforeAll {
        $specimens = & "$PSScriptRoot/Get-Specimen.ps1"
        $small = 'abaabbbabaabbaab' * 10 | ConvertTo-BctSequence

        # The least that a cmdlet needs to run, and to do so quickly.
        function Get-Least([Management.Automation.CommandInfo] $Command) {
            $least = switch -Wildcard ($Command.Name) {
                Export-* { @{ Path = "$TestDrive/written" } }
                Update-BctModel { @{ Model = $small | New-BctModel } }
                Watch-BctSequence { @{ Baseline = $small | New-BctModel } }
                Measure-BctTree { @{ Order = 1 } }
                Invoke-BctSampler { @{ Count = 1 } }
                Get-BctPolicy { @{ Reward = { 1 } } }
                Measure-BctMarginalEffect { @{ Symbol = 'a'; History = 'a'; Versus = 'b' } }
                Measure-BctForecast { @{ TrainSize = 298 } }
                Find-BctChangePoint { @{ Count = 1 } }
                Measure-BctInfluence { @{ Target = $specimens.Sequence | ConvertTo-BctSequence -Name other } }
                Compare-BctSequence { @{ Reference = $small } }
                Test-BctSequence { @{ MaxOrder = 9 } }
                Assert-BctSequence { @{ MaxOrder = 9 } }
                default { @{} }
            }
            $least + @{ ErrorAction = 'Stop'; WarningAction = 'SilentlyContinue' }
        }

        function Get-Failure([scriptblock] $Action) { try { $null = & $Action } catch { $_ } }

        function Test-Expected([Management.Automation.ErrorRecord] $Failure) {
            -not $Failure -or $Failure.Exception -is [Management.Automation.ParameterBindingException] -or
            $Failure.Exception -is [Bct.BctException] -or $Failure.Exception.InnerException -is [Bct.BctException]
        }
    }

    It '<Command> takes each kind of result, or refuses it with an error of its own' -ForEach $commands {
        $least = Get-Least $Command
        $taken = foreach ($kind in $specimens.Keys) {
            $failure = Get-Failure { $specimens[$kind] | & $Command @least }
            if (-not (Test-Expected $failure)) { throw "${kind}: $($failure.Exception)" }
            if (-not $failure) { $kind }
        }
        $taken | Should -Not -BeNullOrEmpty
    }

    It '<Command> takes odd numbers, or refuses them with an error of its own' -ForEach $commands {
        $least = Get-Least $Command
        $candidates = @($small) + $specimens['Series', 'Model', 'GroupTree', 'CheckResult', 'Sequence']
        $isTaken = {
            $given = $_
            -not (Get-Failure { $given | & $Command @least })
        }
        $data = $candidates | Where-Object $isTaken | Select-Object -First 1
        $data | Should -Not -BeNullOrEmpty

        $numeric = $Command.Parameters.Values |
            Where-Object { $_.Name -ne 'OutBuffer' -and "$($_.ParameterType)" -match '\b(int|long|double)\b' }
        foreach ($parameter in $numeric) {
            foreach ($value in -1, 0, [double]::NaN, 1e308, $null) {
                $parameters = $least.Clone()
                $parameters[$parameter.Name] = $value
                $failure = Get-Failure { $data | & $Command @parameters }
                if (-not (Test-Expected $failure)) { throw "-$($parameter.Name) ${value}: $($failure.Exception)" }
            }
        }
    }

    It 'refuses $null among names' {
        { Get-BctMapTree -LiteralPath $null, $null } | Should -Throw -ErrorId 'ParameterArgumentValidationError,*'
        { Import-BctSequence log.csv -GroupBy case, $null } |
            Should -Throw -ErrorId 'ParameterArgumentValidationError,*'
    }

    It 'shows progress and stops: <_>' -ForEach @(
        'Get-BctDataset Ternary | Invoke-BctSampler -Method RandomWalk -BurnIn ([long]::MaxValue)'
        'Get-BctDataset Lambda | Get-BctPrediction -Steps 1000 -Count 2000000000'
    ) {
        $shell = [powershell]::Create().AddScript("Import-Module `$args[0]; $_").AddArgument((Get-Module Bct).Path)
        $running = $shell.BeginInvoke()
        while (-not $shell.Streams.Progress.Count -and -not $running.IsCompleted) { Start-Sleep -Milliseconds 20 }
        $shell.Stop()
        $shell.InvocationStateInfo.State | Should -Be 'Stopped'
        $shell.Dispose()
    }
}
