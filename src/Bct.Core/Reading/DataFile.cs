using System.Text;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Reads the sequences or series in a file.</summary>
public static class DataFile
{
    public static IReadOnlyList<Sequence> ReadSequences(string path, ReadOptions? options = null, Work? work = null) =>
        Read(path, options, work ??= Work.None, (source, settled) => CaseReading.Apply(source.Name, ReadSequences(source, settled, work), settled, work));

    public static IReadOnlyList<Series> ReadSeries(string path, ReadOptions? options = null, Work? work = null) =>
        Read(path, options, work ??= Work.None, (source, settled) => ReadNumbers(source, settled with { KeepsTimes = true }, work).ConvertAll(series => series.Transformed(settled.Transform)));

    /// <summary>The names of a table's columns; none for other files.</summary>
    internal static string[] ColumnNames(string path, ReadOptions? given = null) => Read(path, given, Work.None, (source, options) =>
    {
        (DataFormat format, TextHead? head) = Detect(source, options, false, Work.None);
        using Rows? rows = format is DataFormat.Table or DataFormat.Json ? OpenRows(source, format, head, ref options, null, Work.None) : null;
        return rows is null ? [] : new Table(source.Name, rows, options).Columns.Names;
    });

    /// <summary>A file's numbers, or its sequences if it plainly holds symbols.</summary>
    internal static IReadOnlyList<object> ReadNumbersOrSymbols(string path, ReadOptions options, Work work)
    {
        bool symbols = Read(path, options, work.Quiet, (source, settled) => ExportedSequences.Marks(source)
            || (!source.IsWorkbook && new TextHead(source.HeadText(settled.Encoding), source.IsWhole).Lines is [{ Length: > 20 } first, ..] && first.All(char.IsAsciiDigit)));
        return symbols ? ReadSequences(path, options, work) : ReadSeries(path, options, work);
    }

    internal static List<Sequence> ReadSequences(SourceFile source, ReadOptions options, Work work)
    {
        if (options.Discretises)
        {
            return Discretizing.Apply(source.Name, ReadNumbers(source, options, work), options, work);
        }

        if (ExportedSequences.Marks(source))
        {
            return ExportedSequences.Read(source, options);
        }

        (DataFormat format, TextHead? head) = Detect(source, options, numbers: false, work);
        return ReadSequences(source, format, head, options, work);
    }

    internal static List<Sequence> ReadSequences(SourceFile source, DataFormat format, TextHead? head, ReadOptions options, Work work)
    {
        bool characters = IsCharacters(format);
        var cells = new SymbolCells(characters ? source.SizeHint : 0);
        Arrangement arrangement = characters
            ? new CharacterReader(source, format, head, options.Wide && format == DataFormat.Characters, cells).Read()
            : ReadCells(source, format, head, options, cells, work);
        return cells.ToSequences(source.Name, arrangement, options, work);
    }

    internal static List<Series> ReadNumbers(SourceFile source, ReadOptions options, Work work)
    {
        (DataFormat format, TextHead? head) = Detect(source, options, numbers: true, work);
        if (IsCharacters(format))
        {
            throw source.Fault("NotNumbers", $"is read as {format}, which holds symbols, not numbers. Use it as a sequence, with no discretising.");
        }

        var cells = new NumberCells(source.Name, options, format is DataFormat.Table or DataFormat.Json ? "row" : "line");
        return cells.ToSeries(ReadCells(source, format, head, options, cells, work), work);
    }

    internal static bool IsCharacters(DataFormat format) => format is DataFormat.Characters or DataFormat.Fasta or DataFormat.Bytes;

    internal static (DataFormat, TextHead?) Detect(SourceFile source, ReadOptions options, bool numbers, Work work)
    {
        DataFormat format = options.Format;
        TextHead? head = null;
        if (format == DataFormat.Auto && Pictures.IsSurelyOne(source))
        {
            throw source.Fault("NotASequence", "is a picture. Read it with Import-BctLattice, and find its structure with Select-BctNeighborhood.");
        }

        if (source.IsWorkbook && format is DataFormat.Auto or DataFormat.Table)
        {
            format = DataFormat.Table;
        }
        else if (format != DataFormat.Bytes)
        {
            head = new TextHead(source.HeadText(options.Encoding), source.IsWhole);
            format = format == DataFormat.Auto ? new FormatDetector(source, head, options, numbers).Detect() : format;
            format = format == DataFormat.Tokens && options.Delimiter is '\n' or '\r' ? DataFormat.Lines : format;
        }

        work.Note($"{source.Name}: format {format}.");
        string? unused = options.NamesColumns && format is not (DataFormat.Table or DataFormat.Json) ? "columns for -Column, -GroupBy or -SortBy"
            : options.Sheet is not null && !source.IsWorkbook ? "sheets for -Sheet"
            : options.Delimiter is not null && (IsCharacters(format) || format == DataFormat.Json) ? "use for -Delimiter"
            : options.Wide && format is DataFormat.Fasta or DataFormat.Bytes ? "rows for -Wide"
            : null;
        return unused is null ? (format, head) : throw BctException.Argument("ParameterNotApplicable", $"{PlainText.Quote(source.Name)} is read as {format}, which has no {unused}.");
    }

    /// <summary>A file that starts as UTF-8 and turns out not to be is read again, as the legacy text it must be.</summary>
    private static T Read<T>(string path, ReadOptions? options, Work work, Func<SourceFile, ReadOptions, T> read)
    {
        ReadOptions settled = (options ?? new ReadOptions()).Checked();
        SourceFile? opened = null;
        try
        {
            return SourceFile.Read(path, work, source => read(opened = source, settled));
        }
        catch (BctException error) when (error.InnerException is DecoderFallbackException && opened?.EncodingIsGuessed == true)
        {
            work.Warn(TextEncodings.LegacyWarning(opened.Name));
            return SourceFile.Read(path, work, source => read(source, settled with { Encoding = TextEncodings.Legacy }));
        }
    }

    private static Arrangement ReadCells(SourceFile source, DataFormat format, TextHead? head, ReadOptions options, Cells cells, Work work)
    {
        if (format is DataFormat.Tokens or DataFormat.Lines)
        {
            return TokenReader.Read(source, head!, options, format == DataFormat.Lines, cells, work);
        }

        using Rows rows = OpenRows(source, format, head, ref options, cells as NumberCells, work);
        return TableReader.Read(new Table(source.Name, rows, options), options, cells, work);
    }

    private static Rows OpenRows(SourceFile source, DataFormat format, TextHead? head, ref ReadOptions options, NumberCells? numbers, Work work)
    {
        if (head is null)
        {
            return WorkbookRows.Open(source, options.Sheet, work);
        }

        if (format == DataFormat.Json)
        {
            (Rows rows, options) = JsonRows.Open(source, head, options);
            return rows;
        }

        char? delimiter = CsvLayout.Delimiter(head, options.Delimiter);
        work.Note($"{source.Name}: {(delimiter is null ? "one column" : $"delimiter {PlainText.Quote(delimiter.Value.ToString())}")}.");
        numbers?.PrefersComma = delimiter == ';';
        return CsvRows.Open(source, head, delimiter);
    }
}
