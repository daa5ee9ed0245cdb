Describe 'Import-BctModel' {
    BeforeAll {
        1..40 | ConvertTo-BctSequence -Threshold 20 | New-BctModel -Depth 2 -PadStart | Export-BctModel "$TestDrive/a.bct"
        Get-BctDataset Regimes | New-BctArModel -Order 2 -Threshold 0 | Export-BctModel "$TestDrive/b.bct"
    }

    It 'loads both kinds, with their settings' {
        $symbols, $values = Import-BctModel "$TestDrive/?.bct"
        $symbols.PadStart, $symbols.Discretization, $values.Order | Should -Be $true, '-Threshold 20', 2
    }

    It 'names a truncated file and goes on' {
        [IO.File]::WriteAllBytes("$TestDrive/cut.bct", [IO.File]::ReadAllBytes("$TestDrive/a.bct")[0..30])
        (Import-BctModel "$TestDrive/cut.bct", "$TestDrive/b.bct" -ErrorVariable failed -ErrorAction SilentlyContinue).Name | Should -Be 'Regimes'
        "$failed" | Should -BeLike '*cut.bct*'
        $failed.CategoryInfo.Category | Should -Be 'InvalidData'
    }
}
