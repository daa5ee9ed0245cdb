Describe 'Merge-BctModel' {
    BeforeAll {
        $runs = ('aab' * 30), ('bcc' * 30) | ForEach-Object { $_ | ConvertTo-BctSequence }
        $shards = $runs | New-BctModel -Depth 2 -PadStart
        $whole = $runs | ConvertTo-BctSequence -Pool | New-BctModel -Depth 2 -PadStart
    }

    It 'gives the model of the pooled runs, and leaves the shards alone' {
        $merged = $shards | Merge-BctModel -Name all
        $merged.Name, "$($merged.Alphabet)", $shards[0].Observations | Should -Be 'all', 'a b c', 90
        [Math]::Abs($merged.LogEvidence - $whole.LogEvidence) | Should -BeLessThan 1e-9
    }

    It 'reads saved shards' {
        0, 1 | ForEach-Object { $shards[$_] | Export-BctModel "$TestDrive/$_.bct" }
        (Merge-BctModel "$TestDrive/*.bct").Observations | Should -Be 180
    }

    It 'writes nothing when a shard is missing' {
        { Merge-BctModel $shards[0], "$TestDrive/absent.bct" } | Should -Throw -ErrorId 'PathNotFound,*'
        { @() | Merge-BctModel -ErrorAction Stop } | Should -Throw -ErrorId 'NoInput,*'
    }

    It 'names the setting that differs' {
        $unpadded = $runs[1] | New-BctModel -Depth 2
        { $shards[0], $unpadded | Merge-BctModel } | Should -Throw '*-PadStart*' -ErrorId 'SettingsMismatch,*'
    }

    It 'saves the largest model that it makes, and refuses a larger one' {
        $model = '000000000000011' | ConvertTo-BctSequence | New-BctModel -Depth 0
        1..40 | ForEach-Object { $model = $model, $model | Merge-BctModel }

        $model | Export-BctModel "$TestDrive/vast.bct"

        (Import-BctModel "$TestDrive/vast.bct").Observations | Should -Be (15L -shl 40)
        { $model, $model | Merge-BctModel -ErrorAction Stop } | Should -Throw -ErrorId 'ModelTooLarge,*'
    }
}
