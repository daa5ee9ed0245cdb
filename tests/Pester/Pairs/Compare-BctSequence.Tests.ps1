Describe 'Compare-BctSequence' {
    BeforeAll {
        $calm = New-BctChain @{ '0' = 0.9, 0.1; '1' = 0.2, 0.8 }
        $busy = New-BctChain @{ '0' = 0.4, 0.6; '1' = 0.7, 0.3 }
        $all = @(
            $calm | New-BctSequence -Length 1500 -Seed 1 | ConvertTo-BctSequence -Name calm1
            $busy | New-BctSequence -Length 1500 -Seed 2 | ConvertTo-BctSequence -Name busy2
            $calm | New-BctSequence -Length 1500 -Seed 3 | ConvertTo-BctSequence -Name calm3
        )
        $rows = $all | Compare-BctSequence
    }

    It 'gives each ordered pair, and the nearest is of the same process' {
        $rows.Count | Should -Be 6
        ($rows | Where-Object Name -eq calm1 | Sort-Object Distance).Other | Should -Be 'calm3', 'busy2'
    }

    It 'gives models the distances of their sequences' {
        ($all | New-BctModel -Tune | Compare-BctSequence).Distance | Should -Be $rows.Distance
    }

    It 'ranks saved classes' {
        $all[0], $all[1] | ForEach-Object { $_ | New-BctModel -Depth 3 | Export-BctModel "$TestDrive/$($_.Name).bct" }
        $ranked = $all[2] | Compare-BctSequence -Reference "$TestDrive/*.bct"

        $ranked.Other | Should -Be 'calm1', 'busy2'
        $ranked[0].Posterior | Should -BeGreaterThan 0.999
    }

    It 'draws like beside like' {
        $rows | Export-BctPlot "$TestDrive/map.svg"

        $svg = Get-Content "$TestDrive/map.svg" -Raw
        $svg | Should -Match '>calm1 (\d)<.*>calm3 \d<'
        [regex]::Matches($svg, '>(calm|busy)\d \d<')[1].Value | Should -Not -Match busy
    }

    It 'needs two that can be compared' {
        { $all[0] | Compare-BctSequence -ErrorAction Stop } | Should -Throw '*needs two*'
        $unlike = 1, 2 | ForEach-Object { $all[0] | New-BctModel -Depth $_ }
        { $unlike | Compare-BctSequence -ErrorAction Stop } | Should -Throw '*-Depth*'
    }

    It 'warns of an input that no reference fits, and of no other' {
        $lambda = Get-BctDataset Lambda | New-BctModel -Depth 4
        $other = $lambda | New-BctSequence -Length 20000 -Seed 1 | New-BctModel -Depth 4
        $read = $lambda | New-BctSequence -Length 120 -Seed 2

        $null = $read | Compare-BctSequence -Reference $lambda, $other -WarningVariable ofRead 3>$null
        $null = 'AT' * 60 | Compare-BctSequence -Reference $lambda, $other -WarningVariable ofRepeat 3>$null

        $ofRead -like 'No reference fits*' | Should -BeNullOrEmpty
        $ofRepeat -like 'No reference fits*' | Should -HaveCount 1
    }

    It 'warns of an input whose symbols no reference has' {
        $references = 'aab', 'abb' | ForEach-Object { $_ * 300 | ConvertTo-BctSequence -Name $_ }

        $null = 'xyz' * 300 | Compare-BctSequence -Reference $references -WarningVariable said 3>$null

        $said -like 'No reference fits*' | Should -HaveCount 1
    }
}
