using System.Runtime.CompilerServices;

namespace Bct.Reading;

/// <summary>The data rows of a table, below its header. The first rows are read ahead to find the header and to judge the columns.</summary>
internal sealed class Table
{
    private const int Sampled = 200;

    private readonly Rows rows;
    private readonly Queue<(long Line, string[] Cells)> ahead = new();
    private readonly bool stated;
    private string[]? current;
    private long currentLine;

    public Table(string name, Rows rows, ReadOptions options)
    {
        (Name, this.rows) = (name, rows);
        while (ahead.Count < Sampled && rows.Next())
        {
            string[] cells = new string[rows.Width];
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = new string(rows.Cell(column));
            }

            ahead.Enqueue((rows.Line, cells));
        }

        List<string[]> sample = [.. ahead.Select(row => row.Cells)];
        (string[] names, int firstRow, stated) = rows.Names is null ? TableHeader.Find(sample, options) : (rows.Names, 0, false);
        for (int i = 0; i < firstRow; i++)
        {
            ahead.Dequeue();
        }

        Columns = new TableColumns(name, names, [.. sample.Skip(firstRow).Where(row => row.Any(cell => cell != "") && !(stated && row.SequenceEqual(names)))]);
    }

    public string Name { get; }

    public TableColumns Columns { get; }

    /// <summary>Whether a row of the source gave the names.</summary>
    public bool HasHeader => stated;

    public int Width => current?.Length ?? rows.Width;

    public long Line => current is null ? rows.Line : currentLine;

    /// <summary>Moves to the next row of data, past empty rows, comments and repeats of the header.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next()
    {
        do
        {
            (currentLine, current) = ahead.TryDequeue(out var row) ? row : default;
            if (current is null && !rows.Next())
            {
                return false;
            }
        }
        while (rows.Names is null && IsFiller());
        return true;
    }

    /// <summary>Empty past the row's end.</summary>
    public ReadOnlySpan<char> Cell(int column) => column >= Width ? default : current is null ? rows.Cell(column) : current[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsFiller()
    {
        // In a single column an empty cell is all that a missing value can be.
        string[] names = Columns.Names;
        ReadOnlySpan<char> first = Cell(0);
        if (names.Length == 1 || first is ['#', ' ', ..])
        {
            return first is ['#', ' ', ..] && Width == 1;
        }

        bool empty = first.IsEmpty, header = stated && first.SequenceEqual(names[0]);
        for (int column = 1; (empty || header) && column < Math.Max(Width, names.Length); column++)
        {
            empty &= Cell(column).IsEmpty;
            header &= column >= names.Length || Cell(column).SequenceEqual(names[column]);
        }

        return empty || header;
    }
}
