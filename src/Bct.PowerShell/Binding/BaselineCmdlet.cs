using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Inference;

namespace Bct.PowerShell.Binding;

/// <summary>A cmdlet that can set data against a baseline.</summary>
public abstract class BaselineCmdlet : ModelCmdlet
{
    [Parameter]
    [ValidateNotNull]
    public object? Baseline { get; set; }

    [Parameter]
    public double Alpha { get; set; } = CheckOptions.DefaultAlpha;

    [Parameter]
    public NewSymbolRule? NewSymbol { get; set; }

    private protected override string Accepted =>
        "the data to check (a file, a sequence, a series, symbols or numbers); a fitted model goes in -Baseline";

    private protected override bool NeedsData => true;

    private protected override bool TakesMeasurements => true;

    private protected override TreeModel? Standard => BaselineModel;

    private TreeModel? BaselineModel { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        BaselineModel = BaselineOf(Baseline);
        if (BaselineModel is ArModel)
        {
            Forbid("applies to symbols, and the baseline is of real values.", nameof(NewSymbol), "ByCase");
        }
    }

    private protected Sequence SequenceOf(object input) =>
        Standard is Model baseline ? SymbolsFor(baseline, input) : input as Sequence ?? throw Unsupported(input);
}
