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
        $html | Should -Match '<td><code>x\\?\|&lt;b&gt;\*y\*\[z\]\(www\.a\.b\)'
    }

    It 'keeps mentions and backticks inside a code span' {
        $result = 'ab' * 50 | ConvertTo-BctSequence -Name '``@team #1`' | Test-BctSequence -MaxOrder 0 -Detailed

        ($result | Format-BctCheck | ConvertFrom-Markdown).Html | Should -Match '<td><code>``@team #1`</code></td>'
    }

    It 'counts an input that could not be read as an error, once' {
        $absent = "$TestDrive/absent.txt"

        [xml]$quiet = Test-BctSequence $absent -MaxOrder 0 -Detailed -ErrorAction SilentlyContinue |
            Format-BctCheck -As JUnit
        [xml]$merged = Test-BctSequence $absent -MaxOrder 0 -Detailed -ErrorAction Continue 2>&1 |
            Format-BctCheck -As JUnit
        [xml]$search = Find-BctAnomaly $absent -ErrorAction Continue 2>&1 | Format-BctCheck -As JUnit

        ($quiet, $merged, $search).testsuites.errors | Should -Be 1, 1, 1
        $quiet.SelectSingleNode('//error/..').name | Should -Be absent.txt
    }

    It 'formats copies from another process as it does the results' {
        $changes = ('ab' * 200) + ('aab' * 200) | Find-BctChangePoint -Depth 2
        $good, $bad, $anomaly, $changes | Export-Clixml "$TestDrive/results.xml"
        $copies = Import-Clixml "$TestDrive/results.xml"

        $copies[0..2] | Format-BctCheck | Should -Be ($good, $bad, $anomaly | Format-BctCheck)
        $copies[3] | Format-BctCheck -As GitHub | Should -Match "changes at $($changes.ChangePoints[0].Index)"
    }

    It 'gives an empty report when nothing was found' {
        ([xml](@() | Format-BctCheck -As JUnit)).testsuites.tests | Should -Be 0
        @() | Format-BctCheck -As GitHub | Should -BeNullOrEmpty
    }

    It 'says that a bare verdict needs -Detailed' {
        { $false | Format-BctCheck } | Should -Throw '*-Detailed*' -ErrorId 'UnsupportedInput,*'
    }
}
