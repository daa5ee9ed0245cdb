namespace Bct.Reading;

/// <summary>The columns that a format reads by itself, as XES does each trace's names of events.</summary>
internal readonly record struct ImpliedColumns(
    string[]? Columns = null,
    string[]? GroupKeys = null,
    string[]? SortKeys = null,
    bool? Wide = null
);

/// <summary>The rows of a table from any source, one at a time.</summary>
internal abstract class Rows : IDisposable
{
    /// <summary>The columns' names if the source states them; null if a row must give them.</summary>
    public virtual string[]? Names => null;

    /// <summary>What starts a row that is a comment.</summary>
    public char CommentMark { get; init; } = '#';

    public ImpliedColumns Implied { get; init; }

    /// <summary>If the rows are delimited text of several columns.</summary>
    public char? Delimiter { get; set; }

    /// <summary>The cells in the current row.</summary>
    public abstract int Width { get; }

    /// <summary>The current row's line or number, from 1.</summary>
    public abstract long Line { get; }

    /// <summary>Whether the current row is a line with nothing on it, not even an empty cell in quotes.</summary>
    public virtual bool IsEmptyLine => Width == 0;

    public abstract bool Next();

    /// <summary>A cell of the current row, valid until the next.</summary>
    public abstract ReadOnlySpan<char> Cell(int column);

    public virtual void Dispose() { }
}

/// <summary>Rows that a source has already made into strings.</summary>
internal sealed class ListedRows(IEnumerable<(long Line, string[] Cells)> rows, string[]? names) : Rows
{
    private readonly IEnumerator<(long Line, string[] Cells)> current = rows.GetEnumerator();

    public override string[]? Names => names;

    public override int Width => current.Current.Cells.Length;

    public override long Line => current.Current.Line;

    public override bool Next() => current.MoveNext();

    public override ReadOnlySpan<char> Cell(int column) => current.Current.Cells[column];

    public override void Dispose()
    {
        current.Dispose();
        base.Dispose();
    }
}
