using Bct.Autoregression;
using Bct.Leaves;

namespace Bct.Forecasting;

/// <summary>The law of a value some steps ahead, from paths that are moved to an ensemble's mean and spread.</summary>
internal sealed class ReshapedValue : IValueForecast
{
    // The density is a kernel estimate. Its tails are long, since a few hundred paths show little of theirs.
    private const double KernelFreedom = 4;
    private const double KernelWidth = 0.07;

    private readonly double[] values;
    private readonly double floor;

    public ReshapedValue(
        ArModel model,
        Ensemble ensemble,
        LaterValue own,
        ForecastOptions options,
        double skew,
        Support support,
        long seed
    )
    {
        (values, floor) = (own.Values, support.Floor);
        double centre = SimulatedPaths.Centre(own.Expected, values, model.Link, skew);
        Mean = Math.Max(ensemble.Means(model, [.. Enumerable.Repeat(centre, options.Steps)])[^1], floor);
        ensemble
            .SpreadAt(options.Steps - 1)
            .Reshape(values, centre, Mean, support, Spread.Scores(values.Length), new RandomSource(seed));
    }

    public double Mean { get; }

    public double LogDensity(double value)
    {
        Band band = Band(0.025);
        double width = Math.Max(KernelWidth * (band.Upper - band.Lower), 1e-12 * (1 + Math.Abs(Mean)));
        return LogMath.Sum(Array.ConvertAll(values, one => new StudentLaw(KernelFreedom, one, width).LogDensity(value)))
            - Math.Log(values.Length);
    }

    public bool Covers(double value, double tail) =>
        Band(tail) is var band && band.Lower <= value && value <= band.Upper;

    public Band Band(double tail) =>
        Forecasting.Band.About(Mean, values, tail).Sensible().Within(floor, double.PositiveInfinity);
}
