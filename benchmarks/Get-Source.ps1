# Simulated sources whose entropy is known. Each has a Name, its Bits a symbol, and Make, which takes a System.Random.
function Get-Bits([double[]] $Law) {
    ($Law.ForEach{ -$_ * [Math]::Log2($_) } | Measure-Object -Sum).Sum
}

@{
    Name = 'Random, with one stretch of 125 copied'
    Bits = [Math]::Log2(20) * (1 - 125 / 5000)
    Make = {
        param([Random] $Random)
        $values = [int[]]$(foreach ($t in 1..5000) { $Random.Next(20) })
        [Array]::Copy($values, 100, $values, 2500, 125)
        ConvertTo-BctSequence -InputObject $values
    }
}

@{
    Name = 'Records: 4 fixed symbols, then 2 free of 16'
    Bits = 8 / 6
    Make = {
        param([Random] $Random)
        $values = [int[]]$(foreach ($record in 1..1000) { 16, 17, 18, 19, $Random.Next(16), $Random.Next(16) })
        ConvertTo-BctSequence -InputObject $values
    }
}

# Each year one in four leaves home for good. Only the years at home hold any surprise.
@{
    Name = 'Lives of 15 years that end in a lasting state'
    Bits = (Get-Bits 0.25, 0.75) * (1 - [Math]::Pow(0.75, 15)) / 0.25 / 15
    Make = {
        param([Random] $Random)
        $values = foreach ($life in 1..500) {
            $years = [Math]::Floor([Math]::Log($Random.NextDouble()) / [Math]::Log(0.75))
            foreach ($year in 0..14) { $year -lt $years ? 'home' : 'away' }
            $null
        }
        ConvertTo-BctSequence -InputObject $values
    }
}

@{
    Name = 'A neuron that rests for 6 bins'
    Bits = (Get-Bits 0.05, 0.95) / (1 + 6 * 0.05)
    Make = {
        param([Random] $Random)
        $last = -10
        $bins = [int[]]$(foreach ($t in 1..20000) {
                if ($t - $last -gt 6 -and $Random.NextDouble() -lt 0.05) { $last = $t }
                [int]($last -eq $t)
            })
        ConvertTo-BctSequence -InputObject $bins
    }
}

# The floor of 501 to a uniform power is k with this probability, which falls as Zipf's law does.
@{
    Name = '500 words by Zipf''s law'
    Bits = Get-Bits (1..500).ForEach{ [Math]::Log(1 + 1 / $_) / [Math]::Log(501) }
    Make = {
        param([Random] $Random)
        $words = [int[]]$(foreach ($t in 1..10000) { [Math]::Floor([Math]::Pow(501, $Random.NextDouble())) })
        ConvertTo-BctSequence -InputObject $words
    }
}
