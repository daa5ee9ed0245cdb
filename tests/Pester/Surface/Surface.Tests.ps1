Describe 'The public surface' {
    BeforeAll {
        # Each line with its heading, so that a difference says where it is.
        function Add-Heading([string[]] $Lines) {
            foreach ($line in $Lines) { $line.StartsWith(' ') ? "$heading $($line.Trim())" : ($heading = $line) }
        }
    }

    It 'is as <_>.txt lists it' -ForEach 'cmdlets', 'outputs', 'core' {
        $listed = Add-Heading (Get-Content "$PSScriptRoot/$_.txt")
        $built = Add-Heading (& "$PSScriptRoot/Get-Surface.ps1" $_)

        $differences = Compare-Object $listed $built -CaseSensitive |
            ForEach-Object { "$($_.SideIndicator -eq '=>' ? 'added' : 'removed'): $($_.InputObject)" }

        $advice = 'a change that is meant is recorded with tests/Pester/Surface/Update-Surface.ps1'
        $differences | Should -BeNullOrEmpty -Because $advice
    }
}
