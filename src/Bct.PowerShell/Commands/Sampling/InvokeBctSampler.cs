using Bct.Inference;
using Bct.PowerShell.Binding;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "BctSampler")]
[OutputType(typeof(Chain))]
public sealed class InvokeBctSampler : ModelCmdlet
{
    [Parameter]
    [ValidateRange(1L, long.MaxValue)]
    public long Count { get; set; } = 1000;

    [Parameter]
    public SwitchParameter Prior { get; set; }

    [Parameter]
    public long? Seed { get; set; }

    private protected override void Take(object input) => WriteAll(TreeModelOf(input).Sample(Count, Seed, Prior, Work));
}
