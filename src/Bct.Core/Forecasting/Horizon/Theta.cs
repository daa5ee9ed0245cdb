using System.Runtime.CompilerServices;

namespace Bct.Forecasting;

/// <summary>
/// The Theta method (Assimakopoulos and Nikolopoulos, 2000), in the form of Hyndman and Billah (2003): exponential
/// smoothing of the values less their season, with half their slope.
/// </summary>
internal sealed record Theta : PlainMethod
{
    // It looks at the last so many values, or cycles.
    private const int Window = 300;
    private const int WindowCycles = 8;

    // Changes that followed their last one would add up to a runaway.
    private const double MostForChanges = 0.1;

    // Of smoothing. The grid is finest where a step changes the memory most.
    private static readonly double[] Rates = [0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];

    // At each phase, a factor if the values are positive, and else a term. It serves only where a past is too short to
    // have its own: a season that has seen the values that it is tried on would find one in any noise.
    private readonly double[] wholeSeason;
    private readonly bool multiplies;
    private readonly double rate;

    /// <param name="all">From these it takes its rate of smoothing.</param>
    /// <param name="trends">If not, it is the smoothing alone.</param>
    public Theta(ReadOnlySpan<double> all, int period, bool trends)
    {
        SlopeShare = trends ? 0.5 : 0;
        multiplies = true;
        foreach (double value in all)
        {
            multiplies &= value > 0;
        }

        wholeSeason = Decomposed(all, all.Length >= 2 * period ? period : 1);
        double least = double.PositiveInfinity;
        foreach (double tried in Rates.Where(one => trends || one <= MostForChanges))
        {
            double squares = Smooth(all, wholeSeason, tried).Squares;
            (least, rate) = squares < least ? (squares, tried) : (least, rate);
        }
    }

    public override int Needs => 2;

    /// <summary>If so, a past too short to have its own season is forecast with none.</summary>
    public bool IsUnproven { get; init; }

    private double SlopeShare { get; }

    public override string ToString() =>
        (SlopeShare > 0 ? "the Theta method" : "exponential smoothing")
        + (wholeSeason.Length > 1 ? $" with a season of {wholeSeason.Length}" : "");

    public override void Forecast(ReadOnlySpan<double> past, Span<double> next)
    {
        double[] season =
            past.Length >= 2 * wholeSeason.Length ? Decomposed(past, wholeSeason.Length)
            : IsUnproven ? Decomposed(past, 1)
            : wholeSeason;
        (double level, double slope, _) = Smooth(past, season, rate);

        // Smoothing lags behind a trend.
        double lag = ((1 - Math.Pow(1 - rate, past.Length)) / rate) - 1;
        for (int step = 0; step < next.Length; step++)
        {
            double plain = level + (SlopeShare * slope * (step + 1 + lag));
            double term = season[(past.Length + step) % season.Length];
            next[step] = multiplies ? plain * term : plain + term;
        }
    }

    private static int Start(int length, int period) => Math.Max(length - Math.Max(Window, WindowCycles * period), 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Level, double Slope, double Squares) Smooth(ReadOnlySpan<double> past, double[] season, double by)
    {
        int start = Start(past.Length, season.Length);
        int count = past.Length - start;
        (double level, double squares, double products, double origin) = (0, 0, 0, 0);
        for (
            int i = 0, phase = start % season.Length;
            i < count;
            i++, phase = phase + 1 == season.Length ? 0 : phase + 1
        )
        {
            double plain = multiplies ? past[start + i] / season[phase] : past[start + i] - season[phase];
            (origin, level) = i == 0 ? (plain, plain) : (origin, level);
            squares += (plain - level) * (plain - level);

            // The level starts as the mean so far, so that the first value counts for no more than the next.
            level += Math.Max(by, 1.0 / (i + 1)) * (plain - level);
            products += (i - ((count - 1) / 2.0)) * (plain - origin);
        }

        return (level, count > 1 ? 12 * products / (count * (((double)count * count) - 1)) : 0, squares);
    }

    /// <summary>The classical decomposition, about a centred moving mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Decomposed(ReadOnlySpan<double> all, int period)
    {
        if (period == 1)
        {
            return [multiplies ? 1 : 0];
        }

        double[] sums = new double[period];
        int[] counts = new int[period];
        int half = period / 2;
        int start = Start(all.Length, period);
        double around = Mean(all.Slice(start, 2 * half)) * 2 * half;
        for (int at = start + half; at + half < all.Length; at++)
        {
            // An even period takes half of each end.
            around += all[at + half];
            double level = (around - (period % 2 == 0 ? (all[at - half] + all[at + half]) / 2 : 0)) / period;
            around -= all[at - half];
            sums[at % period] += multiplies ? all[at] / level : all[at] - level;
            counts[at % period]++;
        }

        double[] terms = [.. sums.Zip(counts, (sum, count) => sum / count)];
        double mean = terms.Average();
        return Array.ConvertAll(terms, term => multiplies ? term / mean : term - mean);
    }
}
