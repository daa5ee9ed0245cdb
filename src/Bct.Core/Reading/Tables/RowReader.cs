using System.Globalization;

namespace Bct.Reading;

/// <summary>
/// Takes a sequence from each row of a table: along its cells, or from the steps of a path in one of them.
/// </summary>
/// <param name="nameBy">The columns that the user chose to name the rows.</param>
internal sealed class RowReader(Table table, ReadOptions options, int[] nameBy, Cells cells, Work work)
{
    /// <summary>A wide table with more columns has its sequences in them, even if one holds phrases.</summary>
    public const int WidestWithList = 4;

    private readonly TableColumns columns = table.Columns;
    private readonly int[] weightBy = options.Weight is null ? [] : [table.Columns.Find(options.Weight)];
    private readonly List<CellGroup> groups = [];
    private long total;

    /// <summary>
    /// Whether rows have two cells: a word, and mostly words between blanks that recur from row to row.
    /// </summary>
    public static bool AreIdsAndLists(IReadOnlyList<string[]> rows) =>
        rows.Count > 0
        && rows.All(row => row.Length == 2 && !row[0].Contains(' '))
        && 2 * rows.Select(row => row[0]).Distinct().Count() > rows.Count
        && AreLists([.. rows.Select(row => row[1])])
        && !rows.Select(row => row[0])
            .Intersect(rows.SelectMany(row => row[1].Split(' ')))
            .Any(word => !NumberText.IsNumber(word));

    /// <summary>
    /// The steps of a path. Between two separators stands a step, even a missing one; blanks may repeat.
    /// </summary>
    public static string[] Steps(string cell, string separator) =>
        cell.Split(
            separator,
            StringSplitOptions.TrimEntries
                | (string.IsNullOrWhiteSpace(separator) ? StringSplitOptions.RemoveEmptyEntries : 0)
        );

    public Arrangement Read()
    {
        int[]? chosen =
            options.Column.Count > 0 ? [.. columns.Matching(options.Column).Except([.. nameBy, .. weightBy])] : null;
        string? separator = options.Separator;
        if (separator is not null)
        {
            chosen = [chosen is [var named] ? named : PathColumn(separator)];
        }
        else if (ListColumn(chosen) is { } lists)
        {
            chosen = [lists];
            separator = " ";
        }

        nameBy = nameBy.Length > 0 ? nameBy : NamingColumn(chosen, isList: separator is not null);
        WarnOfForeignColumns(chosen);
        work.Note(
            $"{table.Name}: a sequence a row, named by "
                + $"{(nameBy.Length == 0 ? "its number" : PlainText.Quote(columns.Names[nameBy[0]]))}."
        );
        for (int row = 1; table.Next(); row++)
        {
            if (table.HasHeader || separator is not null)
            {
                TableReader.RequireWidth(table);
            }

            int start = cells.Count;
            if (separator is null)
            {
                AddCells(chosen ?? [.. Enumerable.Range(0, table.Width).Except([.. nameBy, .. weightBy])]);
            }
            else
            {
                AddSteps(table.Cell(chosen![0]), separator);
            }

            AddGroups(
                nameBy.Length > 0 ? TableReader.GroupName(table, nameBy) : row.ToString(CultureInfo.InvariantCulture),
                start
            );
        }

        return new Arrangement(groups);
    }

    private static bool AreLists(string[] cells) => cells.Any(cell => cell.Contains(' ') && !DateText.IsDate(cell));

    private int[] Free() => [.. Enumerable.Range(0, columns.Names.Length).Except([.. nameBy, .. weightBy])];

    private int PathColumn(string separator)
    {
        int[] paths = Array.FindAll(Free(), column => columns.Sample(column).Any(cell => cell.Contains(separator)));
        return paths is [var only] ? only : columns.Usable([.. nameBy, .. weightBy], [], numbers: false);
    }

    /// <summary>
    /// The column of a wide table that holds each row's whole sequence, if one holds words and shares no cell with the
    /// rest.
    /// </summary>
    private int? ListColumn(int[]? chosen)
    {
        int[] free = chosen ?? Free();
        if (
            free.Length > (chosen is null ? WidestWithList : 1)
            || Array.FindAll(free, column => AreLists(columns.Sample(column))) is not [var only]
        )
        {
            return null;
        }

        IEnumerable<string> others = free.Except([only]).SelectMany(columns.Sample);
        return others.Intersect(columns.Sample(only)).All(NumberText.IsNumber) ? only : null;
    }

    private int[] NamingColumn(int[]? chosen, bool isList)
    {
        int[] others = [.. Free().Except(chosen ?? [])];
        if (isList && others.Length == 1 && (others[0] == 0 || options.Wide))
        {
            return others;
        }

        return columns.NamingRows() is { } naming && others.Contains(naming) && (!isList || naming == 0)
            ? [naming]
            : [];
    }

    private void WarnOfForeignColumns(int[]? chosen)
    {
        if (
            chosen is null
            && cells is SymbolCells
            && columns.Foreign([.. nameBy, .. weightBy]) is { Length: > 0 } foreign
        )
        {
            work.Warn(
                $"These columns of {PlainText.Quote(table.Name)} share no value with most others, "
                    + "but were read as part "
                    + $"of each row's sequence: {PlainText.Some(foreign, 5)}. Choose the columns with -Column."
            );
        }
    }

    /// <summary>Empty cells after a row's last value only fill it up to the table's width.</summary>
    private void AddCells(int[] chosen)
    {
        int length = Array.FindLastIndex(chosen, column => !table.Cell(column).IsEmpty) + 1;
        foreach (int column in chosen.AsSpan(0, length))
        {
            cells.Add(table.Cell(column), table.Line);
        }
    }

    private void AddSteps(ReadOnlySpan<char> path, string separator)
    {
        bool mayRepeat = string.IsNullOrWhiteSpace(separator);
        separator = mayRepeat ? separator : separator.Trim();
        while (!path.IsWhiteSpace())
        {
            int length = path.IndexOf(separator) is >= 0 and int found ? found : path.Length;
            ReadOnlySpan<char> step = path[..length].Trim();
            if (!(step.IsEmpty && mayRepeat))
            {
                cells.Add(step, table.Line);
            }

            path = path[Math.Min(length + separator.Length, path.Length)..];
        }
    }

    private void AddGroups(string name, int start)
    {
        int length = cells.Count - start;
        long weight = weightBy is [var column] ? WeightIn(table.Cell(column)) : 1;
        if (weight > 1)
        {
            CellGroup.RequireRoom(groups.Count + weight);
            total += weight * length;
        }

        if (total > Limits.SequenceLength)
        {
            throw BctException.Limit(
                "SequenceTooLong",
                $"With its weights, {PlainText.Quote(table.Name)} has over {Limits.SequenceLength:N0} "
                    + "symbols, which is the limit."
            );
        }

        for (long copy = 0; copy < weight; copy++)
        {
            CellGroup.Add(groups, name, start, length);
        }
    }

    private long WeightIn(ReadOnlySpan<char> cell)
    {
        double weight = NumberText.TryRead(cell, out NumberText number)
            ? (number.Mark == ',' ? number.Grouped : null) ?? number.Value
            : -1;
        return double.IsInteger(weight) && weight is >= 0 and <= int.MaxValue
            ? (long)weight
            : throw BctException.BadData(
                "BadWeight",
                $"Row {table.Line} of {PlainText.Quote(table.Name)} has the weight "
                    + $"{PlainText.Quote(new string(cell))}. "
                    + "A weight counts how often the row occurred, so it is a whole number from 0."
            );
    }
}
