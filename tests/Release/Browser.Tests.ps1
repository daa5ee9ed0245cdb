# Lays out the report and every kind of picture in headless Chromium, found on the path or named in BCT_BROWSER.
BeforeDiscovery {
    $pictures = (& "$PSScriptRoot/../../samples/gallery.ps1" -List)
}

BeforeAll {
    $programs = 'chromium', 'chromium-browser', 'google-chrome', 'chrome', 'msedge'
    $browser = $env:BCT_BROWSER ?? (Get-Command $programs -ErrorAction Ignore | Select-Object -First 1).Source
    if (-not $browser) { throw 'Install Chromium, or name it in BCT_BROWSER.' }
    & "$PSScriptRoot/../../samples/gallery.ps1" -Path $TestDrive

    function Get-Layout([string] $Html, [int] $Width = 1100, [switch] $Dark) {
        # The page's own policy would block the checking script, and would hide a fetch from it.
        $page = Join-Path $TestDrive page.html
        $unguarded = $Html -replace '<meta http-equiv="Content-Security-Policy"[^>]*>'
        Set-Content $page "$unguarded<script>$(Get-Content "$PSScriptRoot/layout.js" -Raw)</script>"
        $flags = @(
            '--headless', '--disable-gpu', '--disable-quic', '--no-first-run'
            '--disable-background-networking', '--disable-component-update', '--disable-sync'
            "--user-data-dir=$TestDrive/profile", "--window-size=$Width,900", '--dump-dom'
        )
        if ($Dark) { $flags += '--blink-settings=preferredColorScheme=0' }
        if ($IsLinux -and (id -u) -eq 0) { $flags += '--no-sandbox' }
        $dom = & $browser @flags ([uri]::new($page).AbsoluteUri) 2>$null | Out-String
        $result = [regex]::Match($dom, '(?s)<pre id="result">(.*?)</pre>').Groups[1].Value
        [Net.WebUtility]::HtmlDecode($result) | ConvertFrom-Json
    }
}

Describe 'The report' {
    It '<name> has no overlap, clipping or fetch, with all its parts open' -ForEach @(
        @{ name = 'report'; pictureCount = 3 }
        @{ name = 'report-series'; pictureCount = 4 }
        @{ name = 'report-drift'; pictureCount = 3 }
        @{ name = 'report-events'; pictureCount = 3 }
        @{ name = 'report-cases'; pictureCount = 4 }
    ) {
        $open = (Get-Content "$TestDrive/$name.html" -Raw) -replace '<details', '<details open'
        foreach ($width in 1100, 500) {
            $layout = Get-Layout $open $width
            $layout.faults | Should -BeNullOrEmpty
            $layout.pictures | Should -Be $pictureCount
            $layout.text | Should -Match 'The best tree has'
        }
    }

    It 'is light on dark for a reader who prefers that, in its pictures too' {
        $open = (Get-Content "$TestDrive/report-series.html" -Raw) -replace '<details', '<details open'
        (Get-Layout $open).inks | Sort-Object | Should -Be 'rgb(34, 34, 34)', 'rgb(89, 89, 89)'
        (Get-Layout $open -Dark).inks | Sort-Object | Should -Be 'rgb(171, 171, 171)', 'rgb(232, 232, 232)'
    }

    It 'shows markup in symbols and names as text' {
        $tag = '<img src=x><script>1</script>'
        $marked = '<b>', $tag, 'a&b', '<b>' * 200 | ConvertTo-BctSequence -Name "</title>$tag"
        $marked | Export-BctReport "$TestDrive/markup.html" -Depth 2
        $layout = Get-Layout (Get-Content "$TestDrive/markup.html" -Raw)
        $layout.faults | Should -BeNullOrEmpty
        $layout.text | Should -BeLike "*</title>$tag*"
    }
}

Describe 'A picture' {
    It '<_> has no overlapping or clipped text' -ForEach $pictures {
        $svg = (Get-Content "$TestDrive/$_.svg" -Raw) -replace '^<\?xml[^>]*>'
        $layout = Get-Layout "<!DOCTYPE html><meta charset='utf-8'><body>$svg"
        $layout.pictures | Should -Be 1
        $layout.faults | Should -BeNullOrEmpty
    }

    It 'with faults is caught' {
        $texts = '<text x="0" y="15">one long text</text><text x="5" y="15">two</text>'
        $layout = Get-Layout "<body><svg width=`"60`" height=`"30`">$texts</svg>"
        $layout.faults | Should -Be 'clipped: one long text', 'overlap: one long text and two'
    }
}
