using Bct.Data;
using Bct.Forecasting;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "BctForecast")]
[OutputType(typeof(ForecastScore), typeof(ForecastedValue))]
public sealed class MeasureBctForecast : ForecastCmdlet
{
    [Parameter]
    public long? TrainSize { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double TrainFraction { get; set; } = 0.5;

    [Parameter]
    public SwitchParameter Detailed { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        ForbidTogether(nameof(TrainSize), nameof(TrainFraction));
    }

    private protected override void Take(object input)
    {
        Series series = Require<Series>(input);
        var test = ForecastTest.AtHorizon(
            series,
            TrainSize ?? Values.Share(TrainFraction, series.ValueCount),
            Settings with
            {
                Count = ForecastTest.DefaultCount,
            },
            Options,
            Work
        );
        WriteAll<object>(Detailed ? test.Details() : [test.Score()]);
    }
}
