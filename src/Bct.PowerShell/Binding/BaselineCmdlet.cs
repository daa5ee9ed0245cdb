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

    private protected override string Accepted => "the data to check (a file, a sequence or symbols); a fitted model goes in -Baseline";

    private protected override bool NeedsData => true;

    private protected override Model? Reference => BaselineModel;

    private Model? BaselineModel { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        BaselineModel = BaselineOf(Baseline);
    }

    private protected Sequence SequenceOf(object input) => Reference is { } baseline ? SymbolsFor(baseline, input) : input as Sequence ?? throw Unsupported(input);
}
