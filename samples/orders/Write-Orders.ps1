# Simulates two days of a web shop's orders. On the second, a card is declined far more often.
function Write-Day([string] $Name, [double] $Declines, [int] $Seed) {
    $random = [Random]::new($Seed)
    $rows = foreach ($order in 1..400) {
        $steps = @('browse')
        while ($random.NextDouble() -lt 0.4) { $steps += 'browse' }
        if ($random.NextDouble() -lt 0.7) {
            $steps += 'cart', 'pay'
            $risk = $Declines
            while ($steps[-1] -eq 'pay' -and $random.NextDouble() -lt $risk) {
                $steps += 'declined'
                $steps += $random.NextDouble() -lt 0.7 ? 'pay' : 'abandon'
                $risk = 0.6
            }
            if ($steps[-1] -eq 'pay') { $steps += 'paid', 'ship' }
        }
        $steps | ForEach-Object { "$order,$_" }
    }
    Set-Content "$PSScriptRoot/$Name.csv" (@('order,event') + $rows)
}

Write-Day monday -Declines 0.08 -Seed 1
Write-Day tuesday -Declines 0.3 -Seed 2
