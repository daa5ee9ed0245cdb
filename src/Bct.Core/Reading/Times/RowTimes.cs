using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// The times of a table's rows. It makes each series' axis, and warns once of each thing that is wrong with them.
/// </summary>
/// <param name="ticks">In file order.</param>
internal sealed class RowTimes(string table, string column, long[] ticks, bool marksAbsent, Work work)
{
    // Times have a cadence only if fewer than this share of their steps stand still or go back.
    private const double DisorderedShare = 0.05;

    // Working days lose up to this share to holidays.
    private const double HolidayShare = 0.08;

    private bool warnedOfRepeats;
    private bool warnedOfHoles;

    public bool WarnedOfOrder { get; set; }

    private string Named => $"The column {PlainText.Quote(column)} of {PlainText.Quote(table)}";

    /// <summary>
    /// Adds a cell's time to an axis, after the times of any absent rows that are to be marked, and returns their
    /// number.
    /// </summary>
    public int Append(List<long> axis, int cell, Cadence? cadence)
    {
        int absent = marksAbsent && cadence is not null ? (int)TimeAxis.Absent(cadence, axis[^1], ticks[cell]) : 0;
        for (int step = 1; step <= absent; step++)
        {
            axis.Add(cadence!.After(axis[^step], step)?.Ticks ?? ticks[cell]);
        }

        axis.Add(ticks[cell]);
        return absent;
    }

    /// <summary>The cadence of the series that some groups make.</summary>
    public Cadence? Review(IReadOnlyList<CellGroup> groups, int[]? order)
    {
        var steps = new List<(long From, long To)>(groups.Sum(group => group.Length));
        foreach (CellGroup group in groups)
        {
            for (int i = group.Start + 1; i < group.Start + group.Length; i++)
            {
                steps.Add(order is null ? (ticks[i - 1], ticks[i]) : (ticks[order[i - 1]], ticks[order[i]]));
            }
        }

        var disordered = steps.FindAll(step => step.To <= step.From);
        WarnOfDisorder(disordered);
        Cadence? cadence = disordered.Count > DisorderedShare * steps.Count ? null : Cadence.Of(steps);
        if (cadence is not null)
        {
            ReviewHoles(cadence, steps);
        }
        else if (marksAbsent && steps.Count > 0)
        {
            throw BctException.BadData(
                "IrregularTimes",
                $"{Named} does not rise at a regular step, so -MarkAbsent cannot tell which rows are absent. "
                    + "Use -SortBy or -GroupBy if its rows are out of order."
            );
        }

        return cadence;
    }

    private static string Shown(long time) => TimeAxis.Shown(new DateTime(time));

    private void WarnOfDisorder(List<(long From, long To)> steps)
    {
        if (!WarnedOfOrder && steps.FindIndex(step => step.To < step.From) is >= 0 and var back)
        {
            WarnedOfOrder = true;
            work.Warn(
                $"{Named} runs backwards after {Shown(steps[back].From)}. To order the rows by time, "
                    + $"use -SortBy {PlainText.Quote(column)}; to keep series apart, -GroupBy."
            );
        }

        if (!warnedOfRepeats && steps.FindAll(step => step.To == step.From) is [var first, ..] repeats)
        {
            warnedOfRepeats = true;
            work.Warn(
                $"{Named} repeats the time of the row before in {repeats.Count:N0} of its rows, first at "
                    + $"{Shown(first.From)}, and each row was taken as a step of one series. To keep several series "
                    + "apart, use -GroupBy; otherwise add the rows up or remove the repeats."
            );
        }
    }

    private void ReviewHoles(Cadence cadence, List<(long From, long To)> steps)
    {
        long Absent((long From, long To) step) => TimeAxis.Absent(cadence, step.From, step.To);
        var holes = steps.FindAll(step => Absent(step) > 0);
        long absent = holes.Sum(Absent);
        if (marksAbsent)
        {
            TimeAxis.RequireRoom(absent, "Leave out -MarkAbsent, or split the data at its holes.");
            return;
        }

        if (cadence.Kind == CadenceKind.WorkingDays && absent <= HolidayShare * steps.Count)
        {
            absent -= holes.Where(hole => Absent(hole) <= Cadence.LongestHoliday).Sum(Absent);
            holes.RemoveAll(hole => Absent(hole) <= Cadence.LongestHoliday);
        }

        if (holes.Count > 0 && !warnedOfHoles)
        {
            warnedOfHoles = true;
            string count = absent == 1 ? "a row" : $"{absent:N0} rows";
            work.Warn(
                $"{Named} lacks {count}{(holes.Count > 1 ? ", the first" : "")} after {Shown(holes[0].From)}, "
                    + "and the rows on either side were taken as neighbours. To count absent rows as missing "
                    + "values, use Import-BctSeries -MarkAbsent; if they stand for zeros, add them."
            );
        }
    }
}
