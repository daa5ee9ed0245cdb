using Bct.Data;
using Bct.Forecasting;
using Bct.PowerShell.Binding;

namespace Bct.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "BctForecast")]
[OutputType(typeof(ForecastScore), typeof(ForecastedValue))]
public sealed class MeasureBctForecast : ArCmdlet
{
    [Parameter]
    public long? TrainSize { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double TrainFraction { get; set; } = 0.5;

    [Parameter]
    public int Steps { get; set; } = 1;

    [Parameter]
    public long? Seed { get; set; }

    [Parameter]
    public ForecastMethod Method { get; set; }

    [Parameter]
    public double Level { get; set; } = Quantiles.DefaultLevel;

    [Parameter]
    public SwitchParameter Detailed { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        ForbidTogether(nameof(TrainSize), nameof(TrainFraction));
    }

    private protected override void Take(object input)
    {
        Series series = SeriesOf(input);
        var forecast = new ForecastOptions
        {
            Steps = Steps,
            Method = Method,
            Level = Level,
            Count = ForecastTest.DefaultCount,
            Seed = Seed,
        };
        var test = ForecastTest.AtHorizon(
            series,
            TrainSize ?? Values.Share(TrainFraction, series.ValueCount),
            forecast,
            Options,
            Work
        );
        WriteAll<object>(Detailed ? test.Details() : [test.Score()]);
    }
}
