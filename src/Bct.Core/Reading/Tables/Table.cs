using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// The data rows of a table, below its header. The first rows are read ahead to find the header and to judge the
/// columns.
/// </summary>
internal sealed class Table
{
    private const int Sampled = 200;

    private readonly Rows rows;
    private readonly bool stated;

    // Rows that have been read but not yet given out. An empty line has no cells.
    private readonly Queue<(long Line, string[] Cells)> ahead = new();
    private string[]? current;
    private long currentLine;
    private bool totalsAreData;

    public Table(string name, Rows rows, ReadingPlan plan)
    {
        Name = name;
        this.rows = rows;
        EmptyLines = new EmptyLines(plan);
        while (ahead.Count < Sampled && rows.Next())
        {
            ahead.Enqueue((rows.Line, CopyOfRow()));
        }

        bool isWhole = ahead.Count < Sampled;
        List<string[]> sample = [.. ahead.Select(row => row.Cells)];
        (string[] names, int firstRow, stated) = rows.Names is null
            ? TableHeader.Find(sample, plan)
            : (rows.Names, 0, false);
        for (int i = 0; i < firstRow; i++)
        {
            ahead.Dequeue();
        }

        Columns = new TableColumns(
            name,
            names,
            [
                .. sample
                    .Skip(firstRow)
                    .Where(row => row.Any(cell => cell != "") && !(stated && row.SequenceEqual(names))),
            ]
        );
        IsEmpty = names.Length == 0 || (isWhole && Columns.AreEmpty);
    }

    public string Name { get; }

    public TableColumns Columns { get; }

    public char? Delimiter => rows.Delimiter;

    /// <summary>Whether it has no data, but perhaps a header.</summary>
    public bool IsEmpty { get; }

    /// <summary>Whether a row of the source gave the names.</summary>
    public bool HasHeader => stated;

    /// <summary>The empty lines of a single column.</summary>
    public EmptyLines EmptyLines { get; }

    /// <summary>The line of a last row of totals that was left out, once the table has been read.</summary>
    public long? TotalsLine { get; private set; }

    public int Width => current?.Length ?? rows.Width;

    public long Line => current is null ? rows.Line : currentLine;

    /// <summary>
    /// Moves to the next row of data, past empty rows, comments, repeats of the header and a last row of totals.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next()
    {
        while (true)
        {
            (currentLine, current) = ahead.TryDequeue(out var row) ? row : default;
            if (current is null && !rows.Next())
            {
                return false;
            }

            if (rows.Names is not null)
            {
                return true;
            }

            ReadOnlySpan<char> first = Cell(0);
            if (!IsFiller(first))
            {
                return totalsAreData || !IsTotalsLabel(first) || HasRowsBelow();
            }
        }
    }

    /// <summary>Empty past the row's end.</summary>
    public ReadOnlySpan<char> Cell(int column) =>
        column >= Width ? default
        : current is null ? rows.Cell(column)
        : current[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsTotalsLabel(ReadOnlySpan<char> cell) =>
        cell is "Total" or "TOTAL" or "total" or "Totals" or "Grand Total" or "Sum" && Columns.Names.Length > 1;

    /// <summary>
    /// Reads ahead, keeping the current row. A label that is not on the last row is an ordinary value from then on.
    /// </summary>
    private bool HasRowsBelow()
    {
        (currentLine, current) = (Line, current ?? CopyOfRow());
        totalsAreData = ahead.Any(row => row.Cells.Any(cell => cell != ""));
        while (!totalsAreData && rows.Next())
        {
            string[] cells = CopyOfRow();
            totalsAreData = cells.Any(cell => cell != "");
            if (totalsAreData)
            {
                ahead.Enqueue((rows.Line, cells));
            }
        }

        TotalsLine = totalsAreData ? null : currentLine;
        return totalsAreData;
    }

    private string[] CopyOfRow()
    {
        string[] cells = new string[rows.IsEmptyLine ? 0 : rows.Width];
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = new string(rows.Cell(column));
        }

        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsFiller(ReadOnlySpan<char> first)
    {
        string[] names = Columns.Names;
        if (first is [var mark, ' ', ..] && (mark == '#' || (mark == rows.CommentMark && Width == 1)))
        {
            return Width == 1;
        }

        // In a single column an empty cell is a missing value, not an empty row.
        if (names.Length == 1)
        {
            return first.IsEmpty && SkipsEmptyLine();
        }

        bool empty = first.IsEmpty;
        bool header = stated && first.SequenceEqual(names[0]);
        for (int column = 1; (empty || header) && column < Math.Max(Width, names.Length); column++)
        {
            empty &= Cell(column).IsEmpty;
            header &= column >= names.Length || Cell(column).SequenceEqual(names[column]);
        }

        return empty || header;
    }

    private bool SkipsEmptyLine()
    {
        bool isEmptyLine = current is null ? rows.IsEmptyLine : current.Length == 0;
        if (isEmptyLine)
        {
            EmptyLines.See();
        }

        return isEmptyLine;
    }
}
