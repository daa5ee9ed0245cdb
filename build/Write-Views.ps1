<#
Writes the module's format file from the short descriptions in the Views folder. Each is a table of
    'Type.Name' = @{ GroupBy = 'Property'; Table = columns; Wrap = $true }   or   @{ List = columns }
A column is 'Property' (text, shown with its control characters escaped), 'Property:format' (a number, in a .NET
format), 'Label=script' (text), or 'Label>script' (a number). A script that starts with :: calls a method of Cells.
A type with a table also gets a list of all its properties, so that Format-List escapes text too.
#>
param(
    [Parameter(Mandatory)] [string] $Source,
    [Parameter(Mandatory)] [string] $Path
)
$ErrorActionPreference = 'Stop'
$cells = '[Bct.PowerShell.Views.Cells]::Of'

# From bytes, so that the file is not locked.
$corePath = Convert-Path (Join-Path (Split-Path $Path) lib Bct.Core.dll)
$core = [Reflection.Assembly]::Load([IO.File]::ReadAllBytes($corePath))

# PowerShell sizes a table by its first rows and cuts the leading digits of a wider number that comes later, so
# numbers are padded to the most that they are likely to need.
function Get-NumberWidth([string] $Label, [string] $Format) {
    $digits = switch -Regex -CaseSensitive ($Format) {
        '^g(\d)$' { [int]$Matches[1] + 5 }
        '^F(\d)$' { [int]$Matches[1] + 8 }
        '^D$' { $Label -in 'Index', 'EndIndex', 'Lower', 'Upper' ? 9 : 0 }
        '^G$' { $Label -eq 'Method' ? 12 : 0 }
        default { 10 }
    }
    [Math]::Max($Label.Length, $digits)
}

function ConvertFrom-Column([string] $Column) {
    $null = $Column -match '^(?<label>\w+)((?<kind>[:=>])(?<rest>.+))?$'
    $label, $kind, $rest = $Matches.label, $Matches.kind, $Matches.rest
    @{
        Label  = $label
        Format = $kind -eq ':' ? $rest : $null
        Script = ($rest ?? "::Text(`$_.$label)") -replace '^::(\w+)\((.*)\)$', "${cells}['`$1', `$2]"
        Width  = $kind -in ':', '>' ? (Get-NumberWidth $label $rest) : 0
    }
}

function ConvertTo-Value([hashtable] $Column, [int] $Width = 0) {
    if ($Column.Format) {
        $format = "{0,${Width}:$($Column.Format)}"
        return "<PropertyName>$($Column.Label)</PropertyName><FormatString>$format</FormatString>"
    }
    $script = $Width ? "($($Column.Script)).PadLeft($Width)" : $Column.Script
    "<ScriptBlock>$([Security.SecurityElement]::Escape($script))</ScriptBlock>"
}

function ConvertTo-Table([hashtable[]] $Columns, [bool] $Wrap) {
    # Text columns share the room that numbers leave. PowerShell itself cuts or wraps the last column.
    $texts = @($Columns | Where-Object Width -eq 0)
    $reserved = ($Columns.Width | Measure-Object -Sum).Sum + $Columns.Count
    foreach ($column in $texts | Where-Object Label -ne $Columns[-1].Label) {
        $column.Script = "${cells}['Fit', ($($column.Script)), $reserved, $($texts.Count)]"
    }
    '<TableControl><TableHeaders>'
    foreach ($column in $Columns) {
        $alignment = $column.Width ? 'Right' : 'Left'
        "<TableColumnHeader><Label>$($column.Label)</Label><Alignment>$alignment</Alignment></TableColumnHeader>"
    }
    "</TableHeaders><TableRowEntries><TableRowEntry>$($Wrap ? '<Wrap/>' : '')<TableColumnItems>"
    $Columns | ForEach-Object { "<TableColumnItem>$(ConvertTo-Value $_ $_.Width)</TableColumnItem>" }
    '</TableColumnItems></TableRowEntry></TableRowEntries></TableControl>'
}

function ConvertTo-List([hashtable[]] $Columns) {
    '<ListControl><ListEntries><ListEntry><ListItems>'
    $Columns | ForEach-Object { "<ListItem><Label>$($_.Label)</Label>$(ConvertTo-Value $_)</ListItem>" }
    '</ListItems></ListEntry></ListEntries></ListControl>'
}

function ConvertTo-View([string] $Type, [hashtable] $View) {
    "<View><Name>$Type</Name><ViewSelectedBy><TypeName>$Type</TypeName></ViewSelectedBy>"
    if ($View.GroupBy) {
        "<GroupBy>$(ConvertTo-Value (ConvertFrom-Column $View.GroupBy))<Label>$($View.GroupBy)</Label></GroupBy>"
    }
    $columns = $View.Table ?? $View.List | ForEach-Object { ConvertFrom-Column $_ }
    $View.Table ? (ConvertTo-Table $columns ([bool]$View.Wrap)) : (ConvertTo-List $columns)
    '</View>'
    if ($View.Table) {
        $all = $core.GetType(($Type -replace '#.*'), $true).GetProperties('Public, Instance') |
            ForEach-Object { $_.PropertyType.IsValueType ? "$($_.Name):G" : $_.Name }
        ConvertTo-View $Type @{ List = $all }
    }
}

$views = foreach ($file in Get-ChildItem $Source -Filter *.psd1 | Sort-Object Name) {
    (Import-PowerShellDataFile $file).GetEnumerator() |
        Sort-Object Key |
        ForEach-Object { ConvertTo-View $_.Key $_.Value }
}
Set-Content $Path "<Configuration><ViewDefinitions>`n$($views -join "`n")`n</ViewDefinitions></Configuration>"
