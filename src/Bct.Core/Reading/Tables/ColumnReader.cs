using System.Runtime.CompilerServices;

namespace Bct.Reading;

/// <summary>Takes sequences from a table: down one column or several, grouped and sorted.</summary>
internal static class TableReader
{
    private const string NoGroup = "(empty)";
    private const int BytesPerKey = 32;
    private const int RowsPerCheck = 1 << 16;

    public static Arrangement Read(Table table, ReadOptions options, Cells cells, Work work)
    {
        if (table.Columns.Names.Length == 0)
        {
            throw Arrangement.NoData(table.Name);
        }

        int[] groupBy = [.. options.GroupBy.Select(table.Columns.Find)];
        Arrangement arrangement = options.ByRow
            ? new RowReader(table, options, groupBy, cells, work).Read()
            : ReadLong(table, options, groupBy, cells, work);
        table.EmptyLines.Warn(table.Name, work);
        if (table.TotalsLine is { } totals)
        {
            work.Warn(
                $"Row {totals}, the last of {PlainText.Quote(table.Name)}, is labelled as a total and was left out."
            );
        }

        return arrangement;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Arrangement ReadLong(Table table, ReadOptions options, int[] groupBy, Cells cells, Work work)
    {
        TableColumns columns = table.Columns;
        SortKey[] keys = [.. options.SortBy.Select(name => new SortKey(table.Name, name, columns.Find(name)))];
        int[] sortBy = [.. keys.Select(key => key.Column)];
        int[] named = [.. options.Column.Select(columns.Find)];
        TimeColumn? times = options.KeepsTimes ? TimeColumn.Find(table, sortBy, [.. groupBy, .. named]) : null;
        int column =
            named.Length > 0 ? named.Max() : ValueColumn(table, options, [.. groupBy, .. sortBy], times, cells);
        JointSymbols? joint = named.Length > 1 ? new JointSymbols(table, named, options, cells) : null;
        if (
            cells is SymbolCells symbols
            && options is { Pattern: not null, Format: DataFormat.Auto, Expected: null }
            && LogLines.AreMessages(columns.Sample(column))
        )
        {
            cells = new LogCells(symbols);
        }

        times = times?.Columns.Contains(column) == true ? null : times;
        work.Note(
            $"{table.Name}: column "
                + $"{PlainText.Quote(columns.Names[column])}{(table.HasHeader ? "" : "; no row is a header")}."
        );

        ClockWatch? clock = keys.Length == 0 ? ClockWatch.For(columns) : null;
        var groupNames = new TextPool();
        var groupOf = new List<int>();
        long shortRow = 0;
        bool isEmpty = true;
        bool inFileOrder = groupBy.Length + keys.Length == 0;
        while (table.Next())
        {
            long line = table.Line;
            RequireWidth(table);
            shortRow = shortRow == 0 && table.Width <= column ? line : shortRow;
            if (inFileOrder)
            {
                table.EmptyLines.Settle(cells, line);
            }
            else if (cells.Count % RowsPerCheck == 0)
            {
                Limits.RequireMemory(
                    (long)BytesPerKey * (keys.Length + 1) * cells.Count,
                    $"Ordering over {cells.Count:N0} rows",
                    "Split the data into parts."
                );
            }

            ReadOnlySpan<char> value = joint is null ? table.Cell(column) : joint.Current();
            isEmpty &= value.IsEmpty;
            cells.Add(value, line);
            int group = 0;
            if (groupBy.Length > 0)
            {
                groupOf.Add(
                    group = groupNames.NumberOf(
                        groupBy.Length == 1 ? table.Cell(groupBy[0]) : GroupName(table, groupBy)
                    )
                );
            }

            foreach (SortKey key in keys)
            {
                key.Add(table.Cell(key.Column), line);
            }

            times?.Add(table);
            clock?.See(group, table.Cell(clock.Column), line);
        }

        if (isEmpty && cells.Count > 0 && columns.Names.Length > 1)
        {
            throw BctException.BadData(
                "NoData",
                $"{PlainText.Quote(table.Name)} holds no data: "
                    + $"its column {PlainText.Quote(columns.Names[column])} is empty."
            );
        }

        if (shortRow > 0)
        {
            work.Warn(
                $"Row {shortRow} of {PlainText.Quote(table.Name)} ends before the column "
                    + $"{PlainText.Quote(columns.Names[column])}, whose value there counts as missing. "
                    + "The file may be truncated."
            );
        }

        if (clock?.Backwards is { } backwards)
        {
            string date = PlainText.Quote(columns.Names[clock.Column]);
            work.Warn(
                $"The column {date} of {PlainText.Quote(table.Name)} runs backwards at row {backwards}, and "
                    + $"rows were taken in file order. To order them by time, use -SortBy {date}; "
                    + "to keep cases apart, -GroupBy."
            );
        }

        if (groupNames.Texts.Contains(""))
        {
            work.Warn(
                $"Some rows of {PlainText.Quote(table.Name)} have nothing in -GroupBy. "
                    + $"Together they are the group {NoGroup}."
            );
        }

        return Arrange(table.Name, cells.Count, groupNames.Texts, groupOf, keys, work) with
        {
            Times =
                cells.Count > 0 && times?.Ticks(table.Name, work) is { } ticks
                    ? new RowTimes(table.Name, times.Name, ticks, options.MarkAbsent, work)
                    {
                        WarnedOfOrder = clock?.Backwards is not null,
                    }
                    : null,
        };
    }

    /// <summary>Event times may be dates, if no column holds numbers.</summary>
    private static int ValueColumn(Table table, ReadOptions options, int[] taken, TimeColumn? times, Cells cells) =>
        (options.BinWidth is null ? null : table.Columns.LoneTimes(taken))
        ?? table.Columns.Usable(taken, times?.Columns ?? [], cells is NumberCells);

    /// <summary>
    /// Stable counting sorts, by the last key first and by the group last, so that ties keep file order.
    /// </summary>
    private static Arrangement Arrange(
        string name,
        int count,
        IReadOnlyList<string> groupNames,
        List<int> groupOf,
        SortKey[] keys,
        Work work
    )
    {
        int[]? order = null;
        int[] ends = [count];
        foreach (
            int[] ranks in Enumerable
                .Reverse(keys)
                .Select(key => key.Ranks(work))
                .Concat(
                    groupNames.Count > 0
                        ?
                        [
                            [.. groupOf],
                        ]
                        : []
                )
        )
        {
            work.Cancellation.ThrowIfCancellationRequested();
            ends = new int[count + 1];
            Array.ForEach(ranks, rank => ends[rank + 1]++);
            for (int rank = 1; rank <= count; rank++)
            {
                ends[rank] += ends[rank - 1];
            }

            int[] sorted = new int[count];
            foreach (int row in order ?? Enumerable.Range(0, count))
            {
                sorted[ends[ranks[row]]++] = row;
            }

            order = sorted;
        }

        int StartOf(int group) => group == 0 ? 0 : ends[group - 1];
        return new Arrangement(
            groupNames.Count == 0
                ? [new CellGroup(name, 0, count)]
                :
                [
                    .. groupNames.Select(
                        (group, i) => new CellGroup(group == "" ? NoGroup : group, StartOf(i), ends[i] - StartOf(i))
                    ),
                ],
            order
        );
    }

    public static string GroupName(Table table, int[] columns) =>
        string.Join(", ", columns.Select(column => new string(table.Cell(column))));

    /// <summary>A row with more values than the header has names has lost its alignment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireWidth(Table table)
    {
        for (int column = table.Columns.Names.Length; column < table.Width; column++)
        {
            if (!table.Cell(column).IsEmpty)
            {
                throw TooWide(table);
            }
        }
    }

    private static BctException TooWide(Table table) =>
        BctException.BadData(
            "MalformedTable",
            $"Row {table.Line} of {PlainText.Quote(table.Name)} has {table.Width} cells, but the table has "
                + $"{table.Columns.Names.Length} columns. Put quotes around cells that hold the delimiter, "
                + "or name the right one with -Delimiter."
        );
}
