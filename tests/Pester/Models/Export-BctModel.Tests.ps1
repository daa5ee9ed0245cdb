Describe 'Export-BctModel' {
    BeforeAll {
        $model = 'abaab' * 20 | New-BctModel -Depth 3
    }

    It 'writes a file that other cmdlets take for the model' {
        $file = $model | Export-BctModel "$TestDrive/saved.bct" -PassThru
        ($file | Get-BctMapTree).LogPosterior | Should -Be ($model | Get-BctMapTree).LogPosterior
    }

    It 'writes nothing with -WhatIf' {
        $model | Export-BctModel "$TestDrive/planned.bct" -WhatIf
        "$TestDrive/planned.bct" | Should -Not -Exist
    }

    It 'keeps the old file after <Id>' -ForEach @(
        @{ Id = 'FileExists'; Export = { $model | Export-BctModel $old -NoClobber } }
        @{ Id = 'SeveralModels'; Export = { $model, $model | Export-BctModel $old } }
        @{ Id = 'UnsupportedInput'; Export = { $model, (Get-BctDataset Ternary) | Export-BctModel $old } }
        @{ Id = 'NoInput'; Export = { @() | Export-BctModel $old } }
    ) {
        $old = "$TestDrive/old.bct"
        Set-Content $old 'old'
        $Export | Should -Throw -ErrorId "$Id,*"
        Get-Content $old | Should -Be 'old'
    }

    It 'refuses a path that no file can have' {
        { $model | Export-BctModel "a`0b" } | Should -Throw -ErrorId 'PathNotFound,*'
        { $model | Export-BctModel env:model } | Should -Throw -ErrorId 'NotAFile,*'
    }
}
