Describe 'Update-BctModel' {
    BeforeEach {
        $model = 'abaab' * 20 | New-BctModel -Depth 3
    }

    It 'changes the model in place and writes nothing' {
        $before = $model | Get-BctMapTree
        'bbabb' | Update-BctModel -Model $model | Should -BeNullOrEmpty
        $model.Observations, $before.Observations | Should -Be 102, 97
    }

    It 'takes a lone missing value for a gap' {
        $null | Update-BctModel -Model $model
        'bbabb' | Update-BctModel -Model $model
        $model.Observations | Should -Be (97 + 2)
    }

    It 'starts a run with -NewRun, and writes the model once with -PassThru' {
        $runs = 1, 2 | ForEach-Object { 'abbab' * 10 | ConvertTo-BctSequence }
        ($runs | Update-BctModel -Model $model -NewRun -PassThru).Observations | Should -Be (97 + 47 + 47)
    }

    It 'leaves the model as it was after an unknown symbol' {
        { 'abz' | Update-BctModel -Model $model -ErrorAction Stop } | Should -Throw "*'z'*" -ErrorId 'UnknownSymbol,*'
        $model.Observations | Should -Be 97
    }

    It 'discretises new numbers as the first were' {
        $binned = 1..40 | ConvertTo-BctSequence -Threshold 20 | New-BctModel -Depth 0
        0.5, 99.5, 21 | Update-BctModel -Model $binned
        ($binned | Get-BctContext).Counts | Should -Be 21, 22
    }

    It 'updates an autoregressive model' {
        $regimes = Get-BctDataset Regimes | New-BctArModel -Order 2 -Threshold 0
        (0.1, -0.2 | Update-BctModel -Model $regimes -PassThru).Observations | Should -Be 992
    }

    It 'does not lose the update of a saved model' {
        $model | Export-BctModel "$TestDrive/model.bct"
        { 'ab' | Update-BctModel -Model "$TestDrive/model.bct" } | Should -Throw -ErrorId 'PassThruRequired,*'
        ('ab' | Update-BctModel -Model "$TestDrive/model.bct" -PassThru).Observations | Should -Be 99
    }

    It 'says what -Model takes' {
        $tree = $model | Get-BctMapTree
        { 'ab' | Update-BctModel -Model $tree } | Should -Throw '*New-BctModel*not a Tree*' -ErrorId 'BadModel,*'
    }
}
