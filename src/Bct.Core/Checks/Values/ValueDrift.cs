using Bct.Data;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bct.Checks;

/// <summary>
/// The verdict on drift in real values. Four tests share the allowed chance of a false alarm: of outliers, the level,
/// the spread and the dynamics. The last three compare the mean of a normal score in the new data and in the baseline.
/// </summary>
internal sealed class ValueDrift
{
    private const int Tests = 4;
    private const int Lags = 2;
    private const double MostMemoryGain = 3;

    // A mean of fewer scores is not near enough to normal.
    private const int FewestScores = 8;
    private const int FewestProducts = 30;

    private readonly Watch watch;
    private readonly Experience experience;
    private readonly double alpha;

    private ValueDrift(Watch watch, double alpha)
    {
        this.watch = watch;
        this.alpha = alpha;
        experience = watch.Experience;
    }

    public static CheckResult Run(
        Series series,
        Autoregression.ArModel baseline,
        double alpha,
        double tolerance,
        Work work
    )
    {
        var watch = new Watch(series, baseline, alpha / Tests, work);
        if (!watch.Now.Errors.Any(double.IsFinite))
        {
            throw BctException.BadData(
                "TooShort",
                $"No value of {PlainText.Quote(series.Name)} can be checked: "
                    + $"the first {Math.Max(baseline.Order, 1)} of a run only give context."
            );
        }

        var drift = new ValueDrift(watch, alpha / Tests);
        Shift[] shifts = watch.Experience.IsCrowded
            ? [drift.Outliers(), drift.Level()]
            : [drift.Outliers(), drift.Level(), drift.Spread(), drift.Dynamics()];
        Shift[] proven = [.. shifts.Where(shift => shift.Least > tolerance).OrderByDescending(shift => shift.Size)];
        double size = shifts.Max(shift => shift.Size);
        string limit = tolerance > 0 ? $", above the tolerance of {PlainText.Number(tolerance)}" : "";
        string[] reasons =
            proven.Length == 0
                ? []
                :
                [
                    $"The data has drifted from the baseline {PlainText.Quote(baseline.Name)}, "
                        + $"by an effect size of {PlainText.Number(size, 2)}{limit}.",
                    .. proven.Select(shift => shift.Reason()),
                ];
        return new CheckResult(series.Name, reasons, null, []) { EffectSize = size, Source = watch.Series };
    }

    /// <summary>The total variation between two standard normal laws so far apart.</summary>
    private static double Variation(double distance) => (2 * Normal.CDF(0, 1, Math.Max(distance, 0) / 2)) - 1;

    private static double[] Products(double[] scores, int lag)
    {
        double mean = scores.Where(double.IsFinite).DefaultIfEmpty().Average();
        double variance = scores.Where(double.IsFinite).PopulationVariance();
        return [.. scores.Skip(lag).Select((score, i) => (score - mean) * (scores[i] - mean) / variance)];
    }

    private static double Mean(IEnumerable<double> values) => values.Where(double.IsFinite).Mean();

    private Shift Outliers()
    {
        double[] errors = watch.Now.Errors;
        int[] found = [.. Enumerable.Range(0, errors.Length).Where(at => watch.IsOutlier(errors[at]))];
        double share = (double)found.Length / errors.Length;
        return new Shift(share, share, () =>
        {
            int worst = found.MaxBy(at => Math.Abs(errors[at]));
            long index = Data.Run.OriginOf(watch.Series.Runs, worst);
            string place = watch.Series.Times is { } times ? TimeAxis.Shown(times.At(index)) : $"index {index}";
            double value = watch.Series.Values[worst];
            double expected = watch.Baseline.Link.Undo(watch.Now.Expected[worst]);
            string count = found.Length == 1 ? "One value is" : $"{found.Length:N0} values are";
            return $"{count} beyond what the baseline's errors allow. The farthest, at {place}, "
                + $"is {IncidentWords.Shown(value, value - expected)}, "
                + $"where about {IncidentWords.Shown(expected, value - expected)} was expected.";
        });
    }

    /// <summary>
    /// A baseline that trends or wanders has no level, and only a steady error in one direction is a drift from it.
    /// </summary>
    private Shift Level()
    {
        Followed now = watch.Now;
        bool holds = experience.Level.Holds;
        Func<Followed, double[]> scores = holds ? experience.LevelScores : experience.ErrorScores;
        return Compared(scores, FewestScores, alpha, () =>
        {
            double Expected(int at) =>
                watch.Baseline.Link.Undo(holds ? experience.Level.At(now.Steps[at]) : now.Expected[at]);
            double gap = Mean(watch.Series.Values.Select((value, at) => value - Expected(at)));
            double mean = watch.Series.Values.Average();
            return holds
                ? $"The level has {(gap > 0 ? "risen" : "fallen")} from about "
                    + $"{IncidentWords.Shown(mean - gap, gap)} to {IncidentWords.Shown(mean, gap)}."
                : $"The values keep coming {(gap > 0 ? "above" : "below")} what the baseline predicts, "
                    + $"by {PlainText.Number(Math.Abs(gap), 3)} on average.";
        });
    }

    /// <summary>
    /// Errors are taken about their own median, so that a shift of the level is not told as a wider spread too.
    /// </summary>
    private Shift Spread()
    {
        double Miss(Followed followed)
        {
            double[] misses =
            [
                .. followed
                    .Values.Zip(followed.Expected, (value, expected) =>
                        watch.Baseline.Link.Undo(value) - watch.Baseline.Link.Undo(expected)
                    )
                    .Where(double.IsFinite),
            ];
            double middle = misses.Median();
            return misses.Average(miss => Math.Abs(miss - middle));
        }

        double Middle(Followed followed) => followed.Errors.Where(double.IsFinite).Median();
        double usual = Middle(experience.Past);
        double[] Scores(Followed followed)
        {
            double shift = Middle(followed) - usual;
            return experience.SizeScores(
                followed with
                {
                    Errors = Array.ConvertAll(followed.Errors, error => error - shift),
                }
            );
        }

        return Compared(Scores, 2 * FewestScores, alpha, () =>
        {
            double before = Miss(experience.Past);
            double after = Miss(watch.Now);
            return $"The spread has {(after > before ? "grown" : "shrunk")}: a value misses its prediction by "
                + $"{PlainText.Number(after, 3)} on average, against {PlainText.Number(before, 3)} in the baseline.";
        });
    }

    private Shift Dynamics()
    {
        Shift At(int lag) =>
            Compared(
                followed => Products(new Ranks(followed.Errors).Of(followed.Errors), lag),
                FewestProducts,
                alpha / Lags,
                () =>
                {
                    double Correlation(double[] values) => Math.Round(Mean(Products(values, lag)), 2);

                    // A season or a trend can hide the change in the values themselves.
                    bool shows = Math.Abs(Correlation(watch.Now.Values) - Correlation(experience.Past.Values)) >= 0.1;
                    string Of(Followed followed) =>
                        PlainText.Number(Correlation(shows ? followed.Values : followed.Errors));
                    return "The dynamics have changed: the correlation of "
                        + $"{(shows ? "a value" : "an error of prediction")} with the one "
                        + $"{(lag == 1 ? "before" : $"{lag} steps before")} is {Of(watch.Now)}, "
                        + $"against {Of(experience.Past)} in the baseline.";
                }
            );

        return Enumerable.Range(1, Lags).Select(At).MaxBy(shift => (shift.Least, shift.Size))!;
    }

    /// <summary>Student's test, allowing for the memory of the scores.</summary>
    private Shift Compared(Func<Followed, double[]> scores, int fewest, double chance, Func<string> reason)
    {
        double[] before = [.. scores(experience.Past).Where(double.IsFinite)];
        double[] after = [.. scores(watch.Now).Where(double.IsFinite)];
        if (Math.Min(before.Length, after.Length) < fewest)
        {
            return new Shift(0, 0, reason);
        }

        double memory = Ranks.Memory(before);

        // A change of spread or dynamics makes the new mean less sure, and must not pass for a change of that mean.
        double newMemory = Math.Clamp(
            Ranks.Memory(after, (int)Math.Min(MostMemoryGain * memory, 100) + 2),
            memory,
            MostMemoryGain * memory
        );
        double newShare = Math.Max(after.Variance(), 1) * Math.Min(newMemory / after.Length, 1);
        double error = Math.Sqrt((Math.Max(before.Variance(), 1) * memory / before.Length) + newShare);
        double distance = Math.Abs(after.Mean() - before.Mean());

        // The memory is estimated too, from about a quarter as many independent stretches.
        double freedom = Math.Max(before.Length / (4 * memory), 2);
        double reach = -StudentT.InvCDF(0, 1, freedom, Math.Max(chance / 2, 1e-12));
        return new Shift(
            Variation(Math.Sqrt(Math.Max((distance * distance) - (error * error), 0))),
            Variation(distance - (reach * error)),
            reason
        );
    }

    /// <param name="Size">The share of probability that has moved.</param>
    /// <param name="Least">The least that it credibly is.</param>
    private sealed record Shift(double Size, double Least, Func<string> Reason);
}
