using System.Globalization;
using Bct.Data;

namespace Bct.Reading;

/// <summary>A column to sort by: as numbers, durations or instants if all its cells are such, else as text.</summary>
/// <param name="dayFirst">What an earlier file showed of the order of day and month.</param>
internal sealed class SortKey(string table, string name, int column, bool? dayFirst)
{
    private readonly TextPool pool = new();
    private readonly List<int> cells = [];

    public int Column => column;

    /// <summary>Once it has been ranked, if it holds times that can be read in just one way.</summary>
    public Clock? Clock { get; private set; }

    /// <summary>Likewise: the instant of each row.</summary>
    public Func<int, long>? TicksOf { get; private set; }

    public void Add(ReadOnlySpan<char> text, long line) =>
        cells.Add(
            MissingValues.IsStandard(text)
                ? throw Fault(
                    "MissingSortKey",
                    $"has no value in row {line}, so that row has no place in the order. Fill it in or remove the row."
                )
                : pool.NumberOf(text)
        );

    /// <summary>For each row, the rank of its value. Equal values have equal ranks.</summary>
    public int[] Ranks(Work work)
    {
        IReadOnlyList<string> texts = pool.Texts;
        int[] ranks = texts.All(NumberText.IsNumber) ? NumberRanks() : TimeRanks(work) ?? TextRanks(work);
        return [.. cells.Select(cell => ranks[cell])];
    }

    private static int[] RanksOf<T>(IEnumerable<T> values, Comparer<T>? comparer = null)
    {
        T[] sorted = [.. values];
        int[] order = [.. Enumerable.Range(0, sorted.Length)];
        int[] ranks = new int[sorted.Length];
        comparer ??= Comparer<T>.Default;
        Array.Sort(sorted, order, comparer);
        for (int i = 1; i < order.Length; i++)
        {
            ranks[order[i]] = ranks[order[i - 1]] + (comparer.Compare(sorted[i], sorted[i - 1]) == 0 ? 0 : 1);
        }

        return ranks;
    }

    private int[] NumberRanks()
    {
        // Nanosecond clocks count past what a double tells apart.
        const int DoubleDigits = 16;
        const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        if (pool.Texts.All(text => long.TryParse(text, out _)))
        {
            return RanksOf(pool.Texts.Select(long.Parse));
        }

        if (
            pool.Texts.Any(text => text.Length > DoubleDigits && text[0] != '0')
            && pool.Texts.All(text => decimal.TryParse(text, Plain, CultureInfo.InvariantCulture, out _))
        )
        {
            return RanksOf(pool.Texts.Select(text => decimal.Parse(text, Plain, CultureInfo.InvariantCulture)));
        }

        var numbers = new NumberCells($"{name} of {table}", ReadingPlan.None, "distinct value") { PrefersComma = true };
        for (int i = 0; i < pool.Texts.Count; i++)
        {
            numbers.Add(pool.Texts[i], i + 1);
        }

        return pool.Texts.Count == 0
            ? []
            : RanksOf(numbers.ToSeries(Arrangement.Whole(name, numbers), Work.None)[0].Values);
    }

    private int[] TextRanks(Work work)
    {
        IReadOnlyList<string> texts = pool.Texts;
        if (texts.All(text => DateText.HasClock(text) || DateText.IsCalendarName(text)))
        {
            throw Fault(
                "BadSortKey",
                $"has times such as {PlainText.Quote(texts[0])}, in a form that cannot be read as an instant. "
                    + "Write them like 2024-01-31T09:30:00+01:00, or leave out -SortBy if the rows are in order."
            );
        }

        if (texts.Any(text => text.Length != texts[0].Length) && texts.All(text => text.Any(char.IsAsciiDigit)))
        {
            work.Warn(
                $"The column {PlainText.Quote(name)} of {PlainText.Quote(table)} holds neither numbers nor "
                    + "dates and was sorted as text, where 10 comes before 9."
            );
        }

        return RanksOf(texts, Comparer<string>.Create(string.CompareOrdinal));
    }

    private int[]? TimeRanks(Work work)
    {
        (string Time, double Fraction)[] parts = [.. pool.Texts.Select(PartialTimes.SplitAtTick)];
        string[] texts = Array.ConvertAll(parts, part => part.Time);
        int[] Ranked(long[] ticks) =>
            Array.TrueForAll(parts, part => part.Fraction == 0)
                ? RanksOf(ticks)
                : RanksOf(ticks.Zip(parts, (time, part) => (time, part.Fraction)));
        List<TimeReading> forms = TimeReading.Meant(
            TimeReading.Of(texts, TimeReading.Written),
            dayFirst,
            areSteps: false
        );
        if (forms is [{ IsOrderUnsure: true }, ..])
        {
            work.Warn(
                $"The column {PlainText.Quote(name)} of {PlainText.Quote(table)} has no years, so January was put "
                    + "before December. If the rows pass a new year, add the years or leave out -SortBy."
            );
        }

        Clock = forms is [{ Form: not TimeForm.Duration } only] ? only.Clock(name) : null;
        long[][] instants = [.. forms.Select(form => form.Ticks())];
        TicksOf = instants is [var ticks] ? row => ticks[cells[row]] : null;
        int[][] readings = Array.ConvertAll(instants, Ranked);
        if (readings is [var one, var other] && !one.SequenceEqual(other))
        {
            throw Fault(
                "AmbiguousDate",
                $"has dates such as {PlainText.Quote(texts[0])}, whose order depends on whether the day or "
                    + "the month comes first. Write them as year-month-day."
            );
        }

        const int Sampled = 100;
        static bool IsOrdered(string text) => DateText.IsDate(text) || NumberText.IsNumber(text);
        if (readings.Length == 0 && 2 * texts.Take(Sampled).Count(IsOrdered) >= Math.Min(texts.Length, Sampled))
        {
            string odd = texts.FirstOrDefault(text => !IsOrdered(text))
                ?? texts.FirstOrDefault(text => DateText.Ticks(text, false) is null)
                ?? texts[0];
            throw Fault(
                "BadSortKey",
                $"is mostly dates or numbers, but {PlainText.Quote(odd)} is not written like the rest. Correct it."
            );
        }

        return readings.FirstOrDefault();
    }

    private BctException Fault(string id, string problem) =>
        BctException.BadData(id, $"The column {PlainText.Quote(name)} of {PlainText.Quote(table)} {problem}");
}
