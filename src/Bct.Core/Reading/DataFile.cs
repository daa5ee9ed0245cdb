using System.Text;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Reads the sequences or series in a file.</summary>
public static class DataFile
{
    public static IReadOnlyList<Sequence> ReadSequences(string path, ReadOptions? options = null, Work? work = null)
    {
        (options, work) = ((options ?? new ReadOptions()).Checked(), work ?? Work.None);
        return Open(path, work, source => ReadSequences(source, options, work));
    }

    public static IReadOnlyList<Series> ReadSeries(string path, ReadOptions? options = null, Work? work = null)
    {
        (options, work) = ((options ?? new ReadOptions()).Checked(), work ?? Work.None);
        return Open(path, work, source => ReadSeries(source, options, work));
    }

    /// <summary>The same for one of several files of cases, which may well hold just one.</summary>
    internal static IReadOnlyList<Sequence> ReadCases(string path, ReadOptions options, Work work) =>
        ReadSequences(path, options with { MayBeOneCase = true }, work);

    /// <summary>The names of a table's columns; none for other files.</summary>
    internal static string[] ColumnNames(string path, ReadOptions? options = null) => Open(path, Work.None, source =>
        {
            (ReadingPlan plan, TextHead? head) = Detection.Format(
                source,
                (options ?? new()).Checked().ToPlan(),
                Work.None
            );
            using Rows? rows = Detection.HasRows(plan.Format)
                ? Detection.OpenRows(source, head, plan, Work.None)
                : null;
            return rows is null ? [] : new Table(source.Name, rows, plan).Columns.Names;
        });

    internal static List<Sequence> ReadSequences(SourceFile source, ReadOptions options, Work work)
    {
        if (!options.Discretises && ExportedSequences.Marks(source))
        {
            return Contents.Arranged(source.Name, ExportedSequences.Read(source, options), options.ToPlan(), work);
        }

        using Contents contents = Detection.OfFile(source, options.ToPlan(), work);
        return contents.Sequences(options, work);
    }

    internal static List<Series> ReadSeries(SourceFile source, ReadOptions options, Work work)
    {
        using Contents contents = Detection.OfFile(source, options.ToPlan(isSeries: true), work);
        return contents.Numbers(work).ConvertAll(series => series.Transformed(options.Transform));
    }

    /// <summary>
    /// A file that starts as UTF-8 and turns out not to be is read again, as the legacy text it must be.
    /// </summary>
    internal static T Open<T>(string path, Work work, Func<SourceFile, T> read)
    {
        SourceFile? opened = null;
        try
        {
            return SourceFile.Read(path, work, source => read(opened = source));
        }
        catch (BctException error)
            when (error.InnerException is DecoderFallbackException && opened?.EncodingIsGuessed == true)
        {
            work.Warn(TextEncodings.LegacyWarning(opened.Name));
            return SourceFile.Read(path, work, source =>
            {
                source.Assumed = TextEncodings.Legacy;
                return read(source);
            });
        }
    }
}
