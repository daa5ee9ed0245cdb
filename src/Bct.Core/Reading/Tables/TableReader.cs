using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Takes sequences from a table. Making one finds its columns, and so completes the plan.</summary>
internal abstract class TableReader
{
    protected TableReader(Table table, ReadingPlan plan, Work work)
    {
        Table = table.IsEmpty ? throw Arrangement.NoData(table.Name) : table;
        Plan = plan;
        Work = work;
        GroupColumns = [.. plan.GroupKeys.Select(table.Columns.Find)];
        Given = new GivenCells(table, plan);
    }

    public ReadingPlan Plan { get; protected init; }

    protected Table Table { get; }

    protected Work Work { get; }

    protected int[] GroupColumns { get; }

    protected GivenCells Given { get; }

    public Arrangement Read(Cells cells)
    {
        if (Given.Columns.Length > 0 && Plan.Values == ValueKind.Templates)
        {
            throw BctException.Argument(
                "GivenNotSupported",
                $"{PlainText.Quote(Table.Name)} is read as the messages of a log, which cannot have -Given."
            );
        }

        Arrangement arrangement = ReadRows(cells) with { Given = Given.ToValues(Work) };
        Table.EmptyLines.Warn(Table.Name, Work);
        if (Table.TotalsLine is { } totals)
        {
            Work.Warn(
                $"Row {totals}, the last of {PlainText.Quote(Table.Name)}, is labelled as a total and was left out."
            );
        }

        return arrangement;
    }

    protected abstract Arrangement ReadRows(Cells cells);

    protected string GroupName(int[] columns) =>
        string.Join(", ", columns.Select(column => new string(Table.Cell(column))));

    /// <summary>A row with more values than the header has names has lost its alignment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void RequireWidth()
    {
        for (int column = Table.Columns.Names.Length; column < Table.Width; column++)
        {
            if (!Table.Cell(column).IsEmpty)
            {
                throw TooWide();
            }
        }
    }

    private BctException TooWide() =>
        BctException.BadData(
            "MalformedTable",
            $"Row {Table.Line} of {PlainText.Quote(Table.Name)} has {Table.Width} cells, but the table has "
                + $"{Table.Columns.Names.Length} columns. Put quotes around cells that hold the delimiter, "
                + "or name the right one with -Delimiter."
        );
}
