using Bct.Inference;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "BctMapTree")]
[OutputType(typeof(Tree))]
public sealed class GetBctMapTree : ModelCmdlet
{
    [Parameter]
    public int Top { get; set; } = 1;

    private protected override void Take(object input) => WriteAll(TreeModelOf(input).GetMapTrees(Top, Work));
}
