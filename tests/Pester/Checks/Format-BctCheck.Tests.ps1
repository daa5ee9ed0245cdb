Describe 'Format-BctCheck' {
    BeforeAll {
        $name = "x|<b>*y*[z](www.a.b), 5%: `e[31m`n::error::"
        $baseline = 'abc' * 300 | New-BctModel -Depth 2
        $good = 'abc' * 100 | Test-BctSequence -Baseline $baseline -Detailed
        $data = 'a', 'b', $name * 50 | ConvertTo-BctSequence -Name $name
        $bad = $data | Test-BctSequence -Baseline $baseline -Detailed
        $anomaly = $data | Find-BctAnomaly -Baseline $baseline -Top 1
    }

    It 'writes a test case for each result, with the text as it was' {
        $xml = [xml]($good, $bad, $anomaly | Format-BctCheck -As JUnit)
        $xml.testsuites.testsuite.tests, $xml.testsuites.testsuite.failures | Should -Be 3, 2
        $xml.SelectNodes('//testcase')[1].name | Should -Be 'x|<b>*y*[z](www.a.b), 5%: \u001b[31m\u000a::error::'
        $xml.SelectNodes('//failure')[0].InnerText | Should -Match 'never occurs in the baseline'
    }

    It 'writes one workflow command a result, escaped' {
        $lines = ($good, $bad, $anomaly | Format-BctCheck -As GitHub) -split "`n"
        $lines -replace ' .*' | Should -Be '::notice', '::error', '::warning'
        ($lines[1] -split '::')[1] | Should -BeLike '*%2C 5%25%3A *%3A%3Aerror%3A%3A'
    }

    It 'writes Markdown in which no text of the data is markup' {
        $html = ($good, $bad, $anomaly | Format-BctCheck | ConvertFrom-Markdown).Html
        $html | Should -Match 'Checks: 1 passed, 1 failed'
        $html | Should -Not -Match '<b>|<em>|<a '
        $html | Should -Match '<td>x\|&lt;b&gt;\*y\*\[z\]\(www\.a\.b\)'
    }

    It 'gives an empty report when nothing was found' {
        ([xml](@() | Format-BctCheck -As JUnit)).testsuites.tests | Should -Be 0
        @() | Format-BctCheck -As GitHub | Should -BeNullOrEmpty
    }

    It 'says that a bare verdict needs -Detailed' {
        { $false | Format-BctCheck } | Should -Throw '*-Detailed*' -ErrorId 'UnsupportedInput,*'
    }
}
