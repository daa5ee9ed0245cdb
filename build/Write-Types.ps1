<#
Writes the module's type data: how objects cross between processes, and the properties that PowerShell shows but
ConvertTo-Json, which would find them too deep, does not.
#>
param([Parameter(Mandatory)] [string] $Path)
$ErrorActionPreference = 'Stop'

# The properties that travel beside the bytes, for a receiver that does not rebuild the object: one that has not
# imported the module, or Invoke-Command. They include all that its table shows.
$carried = [ordered]@{
    'Bct.Inference.TreeModel'   = @(
        'Name', 'Order', 'Threshold', 'Treatment', 'Season', 'Depth', 'Beta', 'Concentration', 'Tuned', 'AsCases'
        'Observations', 'LogEvidence', 'Alphabet', 'Plan', 'Period', 'Given'
    )
    'Bct.Inference.ContextTree' = @(
        'Name', 'Rank', 'Index', 'Posterior', 'LogPosterior', 'Odds', 'LogOdds', 'Criterion', 'Score', 'Groups'
        'Depth', 'LeafCount', 'Contexts'
    )
    'Bct.Data.Sequence'         = 'Name', 'SymbolCount', 'RunCount', 'MissingCount', 'AsCases', 'Alphabet', 'Plan'
    'Bct.Data.Series'           = 'Name', 'ValueCount', 'RunCount', 'MissingCount', 'Transform', 'Plan'
    'Bct.Data.Lattice'          = 'Name', 'Shape', 'MissingCount', 'Alphabet'
}
# Each is a method of Bct.Loader.Members. A script could not call one in constrained language.
$shallow = [ordered]@{
    'Bct.Autoregression.ArCandidate' = 'Threshold'
    'Bct.Checks.Segment'             = 'Tree', 'Contexts'
    'Bct.Pairs.Influence'            = 'Tree'
}

function ConvertTo-Note([string] $Name, [string] $Value) {
    "<NoteProperty><Name>$Name</Name><Value>$Value</Value></NoteProperty>"
}

# A type that has one setting of serialisation, and no other member.
function ConvertTo-Setting([string] $Type, [string] $Name, [string] $Value) {
    "<Type><Name>$Type</Name><Members><MemberSet><Name>PSStandardMembers</Name>" +
        "<Members>$(ConvertTo-Note $Name $Value)</Members></MemberSet></Members></Type>"
}

$converter = '<TypeConverter><TypeName>Bct.Loader.Transport</TypeName></TypeConverter>'
$types = @(
    "<Type><Name>Bct.Loader.Transport</Name>$converter</Type>"
    foreach ($type in $carried.Keys) {
        $names = $carried[$type] + 'BctBytes' | ForEach-Object { "<Name>$_</Name>" }
        "<Type><Name>$type</Name><Members>"
        '<CodeProperty IsHidden="true"><Name>BctBytes</Name><GetCodeReference>' +
            '<TypeName>Bct.Loader.Transport</TypeName><MethodName>GetBytes</MethodName>' +
            '</GetCodeReference></CodeProperty>'
        '<MemberSet><Name>PSStandardMembers</Name><Members>' +
            (ConvertTo-Note SerializationMethod SpecificProperties) +
            (ConvertTo-Note SerializationDepth 1)
        '<PropertySet><Name>PropertySerializationSet</Name>' +
            "<ReferencedProperties>$names</ReferencedProperties></PropertySet>"
        '</Members></MemberSet></Members></Type>'
        ConvertTo-Setting "Deserialized.$type" TargetTypeForDeserialization Bct.Loader.Transport
    }
    # One level more, so that a result's differences keep their lines.
    ConvertTo-Setting Bct.Checks.CheckResult SerializationDepth 2
    foreach ($type in $shallow.Keys) {
        "<Type><Name>$type</Name><Members>"
        foreach ($name in $shallow[$type]) {
            "<CodeProperty><Name>$name</Name><GetCodeReference><TypeName>Bct.Loader.Members</TypeName>"
            "<MethodName>$name</MethodName></GetCodeReference></CodeProperty>"
        }
        '</Members></Type>'
    }
)
Set-Content $Path "<Types>`n$($types -join "`n")`n</Types>"
