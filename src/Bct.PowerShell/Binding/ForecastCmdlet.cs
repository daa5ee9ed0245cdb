using Bct.Forecasting;

namespace Bct.PowerShell.Binding;

/// <summary>A cmdlet that forecasts real values.</summary>
public abstract class ForecastCmdlet : ArCmdlet
{
    [Parameter]
    public int Steps { get; set; } = 1;

    [Parameter]
    public ForecastMethod Method { get; set; }

    [Parameter]
    public double Level { get; set; } = Quantiles.DefaultLevel;

    [Parameter]
    public long? Seed { get; set; }

    private protected virtual ForecastOptions Settings =>
        new()
        {
            Steps = Steps,
            Method = Method,
            Level = Level,
            Seed = Seed,
        };
}
