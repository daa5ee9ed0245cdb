namespace Bct.Data;

/// <summary>Sets the times of a series against those of a model that is to learn it.</summary>
internal static class NewRows
{
    // Clocks jitter, so a time within this share of a step after the last one learnt is that same time.
    private const double Jitter = 0.1;

    // More than this share of rows out of step is no slip, but another kind of series. A weekend is 2 days in 7.
    private const double MostOutOfStep = 0.2;

    // Fewer long steps than this may be holes.
    private const int FewestLongSteps = 3;

    // A step of less than this share of the model's is nearer to none than to one.
    private const double ShortStep = 0.5;

    /// <summary>
    /// The rows after the last time that a model has learnt, with a warning if there are others; null if none.
    /// </summary>
    /// <param name="series">Before any transform.</param>
    /// <param name="last">On the series' own clock; null if the series starts a run of its own.</param>
    /// <param name="plan">The model's.</param>
    public static Series? Of(Series series, string model, ReadingPlan plan, long? last, Cadence? cadence, Work work)
    {
        if (series.Times is not { Ticks: var ticks } times)
        {
            return series;
        }

        Cadence? step = cadence ?? times.Cadence;
        bool IsLearnt(long time) =>
            time <= last
            || (
                last is { } end && step is not null && (step.Between(end, time) <= Jitter || step.InOneMonth(end, time))
            );
        int learnt = Array.FindLastIndex(ticks, IsLearnt) + 1;
        bool goesBack = last is not null && !series.Plan.Pool && LateRows(ticks) > MostOutOfStep * ticks.Length;
        if (goesBack || !Array.TrueForAll(ticks[..learnt], IsLearnt))
        {
            throw BctException.BadData(
                "TimesOutOfOrder",
                $"The times of {PlainText.Quote(series.Name)} run backwards, so it cannot continue the model "
                    + $"{PlainText.Quote(model)}. Import it with -SortBy, or with -GroupBy if it holds several series."
            );
        }

        if (cadence is not null)
        {
            RequireCadence(
                series,
                model,
                last is { } end && learnt < ticks.Length ? [end, .. ticks[learnt..]] : ticks,
                cadence
            );
        }

        if (last is not null && IsOneGroup(plan) && IsOneGroup(series.Plan) && series.Name != model)
        {
            work.Warn(
                $"The group {PlainText.Quote(series.Name)} was learnt as the continuation of the model "
                    + $"{PlainText.Quote(model)}, which is of one group too. Check that it is the same."
            );
        }

        if (learnt == 0)
        {
            return last is { } end && step is not null ? Joined(series, model, plan, end, step, work) : series;
        }

        work.Warn(
            $"Skipped {learnt:N0} of the {ticks.Length:N0} rows of {PlainText.Quote(series.Name)}: the model "
                + $"{PlainText.Quote(model)} has already learnt up to {TimeAxis.Shown(new DateTime(last!.Value))}. "
                + "If they are another series, add -NewRun."
        );
        return series.From(learnt);
    }

    private static bool IsOneGroup(ReadingPlan plan) => plan is { GroupKeys.Length: > 0, Pool: false };

    /// <summary>Treats the rows that are absent before the series as it would those within a file.</summary>
    private static Series Joined(Series series, string model, ReadingPlan plan, long last, Cadence step, Work work)
    {
        long absent = TimeAxis.Absent(step, last, series.Times!.Ticks[0]);
        if (absent > 0 && plan.MarkAbsent)
        {
            TimeAxis.RequireRoom(absent, "Add -NewRun.");
            return series.After([
                .. Enumerable.Range(1, (int)absent).Select(row => step.After(last, row)?.Ticks ?? last),
            ]);
        }

        if (absent > (step.Kind == CadenceKind.WorkingDays ? Cadence.LongestHoliday : 0))
        {
            work.Warn(
                $"{PlainText.Quote(series.Name)} lacks {PlainText.Count(absent, "row")} after "
                    + $"{TimeAxis.Shown(new DateTime(last))}, where the model {PlainText.Quote(model)} ends, and the "
                    + "rows on either side were taken as neighbours. To keep them apart, add -NewRun."
            );
        }

        return series;
    }

    /// <summary>The rows whose time is before that of an earlier row. The end of summer time makes a few.</summary>
    private static int LateRows(long[] ticks)
    {
        int count = 0;
        long latest = 0;
        foreach (long time in ticks)
        {
            count += time < latest ? 1 : 0;
            latest = Math.Max(latest, time);
        }

        return count;
    }

    private static void RequireCadence(Series series, string model, long[] ticks, Cadence cadence)
    {
        (long From, long To)[] steps = [.. ticks.Zip(ticks.Skip(1)).Where(step => step.Second >= step.First)];
        double Size((long From, long To) step) => cadence.Between(step.From, step.To);
        if (steps.Count(step => step.From == step.To) > MostOutOfStep * steps.Length)
        {
            throw BctException.BadData(
                "SeveralSeries",
                $"{PlainText.Quote(series.Name)} has several rows for one time, and the model {PlainText.Quote(model)} "
                    + "is of one series. Import it with -GroupBy and pick one, or add the rows up."
            );
        }

        bool isFaster = steps.Count(step => Size(step) < ShortStep) > MostOutOfStep * steps.Length;

        // The first step may be the one from the model's end, which says nothing of the series' own.
        bool isSlower =
            steps.Length >= FewestLongSteps
            && series.Times!.Cadence is not null
            && steps.Skip(1).All(step => Size(step) > Cadence.LongStep);
        if (isFaster || isSlower)
        {
            string own =
                series.Times!.Cadence is { } other && other != cadence ? $"a row every {other}" : "shorter steps";
            throw BctException.BadData(
                "CadenceMismatch",
                $"{PlainText.Quote(series.Name)} has {own}, but the model {PlainText.Quote(model)} has a row every "
                    + $"{cadence}. Bring the data to that step, or fit a new model."
            );
        }
    }
}
