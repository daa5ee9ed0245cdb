Describe 'Objects that cross between processes' {
    BeforeDiscovery {
        $kinds = @(
            'Sequence', 'Series', 'Lattice', 'Model', 'ArModel'
            'Tree', 'ArTree', 'Chain', 'ArChain', 'SelectedTree', 'GroupTree'
        )
    }

    BeforeAll {
        $manifest = (Get-Module Bct).Path
        $specimens = & "$PSScriptRoot/Get-Specimen.ps1"

        # Results that need the whole of an object, as text.
        $use = {
            param([string] $Kind, [object] $Object)
            $results = switch -Wildcard ($Kind) {
                Lattice { $Object | Select-BctNeighborhood -Radius 1 }
                Se[qr]* { $Object | Get-BctOrder -Depth 2 }
                default {
                    $Object | Get-BctContext
                    $Object | New-BctSequence -Length 50 -Seed 1 | Get-BctOrder -Depth 0
                }
            }
            $results | ConvertTo-Json -Compress
        }

        $specimens | Export-Clixml "$TestDrive/specimens.xml"
        $stored = Import-Clixml "$TestDrive/specimens.xml"

        # The job reads the objects before it imports the module, so they stay deserialised there.
        $job = Start-Job -ArgumentList $manifest, "$TestDrive/specimens.xml", "$use", $PSScriptRoot {
            param([string] $Manifest, [string] $Path, [string] $Use, [string] $Folder)
            $early = Import-Clixml $Path
            Import-Module $Manifest
            $used = @{}
            foreach ($kind in $early.Keys | Where-Object { $early[$_].BctBytes }) {
                $used[$kind] = & ([scriptblock]::Create($Use)) $kind $early[$kind]
            }
            @{
                Made      = & "$Folder/Get-Specimen.ps1"
                Used      = $used
                Shown     = $early.Values | ForEach-Object { $_ | Out-String -Width 200 }
                EarlyType = $early.Model.PSTypeNames[0]
                Baseline  = ($early.Sequence | Test-BctSequence -Baseline $early.Model -Detailed).LogBayesFactor
                Loss      = ($early.Sequence | Measure-BctPrediction -Model $early.Model).LogLoss
                Updated   = ('ab' | Update-BctModel -Model $early.Model -PassThru).Observations
                Lost      = $(try { 'ab' | Update-BctModel -Model $early.Model } catch { $_.FullyQualifiedErrorId })
            }
        } | Receive-Job -Wait -AutoRemoveJob
    }

    Context '<_>' -ForEach $kinds {
        BeforeAll {
            $kind = $_
            $expected = & $use $kind $specimens[$kind]
        }

        It 'comes back whole from Export-Clixml' {
            $stored[$kind].GetType() | Should -Be $specimens[$kind].GetType()
            $stored[$kind] | ConvertTo-Json | Should -Be ($specimens[$kind] | ConvertTo-Json)
            & $use $kind $stored[$kind] | Should -Be $expected
        }

        It 'comes back whole from Start-Job' {
            $job.Made[$kind].GetType() | Should -Be $specimens[$kind].GetType()
            & $use $kind $job.Made[$kind] | Should -Be $expected
        }

        It 'is usable when it arrived before the module was imported' {
            $job.Used[$kind] | Should -Be $expected
        }
    }

    It 'takes a model that arrived early as -Baseline and -Model' {
        $job.EarlyType | Should -BeLike 'Deserialized.*'
        $check = $specimens.Sequence | Test-BctSequence -Baseline $specimens.Model -Detailed
        $job.Baseline | Should -Be $check.LogBayesFactor
        $job.Loss | Should -Be ($specimens.Sequence | Measure-BctPrediction -Model $specimens.Model).LogLoss
        $job.Updated | Should -Be ($specimens.Model.Observations + 2)
        $job.Lost | Should -BeLike 'PassThruRequired,*'
    }

    It 'shows a deserialised result as it shows the original' {
        $colour = '\e\[[\d;]*m'
        $originals = $specimens.Values | ForEach-Object { $_ | Out-String -Width 200 }
        $job.Shown -replace $colour | Should -Be ($originals -replace $colour)
    }

    It 'reads one model from parallel runspaces' {
        $ask = {
            param([object] $Model)
            ($Model | Get-BctMapTree -Top 20).LogPosterior
            ($Model | Get-BctOrder).Probability
            ($Model | Invoke-BctSampler -Count 50 -Seed 1).LogPosterior
            ($Model | Get-BctPrediction -Steps 3).Probability
            ('012' * 100 | Measure-BctPrediction -Model $Model).LogLoss
        }
        $shared, $alone = 1, 2 | ForEach-Object { Get-BctDataset Ternary | New-BctModel }
        $question = "$ask"
        $answers = 1..6 | ForEach-Object -ThrottleLimit 6 -Parallel {
            Import-Module $using:manifest
            "$(& ([scriptblock]::Create($using:question)) $using:shared)"
        }
        $answers | Should -Be (@("$(& $ask $alone)") * 6)
    }
}
