namespace Bct.Reading;

/// <summary>A file whose format is settled, and the way from there to its reader.</summary>
/// <param name="Head">Null if it is no text.</param>
internal sealed record Contents(SourceFile Source, DataFormat Format, TextHead? Head)
{
    /// <summary>Whether each character, byte or bit is a symbol.</summary>
    public bool IsCharacters => AreCharacters(Format);

    /// <summary>About how many symbols to make room for.</summary>
    public long ExpectedSymbols =>
        !IsCharacters
            ? 0
            : Format switch
            {
                DataFormat.Bits => 8 * Source.SizeHint,
                DataFormat.Fastq => Source.SizeHint / 2,
                _ => Source.SizeHint,
            };

    public bool HasRows => Format is DataFormat.Table or DataFormat.Json or DataFormat.Xes;

    public static bool AreCharacters(DataFormat format) =>
        format
            is DataFormat.Characters
                or DataFormat.Bytes
                or DataFormat.Bits
                or DataFormat.Fasta
                or DataFormat.Fastq
                or DataFormat.GenBank
                or DataFormat.Embl
                or DataFormat.Clustal
                or DataFormat.Stockholm;

    public static Contents Detect(SourceFile source, ReadOptions options, bool numbers, Work work)
    {
        // The messages of a log may stand in a column of any kind of table.
        DataFormat format = options is { Format: DataFormat.Log, NamesColumns: true }
            ? DataFormat.Auto
            : options.Format;
        if (format == DataFormat.Auto)
        {
            KnownFormats.RefuseBinary(source);
            if (Pictures.IsSurelyOne(source))
            {
                throw source.Fault(
                    "NotASequence",
                    "is a picture. Read it with Import-BctLattice, and find its structure with Select-BctNeighborhood."
                );
            }
        }

        TextHead? head = null;
        if (source.IsWorkbook && options.Pattern is null && format is DataFormat.Auto or DataFormat.Table)
        {
            format = DataFormat.Table;
        }
        else if (format is not (DataFormat.Bytes or DataFormat.Bits))
        {
            head = new TextHead(source.HeadText(options.Encoding ?? XesRows.Declared(source.Head)), source.IsWhole);
            format = format switch
            {
                _ when options.Pattern is not null => DataFormat.Table,
                DataFormat.Auto => new FormatDetector(source, head, options, numbers).Detect(),
                _ => format,
            };
            format = format == DataFormat.Tokens && options.Delimiter is '\n' or '\r' ? DataFormat.Lines : format;
        }

        work.Note($"{source.Name}: format {format}.");
        var contents = new Contents(source, format, head);
        return contents.Unused(options) is not { } unused
            ? contents
            : throw BctException.Argument(
                "ParameterNotApplicable",
                $"{PlainText.Quote(source.Name)} is read as {format}, which has no {unused}."
            );
    }

    public Arrangement ReadSymbols(ReadOptions options, SymbolCells cells, Work work)
    {
        if (IsCharacters)
        {
            return new CharacterReader(Source, Format, Head, options.Wide, cells).Read();
        }

        return Format == DataFormat.Log
            ? LogLines.Read(Source, new LogCells(cells))
            : ReadCells(options, options.Format == DataFormat.Log ? new LogCells(cells) : cells, work);
    }

    public Arrangement ReadCells(ReadOptions options, Cells cells, Work work)
    {
        if (!HasRows && options.Separator is null)
        {
            return TokenReader.Read(Source, Head!, options, Format == DataFormat.Lines, cells, work);
        }

        using Rows rows = OpenRows(ref options, cells as NumberCells, work);
        return TableReader.Read(new Table(Source.Name, rows, options), options, cells, work);
    }

    /// <param name="options">Gets the columns that the format implies.</param>
    public Rows OpenRows(ref ReadOptions options, NumberCells? numbers, Work work)
    {
        if (Head is null)
        {
            return WorkbookRows.Open(Source, options.Sheet, work);
        }

        if (options.Pattern is { } pattern)
        {
            return new PatternRows(Source, pattern, work);
        }

        if (Format is DataFormat.Json or DataFormat.Xes)
        {
            (Rows rows, options) =
                Format == DataFormat.Xes
                    ? XesRows.Open(Source, options, work)
                    : JsonRows.Open(Source, Head, options, work);
            return rows;
        }

        char? delimiter = HasRows ? CsvLayout.Delimiter(Head, options.Delimiter, options.Separator) : null;
        work.Note(
            $"{Source.Name}: {(delimiter is { } mark ? $"delimiter {PlainText.Quote($"{mark}")}" : "one column")}."
        );
        numbers?.PrefersComma = delimiter == ';';
        return CsvRows.Open(Source, Head, delimiter);
    }

    /// <summary>What the format lacks for a parameter that was given.</summary>
    private string? Unused(ReadOptions options)
    {
        bool isWhole = Format is DataFormat.Log or DataFormat.Xes || (IsCharacters && Format != DataFormat.Characters);
        bool isDelimited = !IsCharacters && !isWhole && Format != DataFormat.Json && options.Pattern is null;
        return options switch
        {
            { NamesColumns: true } when !HasRows => "columns for -Column, -GroupBy, -SortBy or -Weight",
            { Sheet: not null } when !Source.IsWorkbook => "sheets for -Sheet",
            { Delimiter: not null } when !isDelimited => "use for -Delimiter",
            { Wide: true } when isWhole => "rows for -Wide",
            { Separator: not null } when isWhole || IsCharacters => "cells for -Separator",
            _ => null,
        };
    }
}
