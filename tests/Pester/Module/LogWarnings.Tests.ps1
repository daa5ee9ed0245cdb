Describe 'A log that was imported with another -Ignore than its baseline' {
    BeforeAll {
        $ErrorActionPreference = 'Stop'
        $lines = (1..200).ForEach{ "2025-03-03 10:00:00 INFO $($_ % 2 ? "Took job $_" : "Job $_ ended")" }
        Set-Content "$TestDrive/jobs.log" $lines
        $model = New-BctModel "$TestDrive/jobs.log"
        $log = Import-BctSequence "$TestDrive/jobs.log" -Ignore 'heartbeat'
    }

    It 'is warned of once by <Name>' -ForEach @(
        @{ Name = 'Test-BctSequence'; Run = { $log | Test-BctSequence -Baseline $model } }
        @{ Name = 'Assert-BctSequence'; Run = { $log | Assert-BctSequence -Baseline $model } }
        @{ Name = 'Find-BctAnomaly'; Run = { $log | Find-BctAnomaly -Baseline $model } }
        @{ Name = 'Measure-BctPrediction'; Run = { $log | Measure-BctPrediction -Model $model } }
        @{ Name = 'Export-BctReport'; Run = { $log | Export-BctReport "$TestDrive/jobs.html" -Baseline $model } }
    ) {
        $warnings = & $Run 3>&1 | Where-Object { $_ -is [Management.Automation.WarningRecord] }

        @($warnings | Where-Object Message -like '*another -Ignore*').Count | Should -Be 1
    }
}
