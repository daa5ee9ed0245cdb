using Bct.Fields;
using Bct.Inference;
using Bct.Leaves;
using Bct.PowerShell.Views;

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

    private protected override string Accepted =>
        "a tree, chain or neighbourhood, a model, or a file, sequence or symbols to fit one to";

    private protected override void Take(object input)
    {
        int depth = MaxDepth ?? int.MaxValue;
        long count = MinCount ?? 0;
        IEnumerable<ContextRow> rows = input switch
        {
            Neighborhood neighborhood => neighborhood.GetContexts(Level),
            _ when Values.TreeOf(input) is not null => TreeOf(input).GetContexts(Level),
            _ => TreeModelOf(input).GetContexts(depth, count, Level, Work),
        };
        WriteAll(rows.Where(row => row.Facts.Depth <= depth && row.Observations >= count).Select(WithView));
    }

    private static PSObject WithView(ContextRow row) =>
        Variants.Of(
            row,
            row.Facts.Alphabet.Given.Length > 0 ? (row.Facts.LogLeaf is null ? "Given" : "GivenModel")
                : row.Facts.LogLeaf is not null ? "Model"
                : row is SymbolContext { Group: not null } ? "Group"
                : null
        );
}
