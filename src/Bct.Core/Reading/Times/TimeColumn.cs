using System.Text.RegularExpressions;
using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// The column that gives a table's rows their times, perhaps with a second for the time of day, month or quarter.
/// </summary>
internal sealed partial class TimeColumn
{
    // With more digits than 20201130, a number can be a time only as a Unix time.
    private const int YearDigits = 4;
    private const int DateDigits = 8;

    // Where no name says that they are years, other numbers of four digits are taken for counts.
    private const int FirstYear = 1700;
    private const int LastYear = 2100;

    private readonly Part? part;
    private readonly bool? dayFirst;
    private readonly List<TimeReading> readings;
    private (string Text, long Line)? unread;

    private TimeColumn(string name, int column, Part? part, IEnumerable<TimeForm> forms, bool? dayFirst)
    {
        this.dayFirst = dayFirst;
        Name = name;
        Column = column;
        this.part = part;
        readings = [.. forms.Select(form => new TimeReading(form))];
    }

    public string Name { get; }

    public int Column { get; }

    /// <summary>The columns that it takes.</summary>
    public int[] Columns => part is null ? [Column] : [Column, part.Column];

    /// <summary>The first of the sort keys, or else of the columns, whose sampled cells are times with years.</summary>
    /// <param name="taken">Columns that have another use.</param>
    /// <param name="earlier">The clock of a model's own data, whose column comes before all others.</param>
    public static TimeColumn? Find(Table table, int[] sortBy, int[] taken, Clock? earlier)
    {
        TableColumns columns = table.Columns;
        int[] free =
        [
            .. sortBy
                .Union(Enumerable.Range(0, columns.Names.Length))
                .Except(taken)
                .OrderBy(column => columns.Names[column] != earlier?.Column),
        ];
        foreach (int column in columns.Names.Length > 1 ? free : [])
        {
            string name = columns.Names[column];
            bool expected =
                (name == earlier?.Column && table.HasHeader)
                || CountsTime(name, column == 0 && !table.HasHeader, columns.Sample(column));
            Part? part = free.Where(other => other != column)
                .Select(other => PartOf(columns, column, other))
                .FirstOrDefault(found => found is not null);
            string[] sample = part is null
                ? columns.Sample(column)
                : [.. columns.Sample(column).Zip(columns.Sample(part.Column), (a, b) => part.Join(a, b))];

            // A few cells that are no dates, such as the label of a total, do not hide the column.
            sample =
                Array.FindAll(sample, DateText.IsDate) is var dates && 2 * dates.Length > sample.Length
                    ? dates
                    : sample;
            List<TimeReading> fitting = TimeReading.Of(sample, FormsOf(name, expected));
            if (!sample.All(DateText.HasYear))
            {
                // Nov-20 is a month of 2020 unless it is plainly a day, whose year nobody knows.
                fitting = TimeReading.Meant(fitting, null, areSteps: true) is [{ Form: TimeForm.ShortYear } months, ..]
                    ? [months]
                    : [];
            }

            if (fitting.Count > 0)
            {
                return new TimeColumn(name, column, part, fitting.Select(reading => reading.Form), earlier?.DayFirst);
            }
        }

        return null;
    }

    /// <summary>Reads the time of the table's current row.</summary>
    public void Add(Table table)
    {
        ReadOnlySpan<char> text = part is null
            ? table.Cell(Column)
            : part.Join(table.Cell(Column), table.Cell(part.Column));
        for (int i = readings.Count - 1; i >= 0; i--)
        {
            if (!readings[i].TryAdd(text))
            {
                readings.RemoveAt(i);
                unread = (new string(text), table.Line);
            }
        }
    }

    /// <summary>The reading of all its rows; null, with a warning, if their times cannot be told.</summary>
    public TimeReading? Settled(string table, Work work)
    {
        List<TimeReading> best = TimeReading.Meant(readings, dayFirst, areSteps: true);
        if (best is [var only])
        {
            work.Note($"{table}: times from the column {PlainText.Quote(Name)}.");
            return only;
        }

        string fault =
            best.Count == 0 && unread is var (text, line)
                ? $"has {(text == "" ? "nothing" : PlainText.Quote(text))} in row {line}, "
                    + "which is not a time like the others. Correct it"
                : "does not show whether the day or the month comes first. Write its dates as year-month-day";
        work.Warn(
            $"The column {PlainText.Quote(Name)} of {PlainText.Quote(table)} {fault}; "
                + "until then the values have no times."
        );
        return null;
    }

    /// <summary>
    /// Whether a column's numbers stand for times. Four digits under a name such as "time" could as well be a duration.
    /// </summary>
    private static bool CountsTime(string name, bool isFirstUnnamed, string[] cells)
    {
        bool runsOneWay =
            cells.Length > 2
            && cells.Zip(cells.Skip(1), (a, b) => Math.Sign(string.CompareOrdinal(a, b))).Distinct().ToArray()
                is [not 0];
        bool areRecent = cells.All(cell =>
            cell.Length > YearDigits || (int.TryParse(cell, out int year) && year is >= FirstYear and <= LastYear)
        );
        return DateName().IsMatch(name)
            || (areRecent && isFirstUnnamed && runsOneWay)
            || (areRecent && TimeName().IsMatch(name) && (runsOneWay || cells.All(cell => cell.Length > DateDigits)));
    }

    /// <summary>Five digits under a name such as "time" are more likely a counter than one of Excel's dates.</summary>
    private static TimeForm[] FormsOf(string name, bool countsTime) =>
        !countsTime ? TimeReading.Dates
        : name.Contains("date", StringComparison.OrdinalIgnoreCase)
            ? [.. TimeReading.Dates, TimeForm.Digits, TimeForm.Unix, TimeForm.Serial]
        : [.. TimeReading.Dates, TimeForm.Digits, TimeForm.Unix];

    private static Part? PartOf(TableColumns columns, int column, int other)
    {
        string[] cells = columns.Sample(column);
        string[] parts = columns.Sample(other);
        if (cells.Length == 0 || cells.Distinct().Count() == cells.Length || parts.Length == 0)
        {
            return null;
        }

        bool areYears = cells.All(cell => cell.Length == YearDigits);
        return columns.Names[other].ToLowerInvariant() switch
        {
            "month" or "mon" when areYears => new Part(other, parts.All(NumberText.IsNumber) ? "M" : " "),
            "quarter" or "qtr" when areYears => new Part(other, parts.All(NumberText.IsNumber) ? "Q" : " "),
            _ when !cells.Any(cell => DateText.HasClock(cell))
                    && parts.All(cell => DateText.Ticks(cell, false) < TimeSpan.TicksPerDay) => new Part(other, " "),
            _ => null,
        };
    }

    [GeneratedRegex("(?i)(^|[^a-z])(year|yr|date|datetime|timestamp|unix|unixtime)([^a-z]|$)")]
    private static partial Regex DateName();

    [GeneratedRegex("(?i)(^|[^a-z])(day|month|period|time|ts|t|ds|epoch|when)([^a-z]|$)")]
    private static partial Regex TimeName();

    private sealed record Part(int Column, string Joint)
    {
        public string Join(ReadOnlySpan<char> whole, ReadOnlySpan<char> part) => string.Concat(whole, Joint, part);
    }
}
