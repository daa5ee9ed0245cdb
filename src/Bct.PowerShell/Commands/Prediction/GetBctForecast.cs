using System.Collections;
using Bct.Autoregression;
using Bct.Forecasting;
using Bct.PowerShell.Views;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsCommon.Get, "BctForecast")]
[OutputType(typeof(Forecast))]
public sealed class GetBctForecast : ForecastCmdlet
{
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Count { get; set; } = ForecastOptions.DefaultCount;

    [Parameter]
    public double? Minimum { get; set; }

    [Parameter]
    public double? Maximum { get; set; }

    [Parameter]
    public SwitchParameter Cumulative { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Given { get; set; }

    private protected override string Accepted =>
        "a file of numbers, a series, numbers or an autoregressive model (Get-BctPrediction predicts symbols)";

    private protected override ForecastOptions Settings =>
        base.Settings with
        {
            Count = Count,
            Cumulative = Cumulative,
            Given = Given is null ? null : Values.ToGiven(Given),
            Minimum = Minimum ?? double.NegativeInfinity,
            Maximum = Maximum ?? double.PositiveInfinity,
        };

    /// <summary>
    /// Unless -Steps says otherwise, the forecast is of as many steps as the given columns are known for.
    /// </summary>
    private protected override void Take(object input)
    {
        ArModel model = ModelOf(input);
        ForecastOptions settings = Settings;
        int? known = Given is null ? model.Effects?.StepsKnown : Values.StepsIn(settings.Given);
        settings = known > 0 && !IsGiven(nameof(Steps)) ? settings with { Steps = known.Value } : settings;
        WriteAll(Forecaster.Forecast(model, settings, Work).Select(WithView));
    }

    private static PSObject WithView(Forecast row)
    {
        string variant = (row.Time is null ? "" : "Dated") + (row.OriginalMean is null ? "" : "Original");
        return Variants.Of(row, variant.Length > 0 ? variant : null);
    }
}
