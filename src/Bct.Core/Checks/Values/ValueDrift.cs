using Bct.Autoregression;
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
    private const double MostMemoryGain = 3;

    // A mean of fewer scores is not near enough to normal.
    private const int FewestScores = 8;
    private const int FewestProducts = 30;

    // With fewer independent values than this, a baseline wanders or trends, and has shown no level of its own.
    private const double FewestIndependent = 15;

    // A leap of so many times the baseline's whole range fails, however heavy the tails.
    private const double Vast = 10;

    private readonly Series series;
    private readonly MetricBaseline baseline;
    private readonly Link link;
    private readonly double alpha;
    private readonly bool hasLevel;
    private readonly Measured past;
    private readonly Measured now;

    private ValueDrift(Series series, MetricBaseline baseline, double alpha, Work work)
    {
        (this.series, this.baseline, this.alpha, link) = (series, baseline, alpha, baseline.Model.Link);
        Observation[] Linked(Observation[] all) =>
            Array.ConvertAll(all, one => one with { Value = link.Apply(one.Value) });
        Observation[] before = Linked(baseline.Past);
        Observation[] after = Linked(baseline.Placed(series));
        int[] periods = Season.Periods(before, baseline.Model.Ending.Cadence, work);
        if (Season.Best(before, periods.Union([baseline.Model.Season])) is { } season)
        {
            int shift = baseline.IsDated && series.Times is not null ? 0 : PhaseSearch.ShiftOf(after, season);
            before = [.. before.Select((one, i) => one with { Value = season.Adjusted[i] })];
            after = Array.ConvertAll(after, one => one with { Value = one.Value - season.At(one.Step + shift) });
        }

        double[] levels = Array.ConvertAll(before, one => one.Value);
        hasLevel =
            levels.Length / Ranks.AutocorrelationTime(levels) >= Math.Min(FewestIndependent, levels.Length / 2.0);
        var errors = new ArResiduals(before, ofChanges: !hasLevel);
        past = new Measured(Array.ConvertAll(baseline.Past, one => one.Value), levels, errors.Of(before));
        now = new Measured(
            series.Values,
            Array.ConvertAll(after, one => one.Value),
            errors.Of([.. before, .. after])[before.Length..]
        );
    }

    /// <summary>
    /// Whether most values repeat the last. Their errors are then one crowd, whose ranks mean nothing.
    /// </summary>
    private bool IsCrowded =>
        2 * past.Values.Skip(1).Where((value, i) => value == past.Values[i]).Count() > past.Values.Length;

    public static CheckResult Run(Series series, ArModel model, double alpha, double tolerance, Work work)
    {
        series = MetricBaseline.Checked(series, model.Transform);
        var drift = new ValueDrift(series, new MetricBaseline(model, work), alpha / Tests, work);
        Shift[] shifts = drift.IsCrowded
            ? [drift.Outliers(), drift.Level()]
            : [drift.Outliers(), drift.Level(), drift.Spread(), drift.Dynamics()];
        shifts = Array.Exists(shifts, shift => shift.Least > tolerance) ? shifts : [.. shifts, drift.Incidents(work)];
        Shift[] proven = [.. shifts.Where(shift => shift.Least > tolerance).OrderByDescending(shift => shift.Size)];
        if (proven.Length == 0 && !(drift.hasLevel ? drift.now.Levels : drift.now.Errors).Any(double.IsFinite))
        {
            throw BctException.BadData(
                "TooShort",
                $"No value of {PlainText.Quote(series.Name)} can be checked: the first {ArResiduals.Order + 1} of a run "
                    + "only give context, and so do those at a place in the season that the baseline lacks."
            );
        }

        double size = shifts.Max(shift => shift.Size);
        string limit =
            tolerance > 0 && size > tolerance ? $", above the tolerance of {PlainText.Number(tolerance)}" : "";
        string[] reasons =
            proven.Length == 0
                ? []
                :
                [
                    $"The data has drifted from the baseline {PlainText.Quote(model.Name)}, "
                        + $"by an effect size of {PlainText.Number(size, 2)}{limit}.",
                    .. proven.Select(shift => shift.Reason()),
                ];
        return new CheckResult(series.Name, reasons, null, []) { EffectSize = size, Source = series };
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

    private static double Middle(IEnumerable<double> values) => values.Where(double.IsFinite).Median();

    /// <summary>
    /// How far a value is, in its own units, from what it would be without a gap on the treatment's scale.
    /// </summary>
    private double InUnits(double value, double gap) => value - link.Undo(link.Apply(value) - gap);

    /// <summary>
    /// A value is judged by its error, or by its level if nothing comes before it. One at a usual level just after an
    /// outlier is only its echo.
    /// </summary>
    private Shift Outliers()
    {
        Func<double, bool> Beyond(double[] sample)
        {
            (double low, double high) = new TailLaw([.. sample.Where(double.IsFinite)]).Limits(
                Math.Log(now.Values.Length / alpha)
            );
            return one => one < low || one > high;
        }

        Func<double, bool> isFarError = Beyond(past.Errors);
        Func<double, bool> isFarLevel = hasLevel ? Beyond(past.Levels) : _ => false;
        (double lowest, double highest) = (
            past.Levels.Where(double.IsFinite).Min(),
            past.Levels.Where(double.IsFinite).Max()
        );
        Summary usual = baseline.Values;
        double leap = Vast * (usual.Highest - usual.Lowest);
        bool IsVast(int at) =>
            Math.Abs(now.Values[at] - usual.Mean) > leap
            && Math.Abs(now.Values[at] - (at == 0 ? past.Values[^1] : now.Values[at - 1])) > leap;
        bool IsEcho(int at) =>
            hasLevel
            && at > 0
            && now.Levels[at] >= lowest
            && now.Levels[at] <= highest
            && now.Errors[Math.Max(at - ArResiduals.Order, 0)..at].Any(isFarError);
        int[] found =
        [
            .. Enumerable
                .Range(0, now.Values.Length)
                .Where(at =>
                    IsVast(at)
                    || (double.IsNaN(now.Errors[at]) && isFarLevel(now.Levels[at]))
                    || (isFarError(now.Errors[at]) && !IsEcho(at))
                ),
        ];
        double share = (double)found.Length / now.Values.Length;
        return new Shift(share, found.Any(IsVast) ? 1 : share, () =>
        {
            double middle = Middle(past.Levels);
            double Gap(int at) =>
                InUnits(now.Values[at], hasLevel ? now.Levels[at] - middle : now.Errors[at])
                    is var gap
                        and not double.NaN
                    ? gap
                    : now.Values[at] - usual.Mean;
            int worst = hasLevel ? found.MaxBy(at => Math.Abs(Gap(at))) : found[0];
            long index = Data.Run.OriginOf(series.Runs, worst);
            string place = series.Times is { } times ? TimeAxis.Shown(times.At(index)) : $"index {index}";
            string count = found.Length == 1 ? "One value is" : $"{found.Length:N0} values are";
            return $"{count} beyond what the baseline's errors allow. The {(hasLevel ? "farthest" : "first")}, at {place}, "
                + $"is {IncidentWords.Against(now.Values[worst], Gap(worst))}.";
        });
    }

    /// <summary>
    /// A fault that fills a small part of the data moves no mean of all of it, but the detector sees it.
    /// </summary>
    private Shift Incidents(Work work)
    {
        Anomaly[] severe = Array.FindAll(
            IncidentSearch.Find(series, baseline, new AnomalyOptions { Alpha = alpha }, work),
            row => row.IsSevere && row.Symbols.Count >= FewestScores
        );
        double share = Math.Min((double)severe.Sum(row => row.Symbols.Count) / series.ValueCount, 1);
        return new Shift(share, share, () => $"There is an incident at {severe[0].Place}. {severe[0].Reason}");
    }

    /// <summary>Without a level, only a steady error in one direction is a drift.</summary>
    private Shift Level()
    {
        double[] Of(Measured some) => hasLevel ? some.Levels : some.Errors;
        var ranks = new Ranks(Of(past));
        return Compared(
            some => ranks.Of(Of(some)),
            FewestScores,
            alpha,
            () =>
            {
                double usual = Mean(Of(past));
                double gap = Mean(now.Values.Zip(Of(now), (value, one) => InUnits(value, one - usual)));
                double mean = now.Values.Average();
                return hasLevel
                    ? $"The level has {(gap > 0 ? "risen" : "fallen")} from about "
                        + $"{IncidentWords.Shown(mean - gap, gap)} to {IncidentWords.Shown(mean, gap)}."
                    : $"The values keep coming {(gap > 0 ? "above" : "below")} what the baseline predicts, "
                        + $"by {PlainText.Amount(Math.Abs(gap), 3)} on average.";
            }
        );
    }

    /// <summary>
    /// Errors are taken about their own median, so that a shift of the level is not told as a wider spread too.
    /// </summary>
    private Shift Spread()
    {
        static double[] Centred(Measured some)
        {
            double middle = Middle(some.Errors);
            return Array.ConvertAll(some.Errors, error => error - middle);
        }

        double Residual(Measured some) => Mean(some.Values.Zip(Centred(some), InUnits).Select(Math.Abs));
        var ranks = new Ranks(Centred(past).Select(Math.Abs));
        return Compared(
            some => ranks.Of(Centred(some).Select(Math.Abs)),
            2 * FewestScores,
            alpha,
            () =>
                $"The spread has {(Residual(now) > Residual(past) ? "grown" : "shrunk")}: a value misses its prediction by "
                + $"{PlainText.Amount(Residual(now), 3)} on average, against {PlainText.Amount(Residual(past), 3)} in the baseline."
        );
    }

    private Shift Dynamics()
    {
        Shift At(int lag) =>
            Compared(
                some => Products(new Ranks(some.Errors).Of(some.Errors), lag),
                FewestProducts,
                alpha / ArResiduals.Order,
                () =>
                {
                    double Correlation(double[] values) => Math.Round(Mean(Products(values, lag)), 2);

                    // A season or a trend can hide the change in the values themselves.
                    bool shows = Math.Abs(Correlation(now.Values) - Correlation(past.Values)) >= 0.1;
                    string Of(Measured some) => PlainText.Number(Correlation(shows ? some.Values : some.Errors));
                    return "The dynamics have changed: the correlation of "
                        + $"{(shows ? "a value" : "an error of prediction")} with the one "
                        + $"{(lag == 1 ? "before" : $"{lag} steps before")} is {Of(now)}, "
                        + $"against {Of(past)} in the baseline.";
                }
            );

        return Enumerable.Range(1, ArResiduals.Order).Select(At).MaxBy(shift => (shift.Least, shift.Size))!;
    }

    /// <summary>Student's test, allowing for the memory of the scores.</summary>
    private Shift Compared(Func<Measured, double[]> scores, int fewest, double chance, Func<string> reason)
    {
        double[] before = [.. scores(past).Where(double.IsFinite)];
        double[] after = [.. scores(now).Where(double.IsFinite)];
        if (Math.Min(before.Length, after.Length) < fewest)
        {
            return new Shift(0, 0, reason);
        }

        double memory = Ranks.AutocorrelationTime(before);

        // A change of spread or dynamics makes the new mean less sure, and must not pass for a change of that mean.
        double newMemory = Math.Clamp(
            Ranks.AutocorrelationTime(after, (int)Math.Min(MostMemoryGain * memory, 100) + 2),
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

    /// <param name="Levels">Each value less its season's term, on the scale of the baseline's treatment.</param>
    /// <param name="Errors">Those less their predictions.</param>
    private sealed record Measured(double[] Values, double[] Levels, double[] Errors);

    /// <param name="Size">The share of probability that has moved.</param>
    /// <param name="Least">The least that it credibly is.</param>
    private sealed record Shift(double Size, double Least, Func<string> Reason);
}
