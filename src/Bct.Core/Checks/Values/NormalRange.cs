using Bct.Leaves;

namespace Bct.Checks;

/// <summary>
/// Where a view may lie. Each side has two limits, and the farther holds. A normal law's keeps the budget of false
/// alarms if the noise is normal. The view's own record, with a margin, assumes no law at all.
/// </summary>
internal readonly record struct NormalRange(double Mean, double Deviation, double Low, double High)
{
    /// <summary>A view is judged once it has had so many values, and twice as many as it spans.</summary>
    public const int FewestValues = 10;

    // The margin past a record, as a share of the view's range, so that a record that creeps is no alarm.
    private const double Margin = 1 / 16.0;

    // The record of a mean rests on far fewer separate values.
    private const double MarginOfMean = 3 / 16.0;

    /// <summary>
    /// An incident is slight if it goes less than so many times as far out as the limit. Incidents together move a
    /// limit no farther, so a slight fault is reported once, and an outage however often it comes.
    /// </summary>
    public const double Slight = 2;

    // Views of sizes are logarithms and roots, near 1, so their least deviation is a fixed one.
    private const double RoundingOfSizes = 1e-3;

    // Overlapping means are worth half as many again as separate ones.
    private const double OverlapWorth = 1.5;

    /// <summary>Whether each record is past any that so many normal values should reach.</summary>
    private (bool Below, bool Above) IsLong { get; init; }

    /// <param name="usual">The view's values outside incidents.</param>
    /// <param name="incidents">Those within each.</param>
    /// <param name="deviations">How far out the normal law's limits lie.</param>
    /// <param name="scale">The size of the metric's values.</param>
    public static NormalRange Of(
        MovingAverage view,
        Summary usual,
        Summary[] incidents,
        double deviations,
        double scale
    )
    {
        if (usual.Count < Math.Max(FewestValues, 2 * view.Width))
        {
            return new NormalRange(0, 1, double.NegativeInfinity, double.PositiveInfinity);
        }

        double freedom = OverlapWorth * usual.Count / view.Width;
        double doubt = StudentLaw.Widening(deviations, freedom);
        double least = view.Signal >= Signal.Move ? RoundingOfSizes : (Doubles.Rounding * scale) + double.Epsilon;
        double deviation = Math.Max(Math.Sqrt(usual.Variance) * doubt, least);
        double margin = (view.Width > 1 ? MarginOfMean : Margin) * (usual.Highest - usual.Lowest);
        double Limit(int sign)
        {
            double Record(Summary some) => (sign * ((sign > 0 ? some.Highest : some.Lowest) - usual.Mean)) + margin;
            double distance = Math.Max(deviations * deviation, Record(usual));
            double most = Slight * distance;
            foreach (Summary incident in incidents)
            {
                distance = Math.Clamp(Record(incident), distance, most);
            }

            return usual.Mean + (sign * distance);
        }

        // No surprise is too small.
        double low = view.Signal == Signal.Surprise ? double.NegativeInfinity : Limit(-1);
        double normal = deviation * Math.Sqrt(2 * Math.Log(usual.Count));
        return new NormalRange(usual.Mean, deviation, low, Limit(1))
        {
            IsLong = (
                view.Signal != Signal.Move && usual.Mean - usual.Lowest > normal,
                usual.Highest - usual.Mean > normal
            ),
        };
    }

    /// <summary>How many times as far out as the limit a value lies; 0 for NaN.</summary>
    public double Reach(double value) =>
        value > Mean ? (value - Mean) / (High - Mean)
        : value < Mean ? (value - Mean) / (Low - Mean)
        : 0;

    /// <summary>
    /// Whether a value past the limits is of the kind that long tails bring by chance, whatever the budget.
    /// </summary>
    public bool MayBeChance(double value) => (value > Mean ? IsLong.Above : IsLong.Below) && Reach(value) < Slight;

    /// <summary>The log likelihood ratio of a normal law about the value to the usual one.</summary>
    public double Score(double value) => Math.Pow((value - Mean) / Deviation, 2) / 2;
}
