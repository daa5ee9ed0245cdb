using Bct.Autoregression;
using Bct.Data;
using MathNet.Numerics.Statistics;

namespace Bct.Checks;

/// <summary>Takes out of a series what would pass for changes and is none: its season, and lone outliers.</summary>
internal static class Smoothing
{
    /// <summary>In independent noise without its outliers, a move of so many deviations is a step.</summary>
    public const double LeastStep = 6;

    // The median size of a normal law's changes, over its deviation.
    private const double MedianChange = 0.9539;

    // A value is held within so many local deviations of the median of the five around it.
    private const double Reach = 2.5;
    private const int Neighbours = 5;

    // With fewer cycles, regular steps and a season on a trend look alike.
    private const int FewCycles = 6;

    // A level that goes up and down fewer times may do so at even steps by chance.
    private const int FewestSlowCycles = 4;

    // The local deviation is taken over so many changes: enough for a median, and few enough to follow the spread.
    private const int Block = 16;

    // In shorter runs, no treatment can be told from another.
    private const int ShortestRun = 3;

    /// <summary>On the scale that the best treatment has.</summary>
    /// <param name="times">The step of each value.</param>
    public static double[] WithoutSeason(Series series, int[] skips, double[] times, Work work)
    {
        if (
            series.Runs.Max(run => run.Length) < ShortestRun
            || !series.Values.AsSpan().ContainsAnyExcept(series.Values[0])
        )
        {
            return series.Values;
        }

        Treatment best = TreatmentSearch.Run(series, skips, 1, [], work)[0].Treatment;
        Link link = best.Period > 1 || best.Slope > 0 ? best.Link : default;
        double[] values = Array.ConvertAll(series.Values, link.Apply);
        int period = best.Period > 1 ? best.Period : SlowPeriod(values, skips, series.Times?.Cadence, work);
        if (period == 1)
        {
            return values;
        }

        work.Note($"{series.Name}: a season of {period} was taken out.");
        if (series.Times is null && best.Slope > 0 && values.Length < FewCycles * period)
        {
            work.Warn(
                $"{PlainText.Quote(series.Name)} was taken to have a trend and a season of {period}, though it has few "
                    + "such cycles. Steps that come that regularly would look the same, and are not reported."
            );
        }

        double[] sums = Arrays.SumsAboutFirst(values);

        int Phase(int i) => (int)(times[i] % period);
        double Departure(int i)
        {
            int start = Math.Clamp(i - (period / 2), 0, values.Length - period);
            return values[i] - values[0] - ((sums[start + period] - sums[start]) / period);
        }

        var terms = Enumerable
            .Range(0, values.Length)
            .GroupBy(Phase, Departure)
            .ToDictionary(phase => phase.Key, MiddleMean);
        double[] adjusted = [.. values.Select((value, i) => value - terms[Phase(i)])];

        // A season may be in proportion to a trend that is straight, and whose logarithm then bends.
        double[] plain = Array.ConvertAll(adjusted, link.Undo);
        return Math.Abs(Correlation.Pearson(plain, times)) > Math.Abs(Correlation.Pearson(adjusted, times))
            ? plain
            : adjusted;
    }

    /// <summary>A running median keeps steps, so only what lasts one or two values is cut down.</summary>
    public static double[] WithoutOutliers(double[] values)
    {
        if (values.Length < Neighbours)
        {
            return values;
        }

        double[] sizes = Array.ConvertAll(Arrays.Differences(values), Math.Abs);
        double usual = Typical(sizes);
        double[] local = [.. sizes.Chunk(Block).Select(block => block.Length < Block ? 0 : block.Median())];
        double[] held = new double[values.Length];
        Span<double> around = stackalloc double[Neighbours];
        for (int i = 0; i < values.Length; i++)
        {
            // Near an end there are three, or a change there would move to the values before it.
            int middle = Math.Clamp(i, 1, values.Length - 2);
            int side = Math.Min(Neighbours / 2, Math.Min(middle, values.Length - 1 - middle));
            values.AsSpan(middle - side, (2 * side) + 1).CopyTo(around);
            around[..((2 * side) + 1)].Sort();
            double median = around[side];
            double reach = Reach * Math.Max(usual, local[Math.Min(i / Block, local.Length - 1)]) / MedianChange;
            held[i] = Math.Clamp(values[i], median - reach, median + reach);
        }

        return held;
    }

    /// <summary>The deviation of the noise, from the changes about their median.</summary>
    public static double Noise(double[] values)
    {
        double[] changes = Arrays.Differences(values);
        double middle = changes.Median();
        return Typical(Array.ConvertAll(changes, change => Math.Abs(change - middle))) / MedianChange;
    }

    /// <summary>
    /// A moving level follows a slow wave as well as a season would, so no treatment has its period. That is found as
    /// the detector of alarms finds it. 1 if there is none. A level that jumps in every cycle is steps, and no wave.
    /// </summary>
    private static int SlowPeriod(double[] values, int[] skips, Cadence? cadence, Work work)
    {
        Observation[] all = Observation.Of(values, skips);
        double[] held = WithoutOutliers(values);
        double least = LeastStep * Noise(held);
        int jumps = Arrays.Differences(held).Count(change => Math.Abs(change) > least);
        bool IsWave(int period) => all.Length / period >= Math.Max(FewestSlowCycles, jumps + 1);
        return Season.Best(all, Season.Periods(all, cadence, work).Where(IsWave))?.Period ?? 1;
    }

    /// <summary>
    /// The mean of the middle half. A median would leave one value of each phase with no noise at all, and with few
    /// cycles those would be crowd enough to show false changes.
    /// </summary>
    private static double MiddleMean(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        int quarter = (sorted.Length + 1) / 4;
        return sorted[quarter..^quarter].Average();
    }

    /// <summary>The median, or the mean if most are 0.</summary>
    private static double Typical(double[] sizes) => sizes.Median() is > 0 and var median ? median : sizes.Mean();
}
