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
        'abcdeff' * 50 | Get-BctContext -Depth 0 | Out-String -Width 90 | Should -Match '1 f: 0\.28.* …'
    }

    It 'gives the gain of a context over its parent, for a model and for its trees' {
        # After a come 100 a and 100 b, and after aa always b.
        $data = ('aab' * 100) + 'aa'
        $sources = ($data | New-BctModel -Depth 2), ($data | Get-BctMapTree -Depth 2), ($data | Select-BctTree -Depth 2)
        foreach ($source in $sources) {
            $gain = ($source | Get-BctContext | Where-Object Context -eq aa).Gain
            [Math]::Abs($gain - 100 * [Math]::Log(2)) | Should -BeLessThan 1e-9
        }
        ($sources[0] | Get-BctContext)[0].Gain | Should -BeNullOrEmpty
        ($sources[1].ToChain() | Get-BctContext)[0].Gain | Should -BeNullOrEmpty
    }
}
