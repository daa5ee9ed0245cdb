using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Takes sequences down one column of a table or several, grouped and sorted.</summary>
internal sealed class ColumnReader : TableReader
{
    private const string NoGroup = "(empty)";
    private const int BytesPerKey = 32;
    private const int RowsPerCheck = 1 << 16;

    private readonly SortKey[] keys;
    private readonly int[] named;
    private readonly int column;
    private readonly TimeColumn? times;
    private readonly TimeOrderCheck? orderCheck;
    private readonly Lifecycle? lifecycle;

    public ColumnReader(Table table, ReadingPlan plan, Work work)
        : base(table, plan, work)
    {
        TableColumns columns = table.Columns;
        keys = [.. plan.SortKeys.Select(name => new SortKey(table.Name, name, columns.Find(name), plan.DayFirst))];
        int[] sortBy = [.. keys.Select(key => key.Column)];
        int[] taken = [.. GroupColumns, .. sortBy, .. Given.Columns];
        named = [.. plan.Columns.Select(columns.Find)];
        times = plan.Now.KeepsTimes
            ? TimeColumn.Find(table, sortBy, [.. GroupColumns, .. named, .. Given.Columns], plan.Clock)
            : null;

        // Event times may be dates, if no column holds numbers.
        column =
            named.Length > 0
                ? named.Max()
                : (plan.Values == ValueKind.EventTimes ? columns.LoneTimes(taken) : null)
                    ?? columns.Usable(taken, times?.Columns ?? [], plan.AreNumbers);
        Given.RequireApartFrom([.. named, column]);
        times = times?.Columns.Contains(column) == true ? null : times;
        orderCheck = keys.Length == 0 ? TimeOrderCheck.For(columns, plan.DayFirst) : null;
        lifecycle = Lifecycle.Of(table, plan, [.. named, column]);
        work.Note(
            $"{table.Name}: column "
                + $"{PlainText.Quote(columns.Names[column])}{(table.HasHeader ? "" : "; no row is a header")}."
        );

        bool isChosen = named.Length == 0 && (table.HasHeader || columns.Names.Length > 1);
        bool areMessages =
            plan is { Pattern: not null, Values: ValueKind.Symbols, IsFormatStated: false, Now.MeetsModel: false }
            && LogFormatDetector.AreMessages(columns.Sample(column));

        // A later file may have its columns in another order. Models of cases and patterns have always kept the number.
        bool isNumbered =
            table.HasHeader
            && plan is { Columns: [var key], AsCases: false, Pattern: null, Now.MeetsModel: false }
            && key.All(char.IsAsciiDigit);
        Plan = plan with
        {
            Columns = isChosen || isNumbered ? [columns.KeyOf(column)] : plan.Columns,
            GivenColumns = Given.Keys,
            Values = areMessages ? ValueKind.Templates : plan.Values,
        };
        Plan = Plan.Values == ValueKind.Templates ? LogLayouts.Settled(Plan, columns.Sample(column)) : Plan;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Arrangement ReadRows(Cells cells)
    {
        Table table = Table;
        int[] groupBy = GroupColumns;
        JointSymbols? joint = named.Length > 1 ? new JointSymbols(table, named, Plan, cells) : null;
        var groupNames = new TextPool();
        var groupOf = new List<int>();
        long shortRow = 0;
        bool isEmpty = true;
        bool filters = Plan.FiltersLines;
        bool inFileOrder = groupBy.Length + keys.Length == 0;
        while (table.Next())
        {
            long line = table.Line;
            RequireWidth();
            if (lifecycle?.Keeps() == false || (filters && cells.Ignores(table.Cell(column))))
            {
                continue;
            }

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
            Given.Add(1);
            int group = 0;
            if (groupBy.Length > 0)
            {
                groupOf.Add(
                    group = groupNames.NumberOf(groupBy.Length == 1 ? table.Cell(groupBy[0]) : GroupName(groupBy))
                );
            }

            foreach (SortKey key in keys)
            {
                key.Add(table.Cell(key.Column), line);
            }

            times?.Add(table);
            orderCheck?.See(group, table.Cell(orderCheck.Column), line);
        }

        lifecycle?.Review(Work);
        Review(isEmpty && cells.Count > 0, shortRow, groupNames.Texts.Contains(""));
        Arrangement arrangement = Arrange(cells.Count, groupNames.Texts, groupOf);
        TimeReading? axis = cells.Count > 0 ? times?.Settled(table.Name, Work) : null;
        Clock? clock = axis?.Clock(times!.Name) ?? keys.FirstOrDefault()?.Clock ?? orderCheck?.Clock();
        bool areApart = groupNames.Texts.Count > 1 && !Plan.Pool && !Plan.AsCases;
        return arrangement with
        {
            Clock = areApart && clock is not null ? clock with { Span = null } : clock,
            TicksOf = keys.FirstOrDefault()?.TicksOf,
            Times = axis is null
                ? null
                : new RowTimes(table.Name, times!.Name, axis.LocalTicks(), Plan.MarkAbsent, Work)
                {
                    WarnedOfOrder = orderCheck?.Backwards is not null,
                },
        };
    }

    /// <summary>
    /// Stable counting sorts, by the last key first and by the group last, so that ties keep file order.
    /// </summary>
    private Arrangement Arrange(int count, IReadOnlyList<string> groupNames, List<int> groupOf)
    {
        int[]? order = null;
        int[] ends = [count];
        int[][] byKey = Array.ConvertAll(keys, key => key.Ranks(Work));
        if (Plan.AsCases && keys.Length > 0 && groupNames.Count > 1)
        {
            (groupNames, groupOf) = ByFirstTime(groupNames, groupOf, byKey[0]);
        }

        foreach (int[] ranks in Enumerable.Reverse(groupNames.Count > 0 ? [groupOf.ToArray(), .. byKey] : byKey))
        {
            Work.Cancellation.ThrowIfCancellationRequested();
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
                ? [new CellGroup(Table.Name, 0, count)]
                :
                [
                    .. groupNames.Select(
                        (group, i) => new CellGroup(group == "" ? NoGroup : group, StartOf(i), ends[i] - StartOf(i))
                    ),
                ],
            order
        );
    }

    /// <summary>
    /// Numbers the cases by when they start. A key at which most cases start alike counts their steps, and is no time.
    /// </summary>
    private (IReadOnlyList<string>, List<int>) ByFirstTime(IReadOnlyList<string> names, List<int> groupOf, int[] ranks)
    {
        int[] firsts = [.. names.Select(_ => int.MaxValue)];
        for (int row = 0; row < ranks.Length; row++)
        {
            firsts[groupOf[row]] = Math.Min(firsts[groupOf[row]], ranks[row]);
        }

        if (keys[0].TicksOf is null && 2 * firsts.Distinct().Count() <= firsts.Length)
        {
            return (names, groupOf);
        }

        int[] inTurn = [.. Enumerable.Range(0, firsts.Length).OrderBy(group => firsts[group])];
        int[] places = new int[inTurn.Length];
        for (int place = 0; place < inTurn.Length; place++)
        {
            places[inTurn[place]] = place;
        }

        return (Array.ConvertAll(inTurn, group => names[group]), groupOf.ConvertAll(group => places[group]));
    }

    /// <param name="shortRow">The first that ends before the column, or 0.</param>
    private void Review(bool isEmpty, long shortRow, bool hasNoGroup)
    {
        string table = PlainText.Quote(Table.Name);
        string[] names = Table.Columns.Names;
        if (isEmpty && names.Length > 1)
        {
            throw BctException.BadData(
                "NoData",
                $"{table} holds no data: its column {PlainText.Quote(names[column])} is empty."
            );
        }

        if (shortRow > 0)
        {
            Work.Warn(
                $"Row {shortRow} of {table} ends before the column {PlainText.Quote(names[column])}, "
                    + "whose value there counts as missing. The file may be truncated."
            );
        }

        if (orderCheck?.Backwards is { } backwards)
        {
            string date = PlainText.Quote(names[orderCheck.Column]);
            Work.Warn(
                $"The column {date} of {table} runs backwards at row {backwards}, and rows were taken in the order "
                    + $"they came. To order them by time, use -SortBy {date}; to keep cases apart, -GroupBy."
            );
        }

        if (hasNoGroup)
        {
            Work.Warn($"Some rows of {table} have nothing in -GroupBy. Together they are the group {NoGroup}.");
        }
    }
}
