Describe 'Import-BctModel' {
    BeforeAll {
        $bins = 1..40 | ConvertTo-BctSequence -Threshold 20
        $bins | New-BctModel -Depth 2 -PadStart | Export-BctModel "$TestDrive/a.bct"
        Get-BctDataset Regimes | New-BctArModel -Order 2 -Threshold 0 | Export-BctModel "$TestDrive/b.bct"
    }

    It 'loads both kinds, with their settings' {
        $symbols, $values = Import-BctModel "$TestDrive/?.bct"
        $symbols.PadStart, $symbols.Discretization, $values.Order | Should -Be $true, '-Threshold 20', 2
    }

    It 'names a truncated file and goes on' {
        [IO.File]::WriteAllBytes("$TestDrive/cut.bct", [IO.File]::ReadAllBytes("$TestDrive/a.bct")[0..30])
        $paths = "$TestDrive/cut.bct", "$TestDrive/b.bct"
        $loaded = Import-BctModel $paths -ErrorVariable failed -ErrorAction SilentlyContinue
        $loaded.Name | Should -Be 'Regimes'
        "$failed" | Should -BeLike '*cut.bct*'
        $failed.CategoryInfo.Category | Should -Be 'InvalidData'
    }
}
