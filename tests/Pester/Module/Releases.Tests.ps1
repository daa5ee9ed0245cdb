# Each folder of fixtures/baselines has what one release saved from the simulated files in its folder data. A release
# adds a folder, and none is ever written again.
BeforeDiscovery {
    $fixtures = Convert-Path "$PSScriptRoot/../../fixtures/baselines"

    # Each fault takes the lines of the file, and gives those of a file that has gone wrong.
    $raise = { $args[0].ForEach{ [double]$_ + 1000 } }
    $kinds = @{
        bases = @{ Data = 'bases.fa'; Fault = { $args[0] -creplace 'CG', 'CA' } }
        clicks = @{ Data = 'clicks.txt'; Fault = { $args[0] -replace 'buy', 'search' } }
        app = @{ Data = 'app.log'; Fault = { $args[0] -replace 'INFO Cache was refreshed', 'ERROR Cache is down' } }
        orders = @{ Data = 'orders.csv'; Fault = { $args[0] -notmatch 'pay' } }
        binned = @{ Data = 'level.txt'; Fault = $raise }
        level = @{ Data = 'level.txt'; Fault = $raise }
        growth = @{ Data = 'growth.txt'; Fault = $raise }
        load = @{ Data = 'load.csv'; Fault = { $args[0] -replace ',', ',1' -replace '1load', 'load' } }
    }
    $baselines = foreach ($file in Get-ChildItem $fixtures -Recurse -Filter *.bct) {
        @{
            Kind = $file.BaseName
            Release = $file.Directory.Name
            Baseline = $file.FullName
            Data = "$fixtures/data/$($kinds[$file.BaseName].Data)"
            Fault = $kinds[$file.BaseName].Fault
        }
    }
}

Describe 'The baseline <Kind> that <Release> saved' -ForEach $baselines {
    It 'passes its own data' {
        $result = Test-BctSequence $Data -Baseline $Baseline -Detailed -WarningAction Ignore -ErrorAction Stop

        $result.Reasons | Should -BeNullOrEmpty
        $result.Passed | Should -BeTrue
    }

    It 'fails that data with a fault' {
        $faulty = Join-Path $TestDrive (Split-Path $Data -Leaf)
        Set-Content $faulty (& $Fault (Get-Content $Data))

        Test-BctSequence $faulty -Baseline $Baseline -WarningAction Ignore -ErrorAction Stop | Should -BeFalse
    }
}

Describe 'This release' {
    It 'has baselines for later ones to be tested on' {
        "$PSScriptRoot/../../fixtures/baselines/$((Get-Module Bct).Version)" | Should -Exist
    }

    It 'has one version for the module and its core' {
        $core = (Get-BctDataset Ternary).GetType().Assembly.GetName().Version

        $core.ToString(3) | Should -Be "$((Get-Module Bct).Version)"
    }
}
