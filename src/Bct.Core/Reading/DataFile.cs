using System.Text;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Reads the sequences or series in a file.</summary>
public static class DataFile
{
    public static IReadOnlyList<Sequence> ReadSequences(string path, ReadOptions? options = null, Work? work = null) =>
        Read(path, options, work ??= Work.None, (source, settled) => ReadSequences(source, settled, work));

    public static IReadOnlyList<Series> ReadSeries(string path, ReadOptions? options = null, Work? work = null) =>
        Read(path, options, work ??= Work.None, (source, settled) =>
            ReadNumbers(source, settled with { KeepsTimes = true }, work)
                .ConvertAll(series => series.Transformed(settled.Transform))
        );

    /// <summary>The names of a table's columns; none for other files.</summary>
    internal static string[] ColumnNames(string path, ReadOptions? given = null) =>
        Read(path, given, Work.None, (source, options) =>
        {
            Contents contents = Contents.Detect(source, options, numbers: false, Work.None);
            using Rows? rows = contents.HasRows ? contents.OpenRows(ref options, null, Work.None) : null;
            return rows is null ? [] : new Table(source.Name, rows, options).Columns.Names;
        });

    /// <summary>A file's numbers, or its sequences if it plainly holds symbols.</summary>
    internal static IReadOnlyList<object> ReadNumbersOrSymbols(string path, ReadOptions options, Work work)
    {
        bool symbols = Read(path, options, work.Quiet, (source, settled) =>
            ExportedSequences.Marks(source)
            || (
                !source.IsWorkbook
                && new TextHead(source.HeadText(settled.Encoding), source.IsWhole).Lines is [{ Length: > 20 } first, ..]
                && first.All(char.IsAsciiDigit)
            )
        );
        return symbols ? ReadSequences(path, options with { BinWidth = null }, work) : ReadSeries(path, options, work);
    }

    internal static List<Sequence> ReadSequences(SourceFile source, ReadOptions options, Work work)
    {
        if (!options.Discretises && ExportedSequences.Marks(source))
        {
            return Layouts.Apply(
                source.Name,
                ExportedSequences.Read(source, options),
                options with
                {
                    Format = default,
                },
                work
            );
        }

        Contents contents = Contents.Detect(source, options, options.Discretises, work);
        options = options.For(contents.Format);
        List<Sequence> parts;
        bool areMessages = false;
        if (options.Discretises)
        {
            parts = Discretizing.Apply(source.Name, ReadNumbers(contents, options, work), options, work);
        }
        else
        {
            var cells = new SymbolCells(contents.ExpectedSymbols);
            Arrangement arrangement = contents.ReadSymbols(options, cells, work);
            areMessages = cells.AreShapes;
            parts = cells.ToSequences(
                source.Name,
                arrangement,
                areMessages ? options with { Alphabet = null } : options,
                work
            );
        }

        DataFormat settled =
            areMessages ? DataFormat.Log
            : contents.Format == DataFormat.Xes ? DataFormat.Xes
            : options.Format;
        parts = Layouts.Apply(source.Name, parts, options with { Format = settled }, work);
        return areMessages ? parts.ConvertAll(shapes => Templated(shapes, options, work)) : parts;
    }

    internal static List<Series> ReadNumbers(SourceFile source, ReadOptions options, Work work) =>
        ReadNumbers(Contents.Detect(source, options, numbers: true, work), options, work);

    private static List<Series> ReadNumbers(Contents contents, ReadOptions options, Work work)
    {
        if (contents.IsCharacters || options.Format == DataFormat.Log)
        {
            throw contents.Source.Fault(
                "NotNumbers",
                $"is read as {contents.Format}, which holds symbols, not numbers. Use it as a sequence, "
                    + "with no discretising."
            );
        }

        var cells = new NumberCells(contents.Source.Name, options, contents.HasRows ? "row" : "line");
        return cells.ToSeries(contents.ReadCells(options, cells, work), work);
    }

    private static Sequence Templated(Sequence shapes, ReadOptions options, Work work)
    {
        Sequence log = Templates.Apply(shapes, options.Alphabet ?? options.Expected, work);
        return log.In(options.Alphabet ?? log.Alphabet);
    }

    /// <summary>
    /// A file that starts as UTF-8 and turns out not to be is read again, as the legacy text it must be.
    /// </summary>
    private static T Read<T>(string path, ReadOptions? options, Work work, Func<SourceFile, ReadOptions, T> read)
    {
        ReadOptions settled = (options ?? new ReadOptions()).Checked();
        SourceFile? opened = null;
        try
        {
            return SourceFile.Read(path, work, source => read(opened = source, settled));
        }
        catch (BctException error)
            when (error.InnerException is DecoderFallbackException && opened?.EncodingIsGuessed == true)
        {
            work.Warn(TextEncodings.LegacyWarning(opened.Name));
            return SourceFile.Read(path, work, source =>
                read(source, settled with { Encoding = TextEncodings.Legacy })
            );
        }
    }
}
