using System.Runtime.CompilerServices;
using Sylvan.Data.Csv;

namespace Bct.Reading;

/// <summary>The rows of delimited text, from the first line after its comments and its sep= line.</summary>
internal sealed class CsvRows : Rows
{
    /// <summary>Stands in for the delimiter of a single column.</summary>
    public const char NoDelimiter = '\x1f';

    private readonly SourceFile source;
    private readonly CsvDataReader? reader;
    private readonly bool keepsBlanks;
    private readonly int skipped;

    public CsvRows(SourceFile source, TextReader text, char delimiter, int skipped, bool keepsBlanks)
    {
        this.source = source;
        this.skipped = skipped;
        this.keepsBlanks = keepsBlanks;
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = delimiter,
            Comment = '\0',
            BufferSize = source.IsWhole ? source.Head.Length + 256 : 1 << 16,
            MaxBufferSize = 1 << 24,
        };
        try
        {
            reader = text.Peek() < 0 ? null : CsvDataReader.Create(text, options);
        }
        catch (CsvFormatException error)
        {
            throw Malformed(error);
        }
        catch (CsvConfigurationException)
        {
            throw BctException.Argument(
                "BadDelimiter",
                $"{PlainText.Quote(delimiter.ToString())} cannot separate the cells of "
                    + $"{PlainText.Quote(source.Name)}. Name another -Delimiter."
            );
        }
    }

    public override int Width => reader!.RowFieldCount;

    public override long Line => skipped + reader!.RowNumber;

    public override bool IsEmptyLine => Width <= 1 && LineReader.IsBlank(reader!.GetRawRecordSpan());

    /// <summary>
    /// Opens the text, given its head. A table aligned with spaces has no quoting, and is split by hand.
    /// </summary>
    public static Rows Open(SourceFile source, TextHead head, char? delimiter)
    {
        int skipped = head
            .All.TakeWhile(
                (line, i) => line.Trim() is "" || CsvLayout.Stated(line) is not null || IsComment(head, i, delimiter)
            )
            .Count();
        if (delimiter == ' ')
        {
            return new ListedRows(Aligned(new LineReader(source), head.CommentMark).Skip(skipped), null);
        }

        TextReader text = source.Text();
        for (int i = 0; i < skipped; i++)
        {
            text.ReadLine();
        }

        if (
            delimiter is { } mark
            && head.All.Any(line => line.Contains($"{mark} \"") || line.StartsWith(" \"", StringComparison.Ordinal))
        )
        {
            text = new TightQuotes(text, mark);
        }

        return new CsvRows(source, text, delimiter ?? NoDelimiter, skipped, keepsBlanks: false)
        {
            CommentMark = head.CommentMark,
        };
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
        return cell.Trim().Trim(TextEncodings.FileMarks) is var trimmed && trimmed is ['"', .. var inner, '"']
            ? new string(inner).Replace("\"\"", "\"")
            : trimmed;
    }

    public override void Dispose()
    {
        reader?.Dispose();
        base.Dispose();
    }

    /// <summary>
    /// A line that starts with the mark is a comment, unless it could be the header or a row, as "#,name", "% sold,day"
    /// or a lone "#tag" could.
    /// </summary>
    private static bool IsComment(TextHead head, int index, char? delimiter)
    {
        string line = head.All[index].TrimStart();
        if (!line.StartsWith(head.CommentMark))
        {
            return false;
        }

        if (line.Length == 1 || line is ['#', ' ', ..])
        {
            return line.Length > 1 || head.HasComments;
        }

        if (delimiter is not { } mark)
        {
            return head.HasComments || TextHead.IsRemark(line);
        }

        int width = line.Split(mark).Length;
        bool isAsWideAsNextLine = index + 1 < head.All.Length && width == head.All[index + 1].Split(mark).Length;
        return width == 1 || !isAsWideAsNextLine;
    }

    private static IEnumerable<(long, string[])> Aligned(LineReader reader, char commentMark)
    {
        string? NextLine() => reader.NextLine(out ReadOnlySpan<char> line) ? new string(line) : null;
        while (NextLine() is { } line)
        {
            yield return (
                reader.Line,
                line is [var mark, ' ', ..] && mark == commentMark
                    ? []
                    : CsvLayout.Split([line], ' ').FirstOrDefault() ?? [line]
            );
        }
    }

    private BctException Malformed(CsvFormatException error) =>
        source.Fault(
            "MalformedTable",
            $"is not valid CSV in row {skipped + Math.Max(error.RowNumber, 1)}: a quoted cell is not closed, "
                + "or has text after its closing quote. The file may be truncated, or have another -Delimiter.",
            error
        );
}
