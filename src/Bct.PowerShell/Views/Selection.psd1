@{
    'Bct.Selection.SelectedTree' = @{
        GroupBy = 'Name'
        Table = @(
            'Criterion:G'
            'Score:F3'
            'Depth:D'
            'LeafCount:D'
            'Contexts=::Contexts($_.Contexts)'
        )
    }
    'Bct.Groups.GroupTree' = @{
        Table = @(
            'Groups:D'
            'Depth:D'
            'LeafCount:D'
            'Contexts=::Contexts($_.Contexts)'
        )
    }
    'Bct.Leaves.SymbolContext#Group' = @{
        Table = @(
            'Context=::Context($_.Context)'
            'Group'
            'Observations:D'
            'Next=::Next($_.Alphabet, $_.Probabilities, $_.Lower, $_.Upper)'
        )
        Wrap = $true
    }
    'Bct.Groups.PolicyState' = @{
        Table = 'Context=::Context($_.Context)', 'Value:g6', 'Action'
    }
    'Bct.Groups.MarginalEffect' = @{
        Table = @(
            'Symbol'
            'History'
            'Versus'
            'Effect:g4'
            'StandardError:g3'
            'Groups:D'
        )
    }
    'Bct.Data.Lattice' = @{
        Table = 'Name', 'Shape', 'MissingCount:D', 'Alphabet'
    }
    'Bct.Fields.Neighborhood' = @{
        List = 'Name', 'Rank:D', 'Pic:F3', 'Size:D', 'Offsets', 'Picture=$_.Picture'
    }
}
