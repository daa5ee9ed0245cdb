# The lines of one listing of the public surface, from the module that is imported.
param([Parameter(Mandatory)] [ValidateSet('cmdlets', 'outputs', 'core')] [string] $Listing)

function Get-Sorted([string[]] $Lines) {
    [Array]::Sort($Lines, [StringComparer]::Ordinal)
    $Lines
}

function Format-Type([type] $Type) {
    if ($inner = [Nullable]::GetUnderlyingType($Type)) { return "$(Format-Type $inner)?" }
    $name = $Type.Name -replace '`\d+'
    $Type.IsGenericType ? "$name<$($Type.GetGenericArguments().ForEach({ Format-Type $_ }) -join ', ')>" : $name
}

function Format-Parameter([Management.Automation.ParameterMetadata] $Parameter) {
    $traits = foreach ($set in $Parameter.ParameterSets.GetEnumerator()) {
        if ($set.Key -ne '__AllParameterSets') { "set=$($set.Key)" }
        if ($set.Value.Position -ge 0) { "position=$($set.Value.Position)" }
        if ($set.Value.IsMandatory) { 'mandatory' }
        if ($set.Value.ValueFromPipeline) { 'pipeline' }
        if ($set.Value.ValueFromPipelineByPropertyName) { 'pipeline-by-name' }
    }
    $aliases = $Parameter.Aliases.ForEach({ "alias=$_" })
    "-$($Parameter.Name) $(Format-Type $Parameter.ParameterType) $traits $aliases" -replace ' +', ' ' -replace ' $'
}

function Format-Member([Reflection.MemberInfo] $Member) {
    switch ($Member.MemberType) {
        Property {
            $access = 'get', 'set' | Where-Object { $Member."${_}Method".IsPublic }
            $static = $Member.GetMethod.IsStatic ? 'static ' : ''
            "$($Member.Name): $static$(Format-Type $Member.PropertyType) { $access }"
        }
        Field {
            if ($Member.IsSpecialName) { return }
            if ($Member.IsLiteral) { "$($Member.Name) = $($Member.GetRawConstantValue())" }
            else { "$($Member.Name): $(Format-Type $Member.FieldType)" }
        }
        { $_ -in 'Method', 'Constructor' -and $Member.Name -notmatch '^([gs]et_|<)' } {
            $parameters = foreach ($parameter in $Member.GetParameters()) {
                "$(Format-Type $parameter.ParameterType) $($parameter.Name)$($parameter.IsOptional ? '?' : '')"
            }
            $static = $Member.IsStatic ? 'static ' : ''
            $returns = $Member.ReturnType ? ": $static$(Format-Type $Member.ReturnType)" : ''
            "$($Member.Name)($($parameters -join ', '))$returns"
        }
    }
}

$sections = @{}
switch ($Listing) {
    cmdlets {
        foreach ($command in Get-Command -Module Bct) {
            $own = $command.Parameters.Values |
                Where-Object Name -notin ([Management.Automation.Cmdlet]::CommonParameters)
            $title = "$($command.Name) -> $($command.OutputType.Type.Name -join ', ')"
            $sections[$title] = $own | ForEach-Object { Format-Parameter $_ }
        }
    }
    outputs {
        foreach ($result in (& "$PSScriptRoot/../Module/Get-Specimen.ps1").Values) {
            $sections[$result.GetType().FullName] = $result.PSObject.Properties | ForEach-Object {
                $declared = $result.GetType().GetProperties() | Where-Object Name -eq $_.Name | Select-Object -First 1
                "$($_.Name): $(Format-Type ($declared.PropertyType ?? $_.Value.GetType()))"
            }
        }
    }
    core {
        foreach ($type in [Bct.Data.Sequence].Assembly.GetExportedTypes()) {
            $base = $type.BaseType ? (Format-Type $type.BaseType) : 'interface'
            $members = $type.GetMembers('Public, Instance, Static, DeclaredOnly')
            $title = "$($type.Namespace).$(Format-Type $type) : $base"
            $sections[$title] = $members | ForEach-Object { Format-Member $_ }
        }
    }
}

foreach ($title in Get-Sorted $sections.Keys) {
    $title
    if ($sections[$title]) { Get-Sorted $sections[$title] | ForEach-Object { "    $_" } }
}
