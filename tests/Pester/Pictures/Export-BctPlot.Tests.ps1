Describe 'Export-BctPlot' {
    BeforeAll {
        $tree = 'aab' * 100 | Get-BctMapTree
        $marked = & "$PSScriptRoot/../Module/Get-Specimen.ps1" -Mark "<script>&`"`e"
    }

    It 'draws every kind of result as SVG, with markup as text' {
        foreach ($kind in $marked.Keys | Where-Object { $_ -notin 'Dataset', 'ChangePoint' }) {
            $svg = [xml]($marked[$kind] | Export-BctPlot "$TestDrive/$kind.svg" -PassThru | Get-Content -Raw)
            $scripts = $svg.GetElementsByTagName('script')
            $svg.DocumentElement.LocalName, $scripts.Count | Should -Be 'svg', 0 -Because $kind
        }
        $ofTree = [xml](Get-Content "$TestDrive/Tree.svg" -Raw)
        $ofTree.DocumentElement.InnerText | Should -Match 'name<script>&"\\u001b'
    }

    It 'escapes the name of a file' {
        Set-Content "$TestDrive/r&amp;d.txt" ('aab' * 100)
        Get-Item "$TestDrive/r&amp;d.txt" | Export-BctPlot "$TestDrive/file.svg"
        ([xml](Get-Content "$TestDrive/file.svg" -Raw)).DocumentElement.InnerText | Should -Match 'r&amp;d\.txt'
    }

    It 'fits data with the model parameters, and refuses them for a result' {
        'aab' | Export-BctPlot "$TestDrive/short.svg" -PadStart
        "$TestDrive/short.svg" | Should -Exist
        { $tree | Export-BctPlot "$TestDrive/short.svg" -Depth 2 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }

    It 'heeds -WhatIf and -NoClobber' {
        Set-Content "$TestDrive/old.svg" 'old'
        $tree | Export-BctPlot "$TestDrive/old.svg" -WhatIf
        { $tree | Export-BctPlot "$TestDrive/old.svg" -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
        Get-Content "$TestDrive/old.svg" | Should -Be 'old'
    }

    It 'refuses another format, and a result that has lost its type' {
        { $tree | Export-BctPlot "$TestDrive/tree.png" } | Should -Throw '*.svg*' -ErrorId 'UnsupportedFormat,*'
        { $tree | Select-Object Name | Export-BctPlot "$TestDrive/tree.svg" } |
            Should -Throw '*Select-Object*' -ErrorId 'UnsupportedInput,*'
    }

    It 'calls the information storage by its name' {
        Get-BctDataset Ternary | Measure-BctEntropy -Method Storage -Seed 1 | Export-BctPlot "$TestDrive/storage.svg"

        Get-Content "$TestDrive/storage.svg" -Raw | Should -BeLike '*Ternary: information storage*'
    }
}
