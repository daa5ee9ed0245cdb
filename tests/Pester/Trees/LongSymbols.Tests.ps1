Describe 'A tree of long symbols that differ only in their middle' {
    BeforeAll {
        $ErrorActionPreference = 'Stop'
        $opened, $closed = 'opened', 'closed' | ForEach-Object {
            "INFO The connection to the order store was $_ by the worker that holds the lease"
        }
        $cycle = $opened, $opened, $closed, $closed
        $tree = Get-BctMapTree -InputObject ($cycle * 100) -Depth 2
    }

    It 'shows the word that tells each branch from its sibling' {
        $branches = ($tree | Format-BctTree) -split '\r?\n' -match '─' -replace '"\s+\d+\s.*'

        $words = $branches -replace '.*(opened|closed).*', '$1'

        $words | Should -Be 'closed', 'closed', 'opened', 'opened', 'closed', 'opened'
    }

    It 'shows it in a picture too' {
        $tree | Export-BctPlot "$TestDrive/tree.svg"

        $labels = ([xml](Get-Content "$TestDrive/tree.svg" -Raw)).GetElementsByTagName('text').InnerText -like '… "*'

        $labels -replace '.*(opened|closed).*', '$1' | Should -Be 'closed', 'opened', 'closed', 'opened'
    }

    It 'shows it in a picture of the next symbol' {
        Get-BctPrediction -InputObject ($cycle * 100) -Depth 2 | Export-BctPlot "$TestDrive/next.svg"

        $labels = ([xml](Get-Content "$TestDrive/next.svg" -Raw)).GetElementsByTagName('text').InnerText

        $labels -match 'opened|closed' | Should -HaveCount 2
    }
}
