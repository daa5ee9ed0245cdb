using Bct.Autoregression;

namespace Bct.Forecasting;

/// <summary>
/// A model's last values at even steps. A missing one stands as the value a season before it, or the last. So does a
/// lone vast one, which plain methods would not forget.
/// </summary>
internal sealed class Timeline
{
    // What lies before a longer gap says little of what comes after it.
    private const int LongestGap = 2000;

    // A value is a slip if it lies so many times the range of the rest beyond them. There may be one, and one more for
    // each so many values.
    private const double SlipRanges = 3;
    private const int ValuesPerSlip = 500;

    private readonly List<double> values = [];
    private readonly List<bool> known = [];
    private readonly int period;

    public Timeline(History history, int period)
    {
        this.period = period;
        (double least, double most) = Bounds(history.Values);
        int first = history.Values.Length - 1;
        for (long steps = 0; first > 0 && Bridges(history.Skips[first]) && steps < 2 * History.Kept; first--)
        {
            steps += 1 + history.Skips[first];
        }

        for (int i = first; i < history.Values.Length; i++)
        {
            Pass(values.Count == 0 ? 0 : history.Skips[i]);
            if (history.Values[i] < least || history.Values[i] > most)
            {
                Pass(values.Count > 0 ? 1 : 0);
            }
            else
            {
                Add(history.Values[i]);
            }
        }
    }

    public int Length => values.Count;

    public ReadOnlySpan<double> Values => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(values);

    /// <summary>Whether a skip leaves the values before it of use.</summary>
    public static bool Bridges(long skip) => skip is >= 0 and <= LongestGap;

    public bool IsKnown(int step) => known[step];

    public void Add(double value)
    {
        values.Add(value);
        known.Add(true);
    }

    /// <summary>Adds so many missing values.</summary>
    public void Pass(int steps)
    {
        for (int i = 0; i < steps; i++)
        {
            values.Add(values[^(values.Count >= period ? period : 1)]);
            known.Add(false);
        }
    }

    private static (double Least, double Most) Bounds(double[] values)
    {
        double[] sorted = [.. values.Order()];
        int slips = Math.Min(1 + (sorted.Length / ValuesPerSlip), (sorted.Length - 1) / 2);
        (double low, double high) = (sorted[slips], sorted[^(slips + 1)]);
        double slack = high > low ? SlipRanges * (high - low) : double.PositiveInfinity;
        return (low - slack, high + slack);
    }
}
