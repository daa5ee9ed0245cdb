<#
Writes the module's format file from the short descriptions in the Views folder. Each is a table of
    'Type.Name' = @{ GroupBy = 'Property'; Table = columns }   or   @{ List = columns }
and a column is 'Property', 'Property:format' (a .NET format; the column is right-aligned), or 'Label=script'.
#>
param(
    [Parameter(Mandatory)] [string] $Source,
    [Parameter(Mandatory)] [string] $Path
)
$ErrorActionPreference = 'Stop'

function ConvertTo-Column([string] $Column) {
    $null = $Column -match '^(?<label>\w+)(:(?<format>.+)|=(?<script>.+))?$'
    $value = $Matches.script ? "<ScriptBlock>$([Security.SecurityElement]::Escape($Matches.script))</ScriptBlock>" : "<PropertyName>$($Matches.label)</PropertyName>"
    if ($Matches.format) { $value += "<FormatString>{0:$($Matches.format)}</FormatString>" }
    @{ Label = "<Label>$($Matches.label)</Label>"; Value = $value; Alignment = $Matches.format ? 'Right' : 'Left' }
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
