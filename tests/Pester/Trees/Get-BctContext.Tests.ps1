Describe 'Get-BctContext' {
    BeforeAll {
        $model = 'aab' * 100 | New-BctModel -Depth 3
    }

    It 'writes Context latest first and History in time order' {
        $row = $model | Get-BctMapTree | Get-BctContext | Where-Object Context -eq 'ab'
        $row.History | Should -Be 'b', 'a'
        $row.Counts | Should -Be 99, 0
    }

    It 'lists the seen contexts of a model within the bounds' {
        ($model | Get-BctContext -MaxDepth 1).Context | Should -Be '', 'a', 'b'
        ($model | Get-BctContext -MinCount 150).Context | Should -Be '', 'a'
    }

    It 'narrows the intervals with -Level' {
        $wide, $narrow = 0.99, 0.5 | ForEach-Object { ($model | Get-BctContext -MaxDepth 0 -Level $_).Lower[0] }
        $wide | Should -BeLessThan $narrow
        { $model | Get-BctContext -Level 95 -ErrorAction Stop } | Should -Throw -ErrorId 'BadLevel,*'
    }

    It 'shows LeafProbability only for a model' {
        $model | Get-BctContext | Out-String | Should -Match 'LeafProbability'
        $model | Get-BctMapTree | Get-BctContext | Out-String | Should -Not -Match 'LeafProbability'
    }

    It 'shows the likeliest symbols of a large alphabet first' {
        'abcdeff' * 50 | Get-BctContext -Depth 0 | Out-String -Width 80 | Should -Match '1 f: 0\.28.* …'
    }
}
