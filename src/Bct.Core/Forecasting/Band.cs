using Bct.Autoregression;

namespace Bct.Forecasting;

/// <summary>What is said of one value ahead.</summary>
internal readonly record struct Band(double Mean, double Median, double Lower, double Upper)
{
    // A few paths through regimes with little data can go far, so means are winsorised by this much.
    private const double Winsorised = 0.001;

    // Paths that overflow count as this far off.
    private const double Farthest = 1e300;

    /// <summary>
    /// Of paths. The mean is taken of what each expected, which has less noise than its value. Both lists are spoilt.
    /// </summary>
    public static Band Of(double[] expected, double[] values, double tail)
    {
        Sort(values);
        return new Band(
            MeanOf(expected),
            Quantiles.OfSorted(values, 0.5),
            Quantiles.OfSorted(values, tail),
            Quantiles.OfSorted(values, 1 - tail)
        );
    }

    /// <summary>Winsorised. The list is spoilt.</summary>
    public static double MeanOf(double[] expected)
    {
        Sort(expected);
        int cut = (int)(Winsorised * expected.Length);
        double sum = 0;
        for (int rank = 0; rank < expected.Length; rank++)
        {
            sum += expected[Math.Clamp(rank, cut, expected.Length - 1 - cut)];
        }

        return sum / expected.Length;
    }

    public bool Covers(double value) => Lower <= value && value <= Upper;

    /// <summary>A mean outside the interval comes of a few wild paths, and says less than the median.</summary>
    public Band Sensible() => Covers(Mean) ? this : this with { Mean = Median };

    /// <summary>
    /// For paths of logarithms: their far tail may add no more to the mean than <see cref="Link.Mean"/> allows.
    /// </summary>
    public Band Tempered(Link link) =>
        link.IsLog && Median > 0 ? this with { Mean = Math.Min(Mean, Link.MostSkew * Median) } : this;

    public Band Within(double minimum, double maximum)
    {
        double Held(double value) => Math.Clamp(value, minimum, maximum);
        return new Band(Held(Mean), Held(Median), Held(Lower), Held(Upper));
    }

    /// <summary>After a function that rises or falls throughout.</summary>
    public Band Through(Func<double, double> function)
    {
        double one = function(Lower);
        double other = function(Upper);
        return new Band(function(Mean), function(Median), Math.Min(one, other), Math.Max(one, other));
    }

    /// <summary>Of paths whose mean is known. The list is spoilt.</summary>
    public static Band About(double mean, double[] values, double tail) => Of([mean], values, tail);

    /// <summary>A path that has overflowed both ways is as likely to be above as below.</summary>
    public static void Finite(double[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = double.IsNaN(values[i])
                ? (i % 2 == 0 ? Farthest : -Farthest)
                : Math.Clamp(values[i], -Farthest, Farthest);
        }
    }

    private static void Sort(double[] values)
    {
        Finite(values);
        Array.Sort(values);
    }
}
