using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Inference;

namespace Bct.PowerShell.Binding;

// The project file compiles this for ExportBctReport too.
public partial class BaselineCmdlet
{
    private TreeModel? baselineModel;

    [Parameter]
    [ValidateNotNull]
    public object? Baseline { get; set; }

    [Parameter]
    public double Alpha { get; set; } = CheckOptions.DefaultAlpha;

    [Parameter]
    public NewSymbolRule? NewSymbol { get; set; }

    private protected override bool TakesMeasurements => true;

    private protected override TreeModel? Standard => baselineModel;

    /// <summary>The input as real values, for a baseline of them.</summary>
    internal static Series ValuesFor(ArModel baseline, object input) =>
        input as Series
        ?? throw BctException.Argument(
            "UnsupportedInput",
            $"The baseline {PlainText.Quote(baseline.Name)} is of real values, so the data must be a series, "
                + $"numbers or a file of them, not {Values.Kind(input)}."
        );

    private void LoadBaseline()
    {
        if (Baseline is not null)
        {
            Forbid("cannot be used with -Baseline, whose own settings apply.", ModelParameters.Fixed);
            baselineModel = GivenModels.Resolve<TreeModel>(this, nameof(Baseline), Baseline, Work);
        }
    }
}
