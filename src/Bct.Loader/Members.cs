using System.Management.Automation;
using Bct.Autoregression;
using Bct.Checks;
using Bct.Pairs;

namespace Bct.Loader;

/// <summary>
/// The properties that Bct.Types.ps1xml adds, which PowerShell shows but ConvertTo-Json does not go into.
/// </summary>
public static class Members
{
    public static object Threshold(PSObject candidate) => ((ArCandidate)candidate.BaseObject).GetThreshold();

    public static object Tree(PSObject result) =>
        (result.BaseObject as Segment)?.GetTree() ?? ((Influence)result.BaseObject).GetTree();

    public static object Contexts(PSObject segment) => ((Segment)segment.BaseObject).GetTree().Contexts;
}
