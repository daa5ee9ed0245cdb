using Bct.Forecasting;
using Bct.PowerShell.Binding;
using Bct.PowerShell.Views;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "BctForecast")]
[OutputType(typeof(Forecast))]
public sealed class GetBctForecast : ArCmdlet
{
    [Parameter]
    public int Steps { get; set; } = 1;

    [Parameter]
    public ForecastMethod Method { get; set; }

    [Parameter]
    public double Level { get; set; } = Quantiles.DefaultLevel;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Count { get; set; } = Forecaster.DefaultCount;

    [Parameter]
    public long? Seed { get; set; }

    private protected override string Accepted => "a file of numbers, a series, numbers or an autoregressive model (Get-BctPrediction predicts symbols)";

    private protected override void Take(object input) =>
        WriteAll(Forecaster.Forecast(ModelOf(input), Steps, Method, Level, Count, Seed, Work).Select(row => Variants.Of(row, row.OriginalMean is null ? null : "Original")));
}
