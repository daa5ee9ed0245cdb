using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;

namespace Bct.Checks;

/// <summary>A series as a baseline follows it, beside the baseline's experience of its own values.</summary>
internal sealed class Watch
{
    // Undated data that is shorter than this is taken to follow on from the baseline.
    private const int FewestApart = 20;

    private const int SimulatedValues = 2000;

    /// <param name="alpha">The allowed probability that any value is taken for an outlier.</param>
    public Watch(Series series, ArModel baseline, double alpha, Work work)
    {
        Baseline = baseline;
        Series = series = Comparable(series, baseline);
        History history = baseline.History.Values.Length > 0 ? baseline.History : Simulated(baseline, work);
        var follower = new Follower(baseline);
        Followed past = follower.Follow(history.Values, history.Skips, _ => false, work);
        RequireErrors(
            past.Errors.Count(double.IsFinite),
            Experience.FewestErrors,
            $"The baseline {PlainText.Quote(baseline.Name)}"
        );
        bool[] all = Array.ConvertAll(history.Values, _ => true);
        int[] periods = PeriodSearch.Plausible(past.Values, history.Skips, baseline.Ending.Cadence, work);
        Experience = new Experience(
            past,
            all,
            new UsualLevel(past, all, baseline.Track?.Treatment, periods, trimmed: 0),
            trimmed: 0
        );
        Limits = Experience.Tails.Limits(Math.Log(series.ValueCount / alpha));

        int[] skips = Spacing.Of(series);
        skips[0] = Align(follower, history, skips);
        Now = follower.Follow(series.Values, skips, IsOutlier, work);
    }

    public ArModel Baseline { get; }

    /// <summary>After the baseline's transform.</summary>
    public Series Series { get; }

    public Experience Experience { get; }

    public Followed Now { get; }

    /// <summary>The errors beyond which a value is an outlier.</summary>
    public (double Low, double High) Limits { get; }

    public static void RequireErrors(int count, int needed, string owner)
    {
        if (count < needed)
        {
            throw BctException.BadData(
                "TooShort",
                $"{owner} predicts only {count} of its own values, "
                    + $"and at least {needed} are needed to learn what its errors are like. Give it more data."
            );
        }
    }

    public bool IsOutlier(double error) => error < Limits.Low || error > Limits.High;

    private static Series Comparable(Series series, ArModel baseline)
    {
        Bct.Limits.RequireMemory(
            250 * series.ValueCount,
            $"Checking {series.ValueCount:N0} values",
            "Split the data into parts."
        );
        series = series.Before(baseline.Transform).Transformed(baseline.Transform);
        ArModel.RequireInRange(series);
        return series;
    }

    private static History Simulated(ArModel baseline, Work work)
    {
        work.Warn(
            $"The baseline {PlainText.Quote(baseline.Name)} was saved without its values, "
                + "so its noise is taken to be normal. Fit it again for checks that allow for heavy tails."
        );
        Chain chain = baseline.GetMapTrees(1, work).First().ToChain();
        return History.Of(
            ArPath.Simulate(chain, baseline, SimulatedValues, SimulatedValues, new RandomSource(0), work)
        );
    }

    /// <summary>
    /// Puts the follower where the series starts, and returns the steps that are still to pass before its first value.
    /// </summary>
    private int Align(Follower follower, History history, int[] skips)
    {
        SeriesEnd end = Baseline.EndingSeenFrom(Series);
        int period = Experience.Level.Period;
        int between = (int)Math.Min(end.StepsBefore(Series), int.MaxValue);
        bool isOwn = ReferenceEquals(history, Baseline.History);
        if (isOwn && end is { LastTime: { } last, Cadence: { } cadence } && Series.Times is { } times)
        {
            long ahead = (long)Math.Round(cadence.Between(last, times.Ticks[Series.Runs[0].Origin]));
            if (ahead > 0)
            {
                return between;
            }

            follower.Release(
                (((follower.Step + end.Gap + ahead - 1) % period) + period) % period,
                Experience.Level.IsFixed
            );
            return 0;
        }

        int expected = (int)((follower.Step + between) % period);
        int phase = Experience.Level.Match(Array.ConvertAll(Series.Values, Baseline.Link.Apply), skips, expected);
        bool mayBeApart =
            Series.ValueCount >= FewestApart
            && Series.Values[0] >= history.Values.Min()
            && Series.Values[0] <= history.Values.Max();
        if (isOwn && phase == expected && !mayBeApart)
        {
            return between;
        }

        follower.Release(phase, Experience.Level.IsFixed);
        return 0;
    }
}
