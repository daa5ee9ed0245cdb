using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Autoregression;

/// <summary>
/// Proposes the periods of a season, for evidence to decide among: those of the dates, or else of the values.
/// </summary>
internal static class PeriodSearch
{
    // Each period that is tried costs a pass. This is just over a day of minutes.
    private const int LongestFound = 1500;

    // A season that no treatment took must have come so many times. Two spikes by chance make one of two cycles.
    private const int FewestUnproven = 4;

    // Of the prior that there is a season, the share of each of these periods; all others together have the rest.
    private const double UsualShare = 0.12;

    // Any other period has this over its square, since long seasons are rare.
    private const double OthersWeight = 0.4;

    // The values that are searched hold so many of the longest period.
    private const int CyclesSearched = 4;

    // The periods of a task share one buffer, so larger tasks allocate less.
    private const int PeriodsPerTask = 128;

    // A period is only proposed, for evidence to decide, so it may be a little less likely than none.
    private const int LeastLogOdds = -2;

    // A season with no noise leaves this share of the variance, so that its score stays finite.
    private const double LeastWithin = 1e-12;

    private static readonly int[] Usual = [4, 7, 12, 24, 52];

    /// <summary>Each period with its log prior, given that there is a season.</summary>
    public static (int Period, double LogPrior)[] Propose(Series series, int[] skips, Work work)
    {
        int[] dated =
        [
            .. (series.Times?.Cadence?.Seasons ?? []).Where(period => CanBeTried(period, series.ValueCount)),
        ];
        if (dated.Length > 0 || series.Times?.Cadence is { Kind: CadenceKind.Months or CadenceKind.MonthEnds })
        {
            return Array.ConvertAll(dated, period => (period, -Math.Log(dated.Length)));
        }

        return [.. Found(series.Values, skips, work).Select(period => (period, LogPrior(period)))];
    }

    /// <summary>A season can be tried once it has come one and a half times.</summary>
    public static bool CanBeTried(int period, long values) => 3L * period <= 2 * values;

    /// <summary>The periods of a cadence and of the values, together.</summary>
    public static int[] Plausible(double[] values, int[] skips, Cadence? cadence, Work work) =>
        [.. (cadence?.Seasons ?? []).Union(Found(values, skips, work)).Where(period => 2L * period <= values.Length)];

    /// <summary>
    /// For values with no times: the seasons of the calendar that a period is a part of or is made of, such as the week
    /// of a day; or else those that the values suggest.
    /// </summary>
    public static int[] Around(int period, double[] values, int[] skips, Work work)
    {
        // The week and the year in days; the day and the week in steps of 60, 30, 15, 10 and 5 minutes.
        int[][] calendars =
        [
            [7, 365],
            [24, 168],
            [48, 336],
            [96, 672],
            [144, 1008],
            [288, 2016],
        ];
        int[] found =
            period > 1
                ? [period]
                : Array.FindAll(Found(values, skips, work), one => FewestUnproven * one <= values.Length);
        return [.. found.SelectMany(one => Array.Find(calendars, pair => pair.Contains(one)) ?? [one])];
    }

    private static int[] Found(double[] known, int[] skips, Work work)
    {
        double[] values = Evenly(known, skips, CyclesSearched * LongestFound);
        double[] changes = Arrays.Differences(values);
        int[] periods = [.. Enumerable.Range(2, Math.Clamp((values.Length / 2) - 1, 0, LongestFound))];
        double[] sums = Arrays.SumsAboutFirst(values);

        // Changes show a sharp season on a wandering level, and departures from a moving mean a smooth one in noise.
        var scores = new (double OfChanges, double OfDepartures)[periods.Length];
        Cores.ForRanges(0, periods.Length, PeriodsPerTask, (from, to) =>
        {
            work.Cancellation.ThrowIfCancellationRequested();
            double[] departures = new double[values.Length];
            for (int i = from; i < to; i++)
            {
                int period = periods[i];
                double prior = LogPrior(period);
                scores[i] = (
                    Score(changes, period) + prior,
                    Score(Departures(sums, period, departures), period) + prior
                );
            }
        });

        int[] Best(Func<int, double> score) =>
            periods.Length > 0 && periods.MaxBy(score) is var best && score(best) > LeastLogOdds ? [best] : [];
        int[] found =
        [
            .. Best(period => scores[period - 2].OfChanges),
            .. Best(period => scores[period - 2].OfDepartures),
        ];

        // A long cycle with noise in it can pass for a multiple of a usual one.
        IEnumerable<int> parts = found.SelectMany(period => Usual.Where(usual => period % usual == 0).TakeLast(1));
        return [.. found.Concat(parts).Distinct()];
    }

    private static double LogPrior(int period) =>
        Math.Log(Usual.Contains(period) ? UsualShare : OthersWeight / period / period);

    /// <summary>The last so many steps, a missing value being the one before it again.</summary>
    private static double[] Evenly(double[] values, int[] skips, int most)
    {
        var steps = new List<double>();
        for (int i = values.Length - 1; i >= 0 && steps.Count < most; i--)
        {
            steps.Add(values[i]);
            if (skips[i] == Spacing.Afresh)
            {
                break;
            }

            steps.AddRange(Enumerable.Repeat(values[Math.Max(i - 1, 0)], Math.Min(skips[i], most - steps.Count)));
        }

        steps.Reverse();
        return [.. steps];
    }

    /// <summary>From the mean of the period around each value, where there is a whole one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ReadOnlySpan<double> Departures(double[] sums, int period, double[] room)
    {
        int count = sums.Length - period;
        for (int start = 0; start < count; start++)
        {
            int middle = start + (period / 2);
            room[start] = sums[middle + 1] - sums[middle] - ((sums[start + period] - sums[start]) / period);
        }

        return room.AsSpan(0, count);
    }

    /// <summary>About the log Bayes factor for a random effect of each phase.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Score(ReadOnlySpan<double> values, int period)
    {
        double total = 0;
        double squares = 0;
        double between = 0;
        for (int phase = 0; phase < Math.Min(period, values.Length); phase++)
        {
            double sum = 0;
            int count = 0;
            for (int i = phase; i < values.Length; i += period, count++)
            {
                sum += values[i];
                squares += values[i] * values[i];
            }

            total += sum;
            between += sum * sum / count;
        }

        double common = total * total / values.Length;
        double all = squares - common;
        double within = Math.Max(squares - between, LeastWithin * all);
        double ratio = (between - common) / (period - 1) / (within / (values.Length - period));
        if (!(ratio > 1) || !CanBeTried(period, values.Length + 1))
        {
            return 0;
        }

        return ((values.Length - 1) * Math.Log(all / (within + ((between - common) / ratio))) / 2)
            - ((period - 1) * Math.Log(ratio) / 2);
    }
}
