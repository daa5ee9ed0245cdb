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
    "-$($Parameter.Name) $(Format-Type $Parameter.ParameterType) $traits $($Parameter.Aliases.ForEach({ "alias=$_" }))" -replace ' +', ' ' -replace ' $'
}

function Format-Member([Reflection.MemberInfo] $Member) {
    switch ($Member.MemberType) {
        Property {
            $access = 'get', 'set' | Where-Object { $Member."${_}Method".IsPublic }
            "$($Member.Name): $($Member.GetMethod.IsStatic ? 'static ' : '')$(Format-Type $Member.PropertyType) { $access }"
        }
        Field { if (-not $Member.IsSpecialName) { $Member.IsLiteral ? "$($Member.Name) = $($Member.GetRawConstantValue())" : "$($Member.Name): $(Format-Type $Member.FieldType)" } }
        { $_ -in 'Method', 'Constructor' -and $Member.Name -notmatch '^([gs]et_|<)' } {
            $parameters = $Member.GetParameters().ForEach({ "$(Format-Type $_.ParameterType) $($_.Name)$($_.IsOptional ? '?' : '')" }) -join ', '
            "$($Member.Name)($parameters)$($Member.ReturnType ? ": $($Member.IsStatic ? 'static ' : '')$(Format-Type $Member.ReturnType)" : '')"
        }
    }
}

$sections = @{}
switch ($Listing) {
    cmdlets {
        foreach ($command in Get-Command -Module Bct) {
            $own = $command.Parameters.Values | Where-Object Name -notin ([Management.Automation.Cmdlet]::CommonParameters)
            $sections["$($command.Name) -> $($command.OutputType.Type.Name -join ', ')"] = $own | ForEach-Object { Format-Parameter $_ }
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
            $sections["$($type.Namespace).$(Format-Type $type) : $($type.BaseType ? (Format-Type $type.BaseType) : 'interface')"] =
            $type.GetMembers('Public, Instance, Static, DeclaredOnly') | ForEach-Object { Format-Member $_ }
        }
    }
}

foreach ($title in Get-Sorted $sections.Keys) {
    $title
    if ($sections[$title]) { Get-Sorted $sections[$title] | ForEach-Object { "    $_" } }
}
