Describe 'Export-BctReport' {
    BeforeAll {
        $text = 'aab' * 100

        function Get-Words([object] $Data, [hashtable] $More = @{}) {
            $html = $Data |
                Export-BctReport "$TestDrive/words.html" @More -PassThru -WarningAction Ignore |
                Get-Content -Raw
            [Net.WebUtility]::HtmlDecode(($html -replace '(?s)<style>.*</style>' -replace '<[^>]*>'))
        }

        function Get-Order([string] $Day) {
            Import-BctSequence "$PSScriptRoot/../../../samples/orders/$Day.csv" -Column event -GroupBy order -AsCases
        }
    }

    It 'tells contexts as sentences in time order, the greatest gain first' {
        $words = Get-Words ('up', 'mid', 'down', 'mid' * 100 | ConvertTo-BctSequence) @{ Depth = 2 }
        $first = 'After mid, (up|down) follows 50% of the time; overall, 25%. Seen 199 times'
        $words | Should -Match "$first.*After up, then mid, "
        $words | Should -Match 'After up, then mid, down follows 100% of the time; after mid alone, 50%. Seen 100 times'
    }

    It 'checks the estimate on held-out symbols' {
        $data = Get-BctDataset Service
        $loss = ($data | Measure-BctPrediction -Tune -Unit Bits).LogLoss.ToString('g3', [cultureinfo]::InvariantCulture)
        Get-Words $data | Should -Match "Strongly patterned.*Tested on the second half, the model paid $loss bits"
    }

    It 'finds nothing in noise of <_> symbols' -ForEach 2, 60 {
        $symbols, $random = $_, [Random]::new(1)
        $words = Get-Words (1..3000 | ForEach-Object { "s$($random.Next($symbols))" } | ConvertTo-BctSequence)
        $words | Should -Match 'No clear pattern.*No context changes what comes next'
    }

    It 'reports on a model with no data, and on a few symbols' {
        Get-Words ($text | New-BctModel -Depth 2) | Should -Match 'Learning as it went, the model paid'
        Get-Words 'abaab' @{ Depth = 1 } | Should -Match '5 symbols of 2 kinds'
        Get-Words ('a' * 50) | Should -Match 'Certain: there is only one symbol'
    }

    It 'draws the flow of cases, and calls no large tree readable' {
        $words = Get-Words (Get-Order monday)
        $words | Should -Match '400 cases.*At the start of a case, browse comes first 100%.*The main paths.*start400'
        Get-Words (Get-BctDataset Service) | Should -Not -Match 'as it stands'
    }

    It 'leads with what changed, before and now' {
        $words = Get-Words (Get-Order tuesday) @{ Baseline = Get-Order monday | New-BctModel }
        $change = 'After pay, declined came 11% of the time before, and 38% now'
        $words | Should -Match "Failed.*What changed$change.*The data itself"
    }

    It 'escapes markup in symbols and names, and refers to no other file' {
        $sequence = '<script>', "<img src=x>`e", '<script>' * 100 | ConvertTo-BctSequence -Name '</title><u>'
        $html = $sequence | Export-BctReport "$TestDrive/marked.html" -Depth 2 -PassThru | Get-Content -Raw
        $html | Should -Match '&lt;script&gt;'
        $html | Should -Not -Match '<script|<img|<u>|<link|\e'
    }

    It 'escapes the name of a file' {
        Set-Content "$TestDrive/r&amp;d.txt" $text
        $file = Get-Item "$TestDrive/r&amp;d.txt"
        $html = $file | Export-BctReport "$TestDrive/file.html" -Depth 2 -PassThru | Get-Content -Raw
        $html | Should -Match 'r&amp;amp;d'
        $html | Should -Not -Match 'r&amp;d'
    }

    It 'gives the reasons of a failed check' {
        $baseline = 'abb' * 100 | New-BctModel -Depth 2
        $html = $text | Export-BctReport "$TestDrive/drift.html" -Baseline $baseline -PassThru | Get-Content -Raw
        $reason = ($text | Test-BctSequence -Baseline $baseline -Detailed).Reasons[0]
        [Net.WebUtility]::HtmlDecode($html) | Should -Match ([regex]::Escape($reason))
        { $text | Export-BctReport "$TestDrive/drift.html" -Alpha 0.05 } |
            Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }

    It 'heeds -WhatIf and -NoClobber' {
        Set-Content "$TestDrive/old.html" 'old'
        $text | Export-BctReport "$TestDrive/old.html" -Depth 2 -WhatIf
        { $text | Export-BctReport "$TestDrive/old.html" -Depth 2 -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
        Get-Content "$TestDrive/old.html" | Should -Be 'old'
    }
}
