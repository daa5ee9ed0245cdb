using Bct.PowerShell.Binding;
using Bct.Prediction;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "BctPrediction")]
[OutputType(typeof(SymbolPrediction))]
public sealed class GetBctPrediction : ModelCmdlet
{
    [Parameter]
    [AllowEmptyCollection]
    public object[]? History { get; set; }

    [Parameter]
    public int Steps { get; set; } = 1;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Count { get; set; } = Lookahead.DefaultCount;

    [Parameter]
    public long? Seed { get; set; }

    private protected override string Accepted => "a file, a sequence, symbols or a model of symbols (Get-BctForecast predicts real values)";

    private protected override void Take(object input) =>
        WriteAll(Lookahead.Predict(ModelOf(input), History is null ? null : Values.Symbols(History), Steps, Count, Seed, Work));
}
