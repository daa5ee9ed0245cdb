using Bct.Inference;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "BctTree")]
[OutputType(typeof(Tree))]
public sealed class MeasureBctTree : ModelCmdlet
{
    [Parameter]
    [AllowEmptyString]
    public string[]? Context { get; set; }

    [Parameter]
    [ValidateRange(0, Limits.Depth)]
    [ValidateNotNullOrEmpty]
    public int[]? Order { get; set; }

    private protected override bool TakesGiven => false;

    private protected override void Begin()
    {
        base.Begin();
        ForbidTogether(nameof(Context), nameof(Order));
        if (Context is null && Order is null)
        {
            throw BctException.Argument(
                "TreeRequired",
                "Name the tree: its leaves with -Context, or the full tree of a Markov order with -Order."
            );
        }
    }

    private protected override void Take(object input)
    {
        TreeModel model = TreeModelOf(input);
        WriteAll(
            Order?.Select(order => model.MeasureTree(order, Work))
                ?? [model.MeasureTree(Context!.Select(context => context ?? ""), Work)]
        );
    }
}
