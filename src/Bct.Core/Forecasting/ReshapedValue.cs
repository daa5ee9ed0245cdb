using Bct.Autoregression;
using Bct.Leaves;

namespace Bct.Forecasting;

/// <summary>The law of a value some steps ahead, from paths that are moved to an ensemble's mean and spread.</summary>
internal sealed class ReshapedValue : IValueForecast
{
    // The density is a kernel estimate. Its tails are long, since a few hundred paths show little of theirs.
    private const double KernelFreedom = 4;
    private const double KernelWidth = 0.07;

    // A kernel of this width gives a whole number about its probability as its density.
    private const double WholeWidth = 0.375;

    // Paths that all agree still need a width, or their density would be infinite.
    private const double LeastRelativeWidth = 1e-12;

    private readonly double[] values;
    private readonly Support support;

    /// <param name="next">The model's own law of the next value. It is spoilt.</param>
    public ReshapedValue(
        ArModel model,
        Ensemble ensemble,
        LaterValue own,
        NextValue next,
        int steps,
        Support support,
        long seed
    )
    {
        (values, this.support) = (own.Values, support);
        double centre = SimulatedPaths.Centre(own.Expected, values, model.Link, next.Skew(model.Link));
        Mean = Math.Max(ensemble.Means(model, [.. Enumerable.Repeat(centre, steps)])[^1], support.Floor);
        ensemble.Adjust(model, next);
        ensemble
            .SpreadAt(steps - 1, next.Band(Spread.Tail))
            .Reshape(values, centre, Mean, support, Spread.Scores(values.Length), new RandomSource(seed));
    }

    public double Mean { get; }

    public double LogDensity(double value)
    {
        Band band = Band(Spread.Tail);
        double width = Math.Max(
            KernelWidth * (band.Upper - band.Lower),
            support.AreWhole ? WholeWidth : LeastRelativeWidth * (1 + Math.Abs(Mean))
        );
        return LogMath.Sum(Array.ConvertAll(values, one => new StudentLaw(KernelFreedom, one, width).LogDensity(value)))
            - Math.Log(values.Length);
    }

    public bool Covers(double value, double tail) => Band(tail).Covers(value);

    public Band Band(double tail) =>
        Forecasting.Band.About(Mean, values, tail).Sensible().Within(support.Floor, double.PositiveInfinity);
}
