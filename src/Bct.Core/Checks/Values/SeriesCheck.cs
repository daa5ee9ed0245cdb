using Bct.Autoregression;
using Bct.Data;

namespace Bct.Checks;

/// <summary>
/// Checks a series of real values against a baseline, which is not changed. The same input always gets the same answer.
/// </summary>
public static class SeriesCheck
{
    /// <summary>The verdict on drift in level, spread or dynamics, and on outliers.</summary>
    /// <param name="tolerance">Drift passes unless its effect size is credibly above this.</param>
    public static CheckResult Run(
        Series series,
        ArModel baseline,
        double alpha = CheckOptions.DefaultAlpha,
        double tolerance = 0,
        Work? work = null
    )
    {
        work ??= Work.None;
        ReviewCadence(series, baseline, work);
        return ValueDrift.Run(
            Adjusted(series, baseline, work),
            baseline,
            CheckOptions.CheckedAlpha(alpha),
            CheckOptions.CheckedTolerance(tolerance),
            work
        );
    }

    /// <summary>
    /// The incidents, most surprising first. With no baseline, the series is set against most of itself.
    /// </summary>
    public static IReadOnlyList<Anomaly> FindAnomalies(
        Series series,
        ArModel? baseline,
        int window = AnomalyOptions.DefaultWindow,
        double alpha = CheckOptions.DefaultAlpha,
        Work? work = null
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(window, 1);
        var options = new AnomalyOptions { Window = window, Alpha = CheckOptions.CheckedAlpha(alpha) };
        work ??= Work.None;
        ReviewCadence(series, baseline, work);
        series = Adjusted(series, baseline, work);
        return baseline is null
            ? IncidentSearch.FindAlone(series, options, work)
            : IncidentSearch.Find(
                MetricBaseline.Checked(series, baseline.Transform),
                new MetricBaseline(baseline, work),
                options,
                work
            );
    }

    /// <summary>
    /// A series less the effect of the baseline's given columns, or of its own. Results quote those values, so its name
    /// says so.
    /// </summary>
    internal static Series Adjusted(Series series, ArModel? baseline, Work work)
    {
        Series left = baseline?.LessEffects(series, continues: false, work).Left
            ?? (
                series.Given.Length == 0
                    ? series
                    : EffectsFit.Of(series, [], work).Take(series, series.Name, continues: false, work).Left
            );
        return left == series
            ? series
            : new Series($"{series.Name} less its given columns", left.Values, left.Runs, left.MissingCount)
            {
                Times = left.Times,
                Plan = left.Plan,
            };
    }

    /// <summary>A baseline's dynamics and season are in its own steps.</summary>
    private static void ReviewCadence(Series series, ArModel? baseline, Work work)
    {
        if (
            baseline?.Ending.Cadence is { } usual
            && series.Times is { Cadence: { } own, Ticks.Length: > 2 }
            && !own.IsLike(usual)
        )
        {
            work.Warn(
                $"{PlainText.Quote(series.Name)} has a row every {own}, but the baseline "
                    + $"{PlainText.Quote(baseline.Name)} has one every {usual}. Each row was judged as one such step."
            );
        }
    }
}
