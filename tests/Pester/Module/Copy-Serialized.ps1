# An object as it would arrive from another process.
param([object] $Original)
$xml = [Management.Automation.PSSerializer]::Serialize($Original)
[Management.Automation.PSSerializer]::Deserialize($xml)
