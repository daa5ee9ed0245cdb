using Bct.Groups;
using Bct.PowerShell.Binding;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "BctPolicy")]
[OutputType(typeof(PolicyState))]
public sealed class GetBctPolicy : BctCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public object InputObject { get; set; } = null!;

    [Parameter(Mandatory = true)]
    public object Reward { get; set; } = null!;

    [Parameter]
    public double Discount { get; set; } = Policy.DefaultDiscount;

    private protected override void Process() => Attempt(InputObject, () =>
        {
            GroupTree tree = Require<GroupTree>(InputObject, "a group tree from Select-BctGroupTree");
            WriteAll(Policy.Solve(tree, (state, action) => Rewards.Of(Reward, tree, state, action), Discount, Work));
        });
}
