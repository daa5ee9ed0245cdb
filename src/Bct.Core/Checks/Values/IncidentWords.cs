using MathNet.Numerics.Statistics;

namespace Bct.Checks;

/// <summary>Says what is wrong with a stretch of values, in the data's units.</summary>
internal static class IncidentWords
{
    public const string ByChance = " Its noise has long tails, so a record this slight may be chance.";

    // Values whose moves are under this share of the usual ones stand still.
    private const double Still = 0.1;

    // Only beside a value this large can rounding swallow an ordinary expected one.
    private const double Vast = 1e12;

    /// <param name="lasting">The sentence's start, for several values.</param>
    /// <param name="signals">The signal that shows the fault, at each of the values or as their mean.</param>
    /// <param name="usual">What that signal usually is.</param>
    public static string Of(string lasting, double[] values, Signal signal, double[] signals, double usual)
    {
        double[] gaps = [.. signals.Where(double.IsFinite).Select(one => one - usual).DefaultIfEmpty()];
        double gap = gaps.Average();
        double mean = values.Average();
        double range = values.Max() - values.Min();
        string swung = $"{lasting} it swung from {Shown(values.Min(), range)} to {Shown(values.Max(), range)}";
        return signal switch
        {
            _ when values.Length == 1 && signal >= Signal.Move => $"The value {Shown(mean, 0)} broke its usual course.",
            Signal.Surprise => $"{lasting} it took an unusual course, between {Shown(values.Min(), range)} and "
                + $"{Shown(values.Max(), range)}.",
            Signal.Move when usual + gap < Still * usual =>
                $"{lasting} it stood still near {Shown(values.Median(), 0)}.",
            Signal.Move => $"{swung}, moving by {PlainText.Amount(usual + gap, 2)} a step where "
                + $"{PlainText.Amount(usual, 2)} is usual.",
            _ when values.Length == 1 => $"The value was {Against(mean, gap)}.",
            _ when 2 * Math.Abs(gap) < gaps.Average(Math.Abs) => $"{swung}, far more than usual.",
            Signal.Jump => $"{lasting} it {(gap > 0 ? "rose" : "fell")} more steeply than usual, "
                + $"to {Shown(gap > 0 ? values.Max() : values.Min(), gap)}.",
            _ => $"{lasting} it averaged {Against(mean, gap)}.",
        };
    }

    /// <summary>A value, and the expected one from which it has some gap, unless rounding has swallowed that.</summary>
    public static string Against(double value, double gap) =>
        Math.Abs(value) > Vast && Math.Abs(value - gap) < Doubles.Rounding * Math.Abs(value)
            ? $"{Shown(value, gap)}, vastly beyond what was expected"
            : $"{Shown(value, gap)}, where about {Shown(value - gap, gap)} was expected";

    /// <summary>With four digits, and as many more as show a difference of some size.</summary>
    public static string Shown(double value, double difference)
    {
        double more = difference == 0 || value == 0 ? 0 : Math.Log10(Math.Abs(value / difference)) - 1;
        return PlainText.Amount(value, 4 + (int)Math.Clamp(more, 0, 10));
    }
}
