using System.Globalization;
using System.Runtime.InteropServices;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Cells that are real numbers; a missing one is NaN.</summary>
/// <param name="unit">What a cell's place counts: line, row or index.</param>
internal sealed class NumberCells(string name, ReadingPlan plan, string unit = "line") : Cells
{
    private const long BytesPerValue = 32;

    private readonly List<double> values = [];
    private readonly MissingValues missing = new(plan);

    // Cells such as 1,234 and 1.234, whose value depends on how the rest of the data writes decimals.
    private readonly List<(int Cell, char Mark, double Grouped)> undecided = [];

    // Event times that are written as dates, which can be read only all together.
    private readonly List<(int Cell, string Text)> dates = [];
    private (string Text, long Place)? firstUndecidedComma;
    private string? firstUnit;
    private bool ofCalendar;
    private char? decimals = plan.IsDecimalStated ? plan.DecimalSeparator : null;

    public override int Count => values.Count;

    /// <summary>Whether the data comes from a table with semicolons, where a comma is a decimal one.</summary>
    public bool PrefersComma { get; set; }

    public void Add(double value, long place)
    {
        if (values.Count == values.Capacity)
        {
            Limits.RequireMemory(
                BytesPerValue * values.Count,
                $"A series of over {values.Count:N0} values",
                "Split the data into parts."
            );
        }

        bool listed = plan.MissingTexts.Length > 0 && missing.IsListed(SymbolText.Of(value));
        values.Add(
            listed ? double.NaN
            : double.IsInfinity(value)
                ? throw Bad(
                    "NotFinite",
                    SymbolText.Of(value),
                    place,
                    "is infinite. Correct it, or list it in -Missing."
                )
            : value
        );
    }

    public override void Add(ReadOnlySpan<char> text, long place)
    {
        text = text.Trim();
        if (
            MissingValues.IsStandardAmongNumbers(text)
            || (plan.MissingTexts.Length > 0 && missing.IsListed(new string(text)))
        )
        {
            Add(double.NaN, place);
            return;
        }

        if (!NumberText.TryRead(text, out NumberText number))
        {
            if (
                plan.Values == ValueKind.EventTimes
                && new string(text) is var date
                && (dates.Count > 0 || PartialTimes.IsOne(date))
            )
            {
                dates.Add((Count, date));
                Add(double.NaN, place);
                return;
            }

            bool infinite = NumberText.IsInfinity(text);
            throw Bad(
                infinite ? "NotFinite" : "NotANumber",
                text,
                place,
                $"is {(infinite ? "infinite" : "not a number")}. Correct it, "
                    + "or if it stands for a missing value, list it in -Missing."
            );
        }

        RequireOneUnit(number, text, place);
        if (number.Grouped is { } grouped)
        {
            undecided.Add((Count, number.Mark, grouped));
            firstUndecidedComma ??= number.Mark == ',' ? (new string(text), place) : null;
        }
        else if (number.Mark != default && (decimals ??= number.Mark) != number.Mark)
        {
            throw Bad(
                "MixedDecimals",
                text,
                place,
                $"has '{number.Mark}' before its decimals, where the rest has '{decimals}'. Write them all one way."
            );
        }

        Add(number.Value, place);
    }

    /// <summary>The series that the cells make, not yet transformed.</summary>
    public List<Series> ToSeries(Arrangement arrangement, Work work)
    {
        Decide(work);
        ReadDates();
        if (plan.MarkAbsent && arrangement.Times is null && !plan.Now.MeetsModel)
        {
            throw BctException.Argument(
                "ParameterNotApplicable",
                $"{PlainText.Quote(name)} has no column of times, which -MarkAbsent needs."
            );
        }

        ReadingPlan kept = plan.Kept(arrangement.Clock) with { DecimalSeparator = decimals };
        return Arrangement.Filled(
            name,
            arrangement
                .Sequences(name, plan.PoolsRuns)
                .Select(series => (series.Name, Assemble(series.Name, series.Groups, arrangement, kept))),
            work
        );
    }

    /// <summary>
    /// Accounts often sign only some amounts. But a bare number among percentages could be a fraction, unless it is 0.
    /// </summary>
    private void RequireOneUnit(NumberText number, ReadOnlySpan<char> text, long place)
    {
        string own = number.Unit ?? "";
        if (own == firstUnit || number.Value == 0)
        {
            return;
        }

        if (firstUnit is not null && (own == "%" || firstUnit == "%" || (own != "" && firstUnit != "")))
        {
            string earlier = firstUnit == "" ? "none" : $"'{firstUnit}'";
            throw Bad(
                "MixedUnits",
                text,
                place,
                $"has another unit than those before it, which have {earlier}. Write them all in one."
            );
        }

        firstUnit = own == "" ? firstUnit ?? "" : own;
    }

    private void ReadDates()
    {
        if (dates.Count == 0)
        {
            return;
        }

        if (!values.TrueForAll(double.IsNaN))
        {
            throw BctException.BadData(
                "BadEventTime",
                $"{PlainText.Quote(name)} has both numbers and times such as "
                    + $"{PlainText.Quote(dates[0].Text)}. Write them all one way."
            );
        }

        double[] seconds = EventTimes.Seconds(name, dates.ConvertAll(date => date.Text), plan.DayFirst, out ofCalendar);
        for (int i = 0; i < seconds.Length; i++)
        {
            values[dates[i].Cell] = seconds[i];
        }
    }

    /// <summary>
    /// Settles the decimal mark by the data, else by its semicolons, else by the plan. A decimal comma that was only
    /// detected does not make thousands of 1.234 outside a table with semicolons.
    /// </summary>
    private void Decide(Work work)
    {
        bool suggestsComma = PrefersComma || plan.DecimalSeparator == ',';
        decimals ??=
            firstUndecidedComma is not null ? (suggestsComma ? ',' : plan.DecimalSeparator)
            : PrefersComma ? plan.DecimalSeparator
            : null;
        if (decimals is null && firstUndecidedComma is var (text, place))
        {
            throw Bad(
                "AmbiguousNumber",
                text,
                place,
                "could have a decimal comma or a thousands separator. Say which with -DecimalSeparator ',' or '.'."
            );
        }

        if (decimals is null && suggestsComma && undecided.Count > 0)
        {
            work.Warn(
                $"The points in numbers such as {SymbolText.Of(values[undecided[0].Cell])} in "
                    + $"{PlainText.Quote(name)} were taken for decimal points. If they separate thousands, "
                    + "import it with -DecimalSeparator ','."
            );
        }

        char mark = decimals ?? '.';
        foreach ((int cell, _, double grouped) in undecided.Where(cell => cell.Mark != mark))
        {
            values[cell] = grouped;
        }
    }

    private Series? Assemble(string title, IReadOnlyList<CellGroup> groups, Arrangement arrangement, ReadingPlan read)
    {
        ReadOnlySpan<double> all = CollectionsMarshal.AsSpan(values);
        double[] kept = new double[groups.Sum(group => group.Length)];
        int[]? order = arrangement.Order;
        RowTimes? times = arrangement.Times;
        Cadence? cadence = times?.Review(groups, order);
        var ticks = new List<long>(times is null ? 0 : kept.Length);
        var runs = new RunRecorder();
        int count = 0;

        // The cell of each row, or -1 for one that is absent.
        List<int>? rows = arrangement.Given.Length > 0 ? [] : null;
        foreach (CellGroup group in groups)
        {
            for (int i = group.Start; i < group.Start + group.Length; i++)
            {
                int cell = order is null ? i : order[i];
                for (
                    int absent = times?.Append(ticks, cell, i == group.Start ? null : cadence) ?? 0;
                    absent > 0;
                    absent--
                )
                {
                    runs.Gap(count);
                    rows?.Add(-1);
                }

                rows?.Add(cell);
                kept[count] = all[cell];
                if (double.IsNaN(kept[count]))
                {
                    runs.Gap(count);
                }
                else
                {
                    count++;
                }
            }

            runs.End(count);
        }

        Array.Resize(ref kept, count);
        TimeAxis? axis = times is null ? null : new TimeAxis([.. ticks], cadence);
        return count == 0
            ? null
            : new Series(title, kept, runs.Runs, runs.MissingCount)
            {
                EndsInGap = runs.EndsInGap,
                Times = axis,
                Given = GivenValues.At(arrangement.Given, rows ?? []),
                Plan = read,
                OfCalendar = ofCalendar,
            };
    }

    private BctException Bad(string id, ReadOnlySpan<char> text, long place, string problem) =>
        BctException.BadData(
            id,
            string.Create(
                CultureInfo.InvariantCulture,
                $"The value {PlainText.Quote(new string(text))} at {unit} {place} of {PlainText.Quote(name)} {problem}"
            )
        );
}
