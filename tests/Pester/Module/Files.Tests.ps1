Describe 'Files of each trade, at the prompt' {
    It 'takes a resolved path as a file' {
        Set-Content "$TestDrive/a.txt" ('aab' * 100)
        (Resolve-Path "$TestDrive/a.txt" | Get-BctMapTree).LeafCount | Should -Be 3
    }

    It 'checks a raw log against the templates of a saved baseline' {
        $write = {
            param($Name, $Users, $Last)
            1..200 | ForEach-Object {
                "Mar  1 09:00:00 $Name app[$_]: session began as $($Users[$_ % $Users.Count]) on port $_"
                "Mar  1 09:00:01 $Name app[$_]: $Last after $_ ms"
            } | Set-Content "$TestDrive/$Name.log"
        }
        & $write today ('ann', 'bob', 'cy') 'session ended'
        & $write same @('eve') 'session ended'
        & $write broken @('eve') 'disk failed'
        New-BctModel "$TestDrive/today.log" -Depth 2 | Export-BctModel "$TestDrive/log.bct"

        Test-BctSequence "$TestDrive/same.log" -Baseline "$TestDrive/log.bct" | Should -BeTrue
        Import-BctSequence "$TestDrive/same.log" | Test-BctSequence -Baseline "$TestDrive/log.bct" | Should -BeTrue
        $broken = Test-BctSequence "$TestDrive/broken.log" -Baseline "$TestDrive/log.bct" -Detailed
        $broken.Reasons -join ' ' | Should -Match 'disk failed'
    }

    It 'reads later paths as the baseline was read' {
        Set-Content "$TestDrive/paths.csv" 'path,n', 'ad > buy,30', 'web,20'
        $model = Import-BctSequence "$TestDrive/paths.csv" -Separator '>' -Weight n | New-BctModel

        (Measure-BctPrediction "$TestDrive/paths.csv" -Model $model).TestSize | Should -Be 130
    }

    It 'takes dotted paths, script blocks and several properties' {
        $events = 'a1', 'b2', 'a3' |
            ForEach-Object { [pscustomobject]@{ user = @{ id = $_[0] }; step = $_[1]; 'x.y' = 'z' } }

        ($events | ConvertTo-BctSequence step, x.y -GroupBy user.id)[0].GetSymbols() | Should -Be '1+z', '3+z'
        $computed = $events | ConvertTo-BctSequence { "s$($_.step)" } -SortBy { -"$($_.step)" }
        $computed.GetSymbols() | Should -Be 's3', 's2', 's1'
        ('a>b', 'b' | ConvertTo-BctSequence -Separator '>').RunCount | Should -Be 2
        { $events | ConvertTo-BctSequence user.name -ErrorAction Stop } | Should -Throw '*no property*'
    }

    It 'sorts by <_>' -ForEach 'timespan', 'dateonly', 'datetimeoffset' {
        $type = $_
        $rows = foreach ($n in 3, 1, 4, 2) {
            $day = ([datetime]'2024-01-05').AddDays(9 * $n)
            $times = @{
                timespan       = [timespan]::FromHours(7 * $n)
                dateonly       = [dateonly]::FromDateTime($day)
                datetimeoffset = [datetimeoffset]$day
            }
            [pscustomobject]@{ t = $times[$type]; v = $n }
        }

        ($rows | ConvertTo-BctSequence v -SortBy t).GetSymbols() | Should -Be 1, 2, 3, 4
    }

    It 'bins dates and durations' {
        $day = [datetime]'2024-03-01'
        $dates = $day.AddHours(1), $day.AddHours(3.5)
        $durations = $dates | ForEach-Object { $_ - $day }

        $hourly = $dates | ConvertTo-BctSequence -BinWidth (New-TimeSpan -Hours 1) -Start $day -End '2024-03-01 05:00'
        $hourly.GetSymbols() | Should -Be 0, 1, 0, 1, 0
        ($durations | ConvertTo-BctSequence -BinWidth 3600).GetSymbols() | Should -Be 0, 1, 0, 1
    }
}
