using System.Globalization;
using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// Takes a sequence from each row of a table: along its cells, or from the steps of a path in one of them.
/// </summary>
internal sealed class RowReader : TableReader
{
    /// <summary>A wide table with more columns has its sequences in them, even if one holds phrases.</summary>
    public const int WidestWithList = 4;

    private readonly TableColumns columns;
    private readonly int[] weightBy;
    private readonly int[] nameBy;
    private readonly int[]? chosen;
    private readonly string? separator;

    public RowReader(Table table, ReadingPlan plan, Work work)
        : base(table, plan, work)
    {
        columns = table.Columns;
        weightBy = plan.Weight is null ? [] : [columns.Find(plan.Weight)];
        nameBy = GroupColumns;
        chosen = plan.Columns.Length > 0 ? [.. columns.Matching(plan.Columns).Except(Taken)] : null;
        separator = plan.Separator;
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
        Plan = plan with { GivenColumns = Given.Keys };
        WarnOfForeignColumns(chosen);
        work.Note(
            $"{table.Name}: a sequence a row, named by "
                + $"{(nameBy.Length == 0 ? "its number" : PlainText.Quote(columns.Names[nameBy[0]]))}."
        );
    }

    /// <summary>The columns that are no part of a row's sequence.</summary>
    private int[] Taken => [.. nameBy, .. weightBy, .. Given.Columns];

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

    protected override Arrangement ReadRows(Cells cells)
    {
        var groups = new List<CellGroup>();
        RowWeights? weights = weightBy is [var column] ? new RowWeights(Table, column, Plan, Work) : null;
        for (int row = 1; Table.Next(); row++)
        {
            if (Table.HasHeader || separator is not null)
            {
                RequireWidth();
            }

            int start = cells.Count;
            if (separator is null)
            {
                AddCells(chosen ?? [.. Enumerable.Range(0, Table.Width).Except(Taken)], cells);
            }
            else
            {
                AddSteps(Table.Cell(chosen![0]), separator, cells);
            }

            string name = nameBy.Length > 0 ? GroupName(nameBy) : row.ToString(CultureInfo.InvariantCulture);
            CellGroup.Add(groups, name, start, cells.Count - start);
            Given.Add(cells.Count - start);
            weights?.Add(cells.Count - start);
        }

        return new Arrangement(weights is null ? groups : weights.Copies(groups));
    }

    private static bool AreLists(string[] cells) => cells.Any(cell => cell.Contains(' ') && !DateText.IsDate(cell));

    private int[] Free() => [.. Enumerable.Range(0, columns.Names.Length).Except(Taken)];

    private int PathColumn(string separator)
    {
        int[] paths = Array.FindAll(Free(), column => columns.Sample(column).Any(cell => cell.Contains(separator)));
        return paths is [var only] ? only : columns.Usable(Taken, [], numbers: false);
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
        if (isList && others.Length == 1 && (others[0] == 0 || Plan.Wide))
        {
            return others;
        }

        return columns.NamingRows() is { } naming && others.Contains(naming) && (!isList || naming == 0)
            ? [naming]
            : [];
    }

    private void WarnOfForeignColumns(int[]? chosen)
    {
        if (chosen is null && Plan.Values == ValueKind.Symbols && columns.Foreign(Taken) is { Length: > 0 } foreign)
        {
            Work.Warn(
                $"These columns of {PlainText.Quote(Table.Name)} share no value with most others, "
                    + "but were read as part "
                    + $"of each row's sequence: {PlainText.Some(foreign, 5)}. Choose the columns with -Column."
            );
        }
    }

    /// <summary>Empty cells after a row's last value only fill it up to the table's width.</summary>
    private void AddCells(int[] chosen, Cells cells)
    {
        int length = Array.FindLastIndex(chosen, column => !Table.Cell(column).IsEmpty) + 1;
        foreach (int column in chosen.AsSpan(0, length))
        {
            cells.Add(Table.Cell(column), Table.Line);
        }
    }

    private void AddSteps(ReadOnlySpan<char> path, string separator, Cells cells)
    {
        bool mayRepeat = string.IsNullOrWhiteSpace(separator);
        separator = mayRepeat ? separator : separator.Trim();
        while (!path.IsWhiteSpace())
        {
            int length = path.IndexOf(separator) is >= 0 and int found ? found : path.Length;
            ReadOnlySpan<char> step = path[..length].Trim();
            if (!(step.IsEmpty && mayRepeat))
            {
                cells.Add(step, Table.Line);
            }

            path = path[Math.Min(length + separator.Length, path.Length)..];
        }
    }
}
