using System.Runtime.CompilerServices;
using Sylvan.Data.Csv;

namespace Bct.Reading;

/// <summary>The rows of delimited text, from the first line after its comments and its sep= line.</summary>
internal sealed class CsvRows : Rows
{
    // Stands in for the delimiter of a single column.
    private const char Never = '\x1f';

    private readonly SourceFile source;
    private readonly CsvDataReader? reader;
    private readonly bool keepsBlanks;
    private readonly int skipped;

    public CsvRows(SourceFile source, TextReader text, char delimiter, int skipped, bool keepsBlanks)
    {
        (this.source, this.skipped, this.keepsBlanks) = (source, skipped, keepsBlanks);
        var options = new CsvDataReaderOptions { HasHeaders = false, Delimiter = delimiter, Comment = '\0', BufferSize = source.IsWhole ? source.Head.Length + 256 : 1 << 16, MaxBufferSize = 1 << 24 };
        try
        {
            reader = text.Peek() < 0 ? null : CsvDataReader.Create(text, options);
        }
        catch (CsvFormatException error)
        {
            throw Malformed(error);
        }
    }

    public override int Width => reader!.RowFieldCount;

    public override long Line => skipped + reader!.RowNumber;

    /// <summary>Opens the text, given its head. A table aligned with spaces has no quoting, and is split by hand.</summary>
    public static Rows Open(SourceFile source, TextHead head, char? delimiter)
    {
        int skipped = head.All.TakeWhile((line, i) => line.Trim() is "" || (line.TrimStart('"') is ['s' or 'S', 'e', 'p', '=', ..] && line.Length < 9) || IsComment(head, i, delimiter)).Count();
        TextReader text = source.Text();
        for (int i = 0; i < skipped; i++)
        {
            text.ReadLine();
        }

        return delimiter == ' ' ? new ListedRows(Aligned(text, skipped), null) : new CsvRows(source, text, delimiter ?? Never, skipped, keepsBlanks: false);
    }

    public override bool Next()
    {
        try
        {
            return reader is not null && reader.Read();
        }
        catch (CsvFormatException error)
        {
            throw Malformed(error);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<char> Cell(int column)
    {
        ReadOnlySpan<char> cell = reader!.GetFieldSpan(column);
        if (keepsBlanks || cell.IsEmpty || !(cell[0] is <= ' ' or > '~' || cell[^1] is <= ' ' or > '~'))
        {
            return cell;
        }

        // After a stray space the quotes are no longer the parser's to remove.
        return cell.Trim().Trim("\u001a\ufeff") is var trimmed && trimmed is ['"', .. var inner, '"'] ? inner : trimmed;
    }

    public override void Dispose()
    {
        reader?.Dispose();
        base.Dispose();
    }

    /// <summary>A line that starts with # is a comment, unless it is as wide as the table and no remark, as in "#,name".</summary>
    private static bool IsComment(TextHead head, int index, char? delimiter)
    {
        string line = head.All[index].TrimStart();
        int Width(string text) => delimiter is null ? 1 : text.Split(delimiter.Value).Length;
        return line.StartsWith('#') && (line.StartsWith("# ", StringComparison.Ordinal) || (delimiter is null ? head.HasComments || TextHead.IsRemark(line) : index + 1 == head.All.Length || Width(line) != Width(head.All[index + 1]) || Width(line) == 1));
    }

    private static IEnumerable<(long, string[])> Aligned(TextReader text, long line)
    {
        while (text.ReadLine() is { } next)
        {
            yield return (++line, next.StartsWith("# ", StringComparison.Ordinal) ? [] : CsvLayout.Split([next], ' ').FirstOrDefault() ?? [next]);
        }
    }

    private BctException Malformed(CsvFormatException error) => source.Fault(
        "MalformedTable",
        $"is not valid CSV in row {skipped + Math.Max(error.RowNumber, 1)}: a quoted cell is not closed, or has text after its closing quote. The file may be truncated, or have another -Delimiter.",
        error);
}
