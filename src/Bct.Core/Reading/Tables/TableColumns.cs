using System.Globalization;
using System.IO.Enumeration;
using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// A table's columns with a sample of its rows: finds those that the user named, or the ones they must mean.
/// </summary>
internal sealed class TableColumns(string table, string[] names, List<string[]> sample)
{
    // The columns of a wide table that are compared, and the values that each needs for that to mean anything.
    private const int MostCompared = 500;
    private const int FewestCompared = 10;

    public string[] Names => names;

    /// <summary>Whether no sampled row holds anything.</summary>
    public bool AreEmpty => sample.Count == 0;

    /// <summary>Names for the user to choose from, so more of them than a message usually lists.</summary>
    public static string Listed(IEnumerable<string> names) => PlainText.Some([.. names], most: 30);

    /// <summary>The sampled cells of a column that hold a value.</summary>
    public string[] Sample(int column) =>
        [
            .. sample
                .Where(row => column < row.Length && !MissingValues.IsStandard(row[column]))
                .Select(row => row[column]),
        ];

    /// <summary>By its name, exactly or else in any letter case, or by its number from 1.</summary>
    public int Find(string name)
    {
        name = name == XesRows.Case && !names.Contains(name) ? XesRows.ExportedCase : name;
        int[] Matches(StringComparison comparison) =>
            [.. All().Where(column => names[column].Equals(name.Trim(), comparison))];
        int[] found = Matches(StringComparison.Ordinal) is { Length: > 0 } exact
            ? exact
            : Matches(StringComparison.OrdinalIgnoreCase);
        if (found.Length > 1)
        {
            throw BctException.Argument(
                "AmbiguousColumn",
                $"{PlainText.Quote(table)} has {found.Length} columns named {PlainText.Quote(name)}. "
                    + $"Give the number of one instead: {string.Join(" or ", found.Select(column => column + 1))}."
            );
        }

        return found.Length == 1 ? found[0]
            : int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && number >= 1
            && number <= names.Length
                ? number - 1
            : throw new BctException(
                "ColumnNotFound",
                ErrorKind.NotFound,
                $"{PlainText.Quote(table)} has no column {PlainText.Quote(name)}. "
                    + $"Its columns are {Listed(names)}."
            );
    }

    /// <summary>What finds a column again: its name, or its number if the name is not its own.</summary>
    public string KeyOf(int column) =>
        names[column] != "" && names.Count(names[column].Equals) == 1 ? names[column] : Cases.Numbered(column);

    /// <summary>
    /// The one column that holds data: not empty, not dates, not row numbers, and numeric if numbers are needed.
    /// </summary>
    public int Usable(int[] taken, int[] times, bool numbers)
    {
        int[] free = [.. All().Except(taken)];
        int[] usable = free;
        Func<int, bool>[] tests =
        [
            column => Sample(column).Length > 0,
            column => !Sample(column).All(DateText.IsDate),
            column => !numbers || 2 * Sample(column).Count(NumberText.IsNumber) > Sample(column).Length,
            column => !(IsCalledId(column) && CountsRows(column)),
            column => !times.Contains(column),
            column => !CountsRows(column),
        ];
        foreach (Func<int, bool> test in tests)
        {
            usable =
                usable.Length > 1 && Array.FindAll(usable, test.Invoke) is { Length: > 0 } passed ? passed : usable;
        }

        // Dates or row numbers that are left when the other columns are empty are no more the data than before.
        if (
            usable is [int left]
            && free.Length > 1
            && (Sample(left).All(DateText.IsDate) || times.Contains(left) || (IsCalledId(left) && CountsRows(left)))
        )
        {
            usable = [.. free.Where(column => Sample(column).Length == 0)];
            usable = usable.Length > 0 ? usable[..1] : free;
        }

        return usable is [int only]
            ? only
            : throw BctException.Argument(
                "ColumnRequired",
                $"{PlainText.Quote(table)} has {(free.Length == 0 ? "no column left" : "several columns")} to "
                    + "take the values from. Choose with -Column of Import-BctSequence or Import-BctSeries: "
                    + $"{Listed((usable.Length > 0 ? usable : All()).Select(column => names[column]))}. "
                    + "If each row is a sequence, use -Wide; if one runs along all the rows, -Format Tokens."
            );
    }

    /// <summary>The one column of dates or durations, if no other holds numbers that could be times.</summary>
    public int? LoneTimes(int[] taken)
    {
        int[] filled = [.. All().Where(column => Sample(column).Length > 0)];
        bool anyNumbers = filled
            .Except(taken)
            .Any(column => Sample(column).All(NumberText.IsNumber) && !CountsRows(column));
        int[] times = Array.FindAll(filled, column => Sample(column).All(PartialTimes.IsOne));
        return !anyNumbers && times is [var only] ? only : null;
    }

    /// <summary>The columns of a wide table that match the patterns, each pattern's in file order.</summary>
    public int[] Matching(IReadOnlyList<string> patterns) =>
        [
            .. patterns
                .SelectMany(pattern =>
                    !names.Contains(pattern)
                    && pattern.AsSpan().ContainsAny('*', '?')
                    && All().Where(column => FileSystemName.MatchesSimpleExpression(pattern, names[column])).ToArray()
                        is { Length: > 0 } matches
                        ? matches
                        : [Find(pattern)]
                )
                .Distinct(),
        ];

    /// <summary>The first or last column of a wide table, if it names the rows.</summary>
    public int? NamingRows() =>
        names.Length < 2 ? null
        : NamesRows(0) ? 0
        : sample.Count > 2 && NamesRows(names.Length - 1) ? names.Length - 1
        : null;

    /// <summary>
    /// The names of a wide table's columns that no chain of shared values links to the majority, as with a sex or a
    /// weight beside states.
    /// </summary>
    public string[] Foreign(int[] taken)
    {
        var kinds = new List<(HashSet<string> Values, List<int> Columns)>();
        foreach (
            int column in All()
                .Except(taken)
                .Take(MostCompared)
                .Where(column => Sample(column).Length >= FewestCompared)
        )
        {
            (HashSet<string> Values, List<int> Columns) joined = ([.. Sample(column)], [column]);
            foreach (var kind in kinds.FindAll(kind => kind.Values.Overlaps(joined.Values)))
            {
                kind.Values.UnionWith(joined.Values);
                kind.Columns.AddRange(joined.Columns);
                joined = kind;
                kinds.Remove(kind);
            }

            kinds.Add(joined);
        }

        int compared = kinds.Sum(kind => kind.Columns.Count);
        int[] others =
        [
            .. kinds.Where(kind => 2 * kind.Columns.Count <= compared).SelectMany(kind => kind.Columns).Order(),
        ];
        return others.Length == compared ? [] : Array.ConvertAll(others, column => names[column]);
    }

    /// <summary>
    /// Whether a column's values differ from each other, and it is called an id or they are not those of the other
    /// columns.
    /// </summary>
    private bool NamesRows(int column)
    {
        string[] values = Sample(column);
        HashSet<string> others = [.. sample.SelectMany(row => row.Where((_, other) => other != column))];
        bool areDistinct = values.Length == sample.Count && values.Distinct().Count() == values.Length;
        bool areMeasured = values.All(NumberText.IsNumber) && !CountsRows(column) && others.Count > sample.Count;
        bool areApart =
            column == 0
                ? 2 * values.Count(others.Contains) < values.Length
                : !values.Any(others.Contains) && others.Count < sample.Count;
        return areDistinct && (IsCalledId(column) || (areApart && !areMeasured));
    }

    private bool IsCalledId(int column) => names[column].ToLowerInvariant() is "" or "id" or "name" or "index" or "row";

    private IEnumerable<int> All() => Enumerable.Range(0, names.Length);

    private bool CountsRows(int column)
    {
        double[] values = [.. Sample(column).Select(NumberText.ValueOrNaN)];
        return values.Length > 2
            && Math.Abs(values[1] - values[0]) == 1
            && values.Zip(values.Skip(1)).All(pair => pair.Second - pair.First == values[1] - values[0]);
    }
}
