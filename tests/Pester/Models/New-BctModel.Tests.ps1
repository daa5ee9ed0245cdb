Describe 'New-BctModel' {
    BeforeAll {
        $text = '0110100' * 30
        $expected = ($text | New-BctModel -Depth 3).LogEvidence
        Set-Content -LiteralPath "$TestDrive/data[1].txt" $text
    }

    It 'takes <Form>' -ForEach @(
        @{ Form = 'piped characters'; Fit = { $text.ToCharArray() | New-BctModel -Depth 3 } }
        @{
            Form = 'piped booleans'
            Fit = { $text.ToCharArray() | ForEach-Object { $_ -eq '1' } | New-BctModel -Depth 3 }
        }
        @{ Form = 'an array'; Fit = { New-BctModel -InputObject ([int[]][char[]]$text) -Depth 3 } }
        @{ Form = 'a positional sequence'; Fit = { New-BctModel ($text | ConvertTo-BctSequence) -Depth 3 } }
        @{ Form = 'a wildcard'; Fit = { New-BctModel "$TestDrive/data*" -Depth 3 } }
        @{ Form = 'a literal path'; Fit = { New-BctModel -LiteralPath "$TestDrive/data[1].txt" -Depth 3 } }
        @{ Form = 'a path on a PowerShell drive'; Fit = { New-BctModel 'TestDrive:/data[1].txt' -Depth 3 } }
        @{ Form = 'a piped file'; Fit = { Get-ChildItem $TestDrive | New-BctModel -Depth 3 } }
        @{ Form = 'the line that Get-Content writes'; Fit = { Get-Content "$TestDrive/data*" | New-BctModel -Depth 3 } }
    ) {
        (& $Fit).LogEvidence | Should -Be $expected
    }

    It 'passes on the model parameters' {
        $model = $text | New-BctModel -Depth 2 -Beta 0.9 -Concentration 1 -Alphabet '210' -PadStart
        $model.Depth, $model.Beta, $model.Concentration, "$($model.Alphabet)", $model.Observations |
            Should -Be 2, 0.9, 1, '2 1 0', 210
    }

    It 'goes on after one bad input' {
        $inputs = 'ab', $text | ForEach-Object { $_ | ConvertTo-BctSequence }
        $fitted = $inputs | New-BctModel -Depth 3 -ErrorVariable failed -ErrorAction SilentlyContinue
        $fitted.LogEvidence | Should -Be $expected
        $failed.FullyQualifiedErrorId | Should -BeLike 'TooShort,*'
        $failed.TargetObject.SymbolCount | Should -Be 2
    }

    It 'warns of <Doubt>' -ForEach @(
        @{ Doubt = 'a constant sequence'; Data = 'a' * 200; Words = '*-Alphabet*' }
        @{ Doubt = 'much data that is not scored'; Data = 'ab' * 10; Words = '*-PadStart*' }
    ) {
        $null = $Data | New-BctModel -WarningVariable warned -WarningAction SilentlyContinue
        "$warned" | Should -BeLike $Words
    }

    It 'warns when a piped string names a file' {
        $null = "$TestDrive/data[1].txt" | New-BctModel -Depth 0 -WarningVariable warned -WarningAction SilentlyContinue
        "$warned" | Should -BeLike '*Get-Item*'
    }

    It 'says how to give digits as data' {
        { New-BctModel 110100 -ErrorAction Stop } | Should -Throw "*'110100'*in quotes*" -ErrorId 'PathNotFound,*'
    }

    It 'refuses no input, and input given twice' {
        { New-BctModel -ErrorAction Stop } | Should -Throw -ErrorId 'NoInput,*'
        { $text | New-BctModel "$TestDrive/data*" } | Should -Throw -ErrorId 'ParameterNotApplicable,*'
    }

    It 'refuses -<Name> <Value>' -ForEach @(
        @{ Name = 'Depth'; Value = -1; Id = 'BadDepth' }
        @{ Name = 'Beta'; Value = [double]::NaN; Id = 'BadBeta' }
        @{ Name = 'Concentration'; Value = 0; Id = 'BadConcentration' }
        @{ Name = 'Alphabet'; Value = '02'; Id = 'UnknownSymbol' }
    ) {
        $parameters = @{ $Name = $Value }
        { $text | New-BctModel @parameters -ErrorAction Stop } | Should -Throw -ErrorId "$Id,*"
    }

    It 'keeps each model whole when long files are fitted one after another at depth <_>' -ForEach 4, 30 {
        $depth = $_
        $tree = Get-BctDataset Ternary | Get-BctMapTree
        $sequences = 1, 2 | ForEach-Object { $tree | New-BctSequence -Length 2200000 -Seed $_ }
        $models = 0, 1 | ForEach-Object {
            $sequences[$_] | Export-BctSequence "$TestDrive/long$_.txt"
            New-BctModel "$TestDrive/long$_.txt" -Depth $depth
        }
        $expected = $sequences[0] | New-BctModel -Depth $depth
        $models[0].LogEvidence | Should -Be $expected.LogEvidence
        ($models[0] | Get-BctPrediction).Probability | Should -Be ($expected | Get-BctPrediction).Probability
    }
}
