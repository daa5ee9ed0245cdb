using Bct.Inference;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "BctOrder")]
[OutputType(typeof(OrderProbability))]
public sealed class GetBctOrder : ModelCmdlet
{
    private protected override bool TakesGiven => false;

    private protected override void Take(object input) => WriteAll(TreeModelOf(input).GetOrder(Work));
}
