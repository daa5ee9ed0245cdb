using System.Runtime.CompilerServices;

namespace Bct.Autoregression;

/// <summary>
/// The range of the values that a model's regimes learnt from. What they expect stays near it: a regime says nothing of
/// values far beyond, and one with few points would run away there.
/// </summary>
internal readonly record struct ForecastBounds(double Lowest, double Highest)
{
    // How far past the range, as a share of its width.
    private const double Slack = 0.25;

    /// <summary>No bounds.</summary>
    public static ForecastBounds None { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public static ForecastBounds Of(double[] values) => new(values.Min(), values.Max());

    public ForecastBounds With(double[] values) => new(Math.Min(Lowest, values.Min()), Math.Max(Highest, values.Max()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Clamp(double expected)
    {
        double slack = Slack * (Highest - Lowest);
        return Math.Clamp(expected, Lowest - slack, Highest + slack);
    }
}
