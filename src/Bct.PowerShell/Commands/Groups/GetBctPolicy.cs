using Bct.Groups;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "BctPolicy")]
[OutputType(typeof(PolicyState))]
public sealed class GetBctPolicy : GroupTreeCmdlet
{
    [Parameter(Mandatory = true)]
    public object Reward { get; set; } = null!;

    [Parameter]
    public double Discount { get; set; } = Policy.DefaultDiscount;

    private protected override void Take(GroupTree tree) =>
        WriteAll(Policy.Solve(tree, (state, action) => Rewards.Of(Reward, tree, state, action), Discount, Work));
}
