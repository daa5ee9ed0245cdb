using Bct.Inference;
using Bct.Leaves;
using Bct.PowerShell.Binding;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "BctContext")]
[OutputType(typeof(SymbolContext), typeof(Regime))]
public sealed class GetBctContext : ModelCmdlet
{
    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int? MaxDepth { get; set; }

    [Parameter]
    [ValidateRange(0L, long.MaxValue)]
    public long? MinCount { get; set; }

    [Parameter]
    public double Level { get; set; } = Quantiles.DefaultLevel;

    private protected override string Accepted => "a tree or chain, a model, or a file, sequence or symbols to fit one to";

    private protected override void Take(object input)
    {
        (int depth, long count) = (MaxDepth ?? int.MaxValue, MinCount ?? 0);
        if (input is ContextTree)
        {
            WriteAll(TreeOf(input).GetContexts(Level).Where(row => row.Facts.Codes.Length <= depth && row.Observations >= count));
            return;
        }

        foreach (ContextRow row in TreeModelOf(input).GetContexts(depth, count, Level, Work))
        {
            // A further type name selects the view that shows the leaf probability.
            var named = PSObject.AsPSObject(row);
            named.TypeNames.Insert(0, row.GetType().FullName + "#Model");
            WriteObject(named);
        }
    }
}
