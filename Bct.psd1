@{
    ModuleVersion        = '1.2.0'
    GUID                 = 'ce0557de-eb63-46ca-8e1b-8ad24045517a'
    Author               = 'The Bct contributors'
    Copyright            = '(c) 2026 The Bct contributors. MIT licence.'
    Description          =
        'Bayesian context trees: how much of the past matters, how predictable a sequence is, and how sure that is.'
    PowerShellVersion    = '7.4'
    CompatiblePSEditions = @('Core')

    # The loader must come first: it tells .NET where Bct.Core is.
    NestedModules        = @('bin/Bct.Loader.dll', 'bin/Bct.PowerShell.dll')
    RequiredAssemblies   = @('bin/Bct.Loader.dll')
    TypesToProcess       = @('bin/Bct.Types.ps1xml')
    FormatsToProcess     = @('bin/Bct.Format.ps1xml')

    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    CmdletsToExport      = @(
        # Data
        'Import-BctSequence'
        'ConvertTo-BctSequence'
        'Export-BctSequence'
        'Import-BctSeries'
        'Import-BctLattice'
        'Get-BctDataset'

        # Models
        'New-BctModel'
        'New-BctArModel'
        'Update-BctModel'
        'Watch-BctSequence'
        'Merge-BctModel'
        'Export-BctModel'
        'Import-BctModel'

        # Trees
        'Get-BctMapTree'
        'Measure-BctTree'
        'Get-BctOrder'
        'Get-BctContext'
        'Format-BctCheck'
        'Format-BctTree'
        'Select-BctTree'

        # Sampling and entropy
        'Invoke-BctSampler'
        'New-BctChain'
        'New-BctSequence'
        'Measure-BctEntropy'

        # Prediction
        'Get-BctPrediction'
        'Measure-BctPrediction'
        'Get-BctForecast'
        'Measure-BctForecast'

        # Pairs
        'Measure-BctInfluence'
        'Compare-BctSequence'

        # Groups and lattices
        'Select-BctGroupTree'
        'Get-BctPolicy'
        'Measure-BctMarginalEffect'
        'Select-BctNeighborhood'

        # Checks
        'Test-BctSequence'
        'Assert-BctSequence'
        'Find-BctAnomaly'
        'Find-BctChangePoint'

        # Pictures
        'Export-BctPlot'
        'Export-BctReport'
    )

    PrivateData          = @{
        PSData = @{ Tags = @('Bayesian', 'ContextTree', 'Markov', 'Entropy', 'TimeSeries', 'Statistics') }
    }
}
