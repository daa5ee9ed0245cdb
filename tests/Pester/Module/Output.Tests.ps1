Describe 'The rules for output' {
    BeforeDiscovery {
        $marked = & "$PSScriptRoot/Get-Specimen.ps1" -Mark "`e[31m`a$([char]0x9b)"
        $long = & "$PSScriptRoot/Get-Specimen.ps1" -Mark ('-long' * 20)
        $cases = $marked.Keys | ForEach-Object { @{ Kind = $_; Result = $marked[$_]; LongNamed = $long[$_] } }
    }

    It 'has a specimen of every type that a cmdlet declares' -ForEach @{
        Types = $marked.Values | ForEach-Object GetType
    } {
        $declared = (Get-Command -Module Bct).OutputType.Type | Where-Object { $_.Namespace -like 'Bct*' }
        $declared | Where-Object { $_ -notin $Types } | Should -BeNullOrEmpty
    }

    Context '<Kind>' -ForEach $cases {
        It 'has a Name, and cannot be taken for a collection' {
            $Result.Name | Should -Not -BeNullOrEmpty
            $Result.PSObject.Properties.Name -match '^(Count|Length)$' | Should -BeNullOrEmpty
            $Result -is [Collections.IEnumerable] | Should -BeFalse
        }

        It 'exports as CSV with no type name, and as JSON with no -Depth' {
            ($Result | ConvertTo-Csv)[1] | Should -Not -Match 'System\.|Bct\.'
            $back = $Result | ConvertTo-Json -WarningAction Stop | ConvertFrom-Json
            $back.PSObject.Properties.Name | Should -Contain 'Name'
        }

        It 'shows no control character' {
            $shown = ($Result | Out-String) + ($Result | Format-List | Out-String) + "$Result"
            $shown | Should -Not -Match '\e\[31m|[\a\x9b]'
        }

        It 'has a view that works, and cuts no number at 80 columns' {
            Get-FormatData $Result.GetType().FullName | Should -Not -BeNullOrEmpty
            $Result | Out-String | Should -Not -BeNullOrEmpty
            $view = (Get-FormatData $Result.PSTypeNames[0]).FormatViewDefinition[0].Control
            $isTable = $view -is [Management.Automation.TableControl]
            $shown = $isTable ? ($LongNamed | Format-Table -DisplayError) : ($LongNamed | Format-List -DisplayError)
            $shown | Out-String -Width 80 | Should -Not -Match '#ERR| …[-\d]'
        }
    }
}
