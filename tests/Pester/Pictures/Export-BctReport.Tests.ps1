Describe 'Export-BctReport' {
    BeforeAll {
        $text = 'aab' * 100
    }

    It 'escapes markup in symbols and names, and refers to no other file' {
        $sequence = '<script>', "<img src=x>`e", '<script>' * 100 | ConvertTo-BctSequence -Name '</title><u>'
        $html = $sequence | Export-BctReport "$TestDrive/marked.html" -Depth 2 -PassThru | Get-Content -Raw
        $html | Should -Match '&lt;script&gt;'
        $html | Should -Not -Match '<script|<img|<u>|<link|\e'
    }

    It 'escapes the name of a file' {
        Set-Content "$TestDrive/r&amp;d.txt" $text
        $html = Get-Item "$TestDrive/r&amp;d.txt" | Export-BctReport "$TestDrive/file.html" -Depth 2 -PassThru | Get-Content -Raw
        $html | Should -Match 'r&amp;amp;d'
        $html | Should -Not -Match 'r&amp;d'
    }

    It 'gives the reasons of a failed check' {
        $baseline = 'abb' * 100 | New-BctModel -Depth 2
        $html = $text | Export-BctReport "$TestDrive/drift.html" -Baseline $baseline -PassThru | Get-Content -Raw
        [Net.WebUtility]::HtmlDecode($html) | Should -Match ([regex]::Escape(($text | Test-BctSequence -Baseline $baseline -Detailed).Reasons[0]))
        { $text | Export-BctReport "$TestDrive/drift.html" -Alpha 0.05 } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }

    It 'heeds -WhatIf and -NoClobber' {
        Set-Content "$TestDrive/old.html" 'old'
        $text | Export-BctReport "$TestDrive/old.html" -Depth 2 -WhatIf
        { $text | Export-BctReport "$TestDrive/old.html" -Depth 2 -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
        Get-Content "$TestDrive/old.html" | Should -Be 'old'
    }
}
