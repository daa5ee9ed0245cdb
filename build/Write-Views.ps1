<#
Writes the module's format file from the short descriptions in the Views folder. Each is a table of
    'Type.Name' = @{ GroupBy = 'Property'; Table = columns }   or   @{ List = columns }
A column is 'Property' (text, shown with its control characters escaped), 'Property:format' (a number, in a .NET
format), 'Label=script', or 'Label>script' to align it right. A script that starts with :: calls a method of Cells.
#>
param(
    [Parameter(Mandatory)] [string] $Source,
    [Parameter(Mandatory)] [string] $Path
)
$ErrorActionPreference = 'Stop'

function ConvertTo-Column([string] $Column) {
    $null = $Column -match '^(?<label>\w+)((?<kind>[:=>])(?<rest>.+))?$'
    $label, $kind, $rest = $Matches.label, $Matches.kind, $Matches.rest
    $script = ($rest ?? "::Text(`$_.$label)") -replace '^::', '[Bct.PowerShell.Views.Cells]::'
    @{
        Label     = "<Label>$label</Label>"
        Alignment = $kind -in ':', '>' ? 'Right' : 'Left'
        Value     = $kind -eq ':' ? "<PropertyName>$label</PropertyName><FormatString>{0:$rest}</FormatString>" : "<ScriptBlock>$([Security.SecurityElement]::Escape($script))</ScriptBlock>"
    }
}

function ConvertTo-View([string] $Type, [hashtable] $View) {
    "<View><Name>$Type</Name><ViewSelectedBy><TypeName>$Type</TypeName></ViewSelectedBy>"
    if ($View.GroupBy) {
        $group = ConvertTo-Column $View.GroupBy
        "<GroupBy>$($group.Value)$($group.Label)</GroupBy>"
    }
    $columns = @($View.Table ?? $View.List | ForEach-Object { ConvertTo-Column $_ })
    if ($View.Table) {
        '<TableControl><TableHeaders>'
        $columns | ForEach-Object { "<TableColumnHeader>$($_.Label)<Alignment>$($_.Alignment)</Alignment></TableColumnHeader>" }
        '</TableHeaders><TableRowEntries><TableRowEntry><TableColumnItems>'
        $columns | ForEach-Object { "<TableColumnItem>$($_.Value)</TableColumnItem>" }
        '</TableColumnItems></TableRowEntry></TableRowEntries></TableControl>'
    }
    else {
        '<ListControl><ListEntries><ListEntry><ListItems>'
        $columns | ForEach-Object { "<ListItem>$($_.Label)$($_.Value)</ListItem>" }
        '</ListItems></ListEntry></ListEntries></ListControl>'
    }
    '</View>'
}

$views = foreach ($file in Get-ChildItem $Source -Filter *.psd1 | Sort-Object Name) {
    (Import-PowerShellDataFile $file).GetEnumerator() | Sort-Object Key | ForEach-Object { ConvertTo-View $_.Key $_.Value }
}
Set-Content $Path "<Configuration><ViewDefinitions>`n$($views -join "`n")`n</ViewDefinitions></Configuration>"
