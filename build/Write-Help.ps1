<#
Writes what Get-Help reads from docs/cmdlets. The words come from each cmdlet's page, and from
shared-parameters.md for a parameter that the page leaves out; syntax, types and defaults come from the
compiled cmdlet. A cmdlet without a page or an example, or a parameter without words, fails the build.
#>
$ErrorActionPreference = 'Stop'
$root = Split-Path $PSScriptRoot
Import-Module "$root/Bct.psd1"

# The text under each heading of one level, in order.
function Split-Section([string] $Text, [string] $Marks) {
    $sections = [ordered]@{}
    foreach ($match in [regex]::Matches($Text, "(?ms)^$Marks ([^\n]+)\n(.*?)(?=^#{2,$($Marks.Length)} |\z)")) {
        $sections[$match.Groups[1].Value] = $match.Groups[2].Value.Trim()
    }
    $sections
}

function Protect-Text([string] $Text) { [Security.SecurityElement]::Escape($Text) }

function Remove-Link([string] $Markdown) { $Markdown -replace '\[([^\]]+)\]\([^)]+\)', '$1' }

# A terminal wraps long rows, so each row of a table becomes an item of a list.
function ConvertFrom-Table([string] $Markdown) {
    $Markdown -replace '(?m)^\|.*(\n\|.*)+', {
        $rows = ($_.Value -split '\n').ForEach{ , ($_.Trim('|') -split '(?<!\\)\|').Trim().Replace('\|', '|') }
        $header = $rows[0]
        $items = foreach ($cells in $rows | Select-Object -Skip 2) {
            $parts = foreach ($column in 1..($cells.Count - 1) | Where-Object { $cells[$_] }) {
                $header.Count -eq 2 ? $cells[$column] : "$($header[$column]): $($cells[$column])"
            }
            "- $($cells[0]): $($parts -join '; ')"
        }
        $items -join "`n"
    }
}

function ConvertTo-Paragraph([string] $Markdown) {
    foreach ($paragraph in $Markdown -split '\n{2,}' -ne '') {
        $plain = (ConvertFrom-Table (Remove-Link $paragraph)) -replace '(?m)^```.*\n?' -replace '`|\*\*'
        if ($paragraph -notmatch '^(\||```)') { $plain = $plain -replace '\n(?!- |\d\. ) *', ' ' }
        "<maml:para>$(Protect-Text $plain)</maml:para>"
    }
}

function ConvertTo-Parameter(
    [Management.Automation.CommandParameterInfo] $Parameter,
    [string] $Words,
    [object] $Default
) {
    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    $required = $Parameter.IsMandatory ? 'true' : 'false'
    $globbing = ($Parameter.Attributes | Where-Object { $_ -is [SupportsWildcards] }) ? 'true' : 'false'
    $position = $Parameter.Position -ge 0 ? $Parameter.Position : 'named'
    $piped = if ($Parameter.ValueFromPipeline) { 'True (ByValue)' }
    elseif ($Parameter.ValueFromPipelineByPropertyName) { 'True (ByPropertyName)' }
    else { 'False' }

    "<command:parameter required='$required' globbing='$globbing' pipelineInput='$piped' position='$position'"
    " aliases='$($Parameter.Aliases -join ', ')'>"
    "<maml:name>$($Parameter.Name)</maml:name><maml:description>$(ConvertTo-Paragraph $Words)</maml:description>"
    if ($type.IsEnum) {
        $values = [Enum]::GetNames($type) |
            ForEach-Object { "<command:parameterValue required='false'>$_</command:parameterValue>" }
        "<command:parameterValueGroup>$values</command:parameterValueGroup>"
    }
    if ($type -ne [switch]) { "<command:parameterValue required='true'>$($type.Name)</command:parameterValue>" }
    "<dev:type><maml:name>$($type.Name)</maml:name></dev:type>"
    "<dev:defaultValue>$(Protect-Text "$($Default ?? 'None')")</dev:defaultValue></command:parameter>"
}

function ConvertTo-Command([Management.Automation.CmdletInfo] $Command, [Collections.IDictionary] $Shared) {
    $page = Get-Content "$root/docs/cmdlets/$($Command.Name).md" -Raw
    $sections = Split-Section $page '##'
    $own = Split-Section $sections.Parameters '###'
    $examples = Split-Section $sections.Examples '###'
    if (-not $examples.Count) { throw "$($Command.Name).md has no example." }
    foreach ($name in $own.Keys) {
        if (-not $Command.Parameters.ContainsKey($name.Substring(1))) {
            throw "$($Command.Name).md describes $name, which does not exist."
        }
    }

    $fresh = [Activator]::CreateInstance($Command.ImplementingType)
    $parameters = [ordered]@{}
    $syntax = foreach ($set in $Command.ParameterSets) {
        "<command:syntaxItem><maml:name>$($Command.Name)</maml:name>"
        $positionalFirst = $set.Parameters |
            Where-Object Name -notin ([Management.Automation.Cmdlet]::CommonParameters) |
            Sort-Object { $_.Position -lt 0 } -Stable
        foreach ($parameter in $positionalFirst) {
            $heading = "-$($parameter.Name)"
            $words = $own[$heading] ?? $Shared[$heading] ?? $(throw "$($Command.Name).md does not describe $heading.")
            $parameters[$parameter.Name] = (ConvertTo-Parameter $parameter $words $fresh.($parameter.Name)) -join ''
            $parameters[$parameter.Name]
        }
        '</command:syntaxItem>'
    }

    $schemas = 'http://schemas.microsoft.com/maml'
    $outputs = ($Command.OutputType.Name -join ', ') -replace '^$', 'None'
    "<command:command xmlns:maml='$schemas/2004/10' xmlns:command='$schemas/dev/command/2004/10'" +
        " xmlns:dev='$schemas/dev/2004/10'>"
    "<command:details><command:name>$($Command.Name)</command:name>" +
        "<command:verb>$($Command.Verb)</command:verb><command:noun>$($Command.Noun)</command:noun>"
    "<maml:description>$(ConvertTo-Paragraph ($page -split '\n\n')[1])</maml:description></command:details>"
    "<maml:description>$(ConvertTo-Paragraph $sections.Description)</maml:description>"
    "<command:syntax>$syntax</command:syntax><command:parameters>$($parameters.Values)</command:parameters>"
    "<command:returnValues><command:returnValue><dev:type><maml:name>$outputs</maml:name></dev:type>"
    "<maml:description>$(ConvertTo-Paragraph $sections.Output)</maml:description>" +
        '</command:returnValue></command:returnValues><command:examples>'
    $number = 0
    foreach ($title in $examples.Keys) {
        if ($examples[$title] -notmatch '(?s)^```powershell\n(.*?)\n```(.*)$') {
            throw "Example '$title' of $($Command.Name).md does not start with a powershell block."
        }
        $code, $remarks = $Matches[1], $Matches[2].Trim()
        $number++
        "<command:example><maml:title>Example ${number}: $(Protect-Text $title)</maml:title>" +
            "<dev:code>$(Protect-Text $code)</dev:code>" +
            "<dev:remarks>$(ConvertTo-Paragraph $remarks)</dev:remarks></command:example>"
    }
    '</command:examples></command:command>'
}

# Get-Help looks for topics beside the manifest.
$null = New-Item "$root/en-US" -ItemType Directory -Force
$plain = Remove-Link ((ConvertFrom-Table (Get-Content "$root/docs/about_Bct.md" -Raw)) -replace '(?m)^```.*\n|`')
$indented = $plain -replace '(?m)^(?=[^#\n])', '    '
$titled = $indented -replace '^# (.*)\n\n', "TOPIC`n    `$1`n`nSHORT DESCRIPTION`n"
$about = $titled -replace '(?m)^## (.*)\n', { $_.Groups[1].Value.ToUpperInvariant() }
Set-Content "$root/en-US/about_Bct.help.txt" $about

$shared = Split-Section (Get-Content "$root/docs/cmdlets/shared-parameters.md" -Raw) '###'
$commands = Get-Command -Module Bct | ForEach-Object { ConvertTo-Command $_ $shared }
$help = "<helpItems schema='maml' xmlns='http://msh'>`n$($commands -join "`n")`n</helpItems>"
Set-Content "$root/bin/en-US/Bct.PowerShell.dll-Help.xml" $help
