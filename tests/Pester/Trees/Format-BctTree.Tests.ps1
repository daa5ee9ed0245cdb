Describe 'Format-BctTree' {
    BeforeAll {
        $tree = 'aab' * 100 | Get-BctMapTree -Depth 2
        $marked = '<b>&"', "\]`e" * 50 | ConvertTo-BctSequence -Name '"]; <i>' | Get-BctMapTree -Depth 1
    }

    It 'draws text' {
        ($tree | Format-BctTree) -split '\r?\n' | Should -BeExactly @(
            'input: rank 1, posterior 0.5, depth 2, 3 contexts'
            'context   seen  next'
            'λ'
            '├─ a'
            '│  ├─ aa   100  a: 0.00495 b: 0.995'
            '│  └─ ab    99  a: 0.995   b: 0.005'
            '└─ b        99  a: 0.995   b: 0.005'
        )
    }

    It 'draws DOT' {
        ($tree | Format-BctTree -As Dot) -split '\r?\n' | Should -BeExactly @(
            'digraph tree {'
            '  label="input: rank 1, posterior 0.5, depth 2, 3 contexts"; ' +
                'labelloc=t; rankdir=LR; node [shape=box, style=rounded];'
            '  n0 [label="λ"];'
            '  n1 [label="a"];'
            '  n0 -> n1;'
            '  n2 [label="aa\nseen 100, a: 0.00495 b: 0.995"];'
            '  n1 -> n2;'
            '  n3 [label="ab\nseen 99, a: 0.995   b: 0.005"];'
            '  n1 -> n3;'
            '  n4 [label="b\nseen 99, a: 0.995   b: 0.005"];'
            '  n0 -> n4;'
            '}'
        )
    }

    It 'draws Mermaid' {
        ($tree | Format-BctTree -As Mermaid) -split '\r?\n' | Should -BeExactly @(
            'flowchart LR'
            '  subgraph tree ["input#58; rank 1, posterior 0#46;5, depth 2, 3 contexts"]'
            '  direction LR'
            '  n0["λ"]'
            '  n1["a"]'
            '  n0 --> n1'
            '  n2["aa<br>seen 100, a#58; 0#46;00495 b#58; 0#46;995"]'
            '  n1 --> n2'
            '  n3["ab<br>seen 99, a#58; 0#46;995   b#58; 0#46;005"]'
            '  n1 --> n3'
            '  n4["b<br>seen 99, a#58; 0#46;995   b#58; 0#46;005"]'
            '  n0 --> n4'
            '  end'
        )
    }

    It 'shows the -Top most seen contexts, and folds the rest' {
        $lines = ('aaaaaaaabaaac' * 50 | Format-BctTree -Depth 1 -Top 1) -split '\r?\n'
        $lines[3..9] -replace ' +\d+ +a:.*' | Should -Be '├─ a', '└─ (2 rarer)'
        { $tree | Format-BctTree -Top 0 -ErrorAction Stop } | Should -Throw -ErrorId 'BadTop,*'
    }

    It 'lists the commonest of many symbols first, and 30 of them unless told otherwise' {
        $wide = 1..30 | ForEach-Object { 10..49 + 49 | ForEach-Object { "e$_" } } | Get-BctMapTree -Depth 1 -Tune
        $lines = ($wide | Format-BctTree) -split '\r?\n'
        $lines[3] | Should -Match '^├─ e49 +59 '
        $lines[-1] | Should -Be '└─ (10 rarer)'
        $wide | Format-BctTree -Top 40 | Should -Not -Match 'rarer'
        $wide | Format-BctTree -As Dot | Should -Not -Match 'rarer'
    }

    It 'draws the best tree of data' {
        'aab' * 100 | Format-BctTree -Depth 2 | Should -BeExactly ($tree | Format-BctTree)
    }

    It 'keeps markup inside the labels of DOT' {
        $dot = $marked | Format-BctTree -As Dot
        $dot | Should -Match '<b>&amp;\\"'
        $dot -replace 'label="(\\.|[^"\\])*"' | Should -Not -Match '["<\\]'
    }

    It 'keeps markup out of Mermaid' {
        $mermaid = $marked | Format-BctTree -As Mermaid
        $mermaid | Should -Match '#60;b#62;#38;#34;'
        $mermaid -replace '\["([^"<\]]|<br>)*"\]' | Should -Not -Match '["<\]]'
    }

    It 'escapes control characters as <_>' -ForEach 'Text', 'Dot', 'Mermaid' {
        $drawn = $marked | Format-BctTree -As $_
        $drawn | Should -Match 'u001b'
        $drawn | Should -Not -Match '\e'
    }
}
