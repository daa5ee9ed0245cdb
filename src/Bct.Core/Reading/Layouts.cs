using System.Globalization;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Makes cases of what a reader found, and reads later files as those cases were read.</summary>
internal static class CaseReading
{
    /// <summary>The groups or rows of one source as its cases, if the options ask for that.</summary>
    public static List<Sequence> Apply(string name, List<Sequence> parts, ReadOptions options, Work work)
    {
        if (!options.AsCases)
        {
            return parts;
        }

        bool arranged = options.Wide || options.GroupBy.Count > 0;
        Sequence cases = Cases.Of(name, parts, work, arranged || options.NamesColumns ? LayoutOf(options) : null);
        if (!arranged && parts is [{ AsCases: false, RunCount: 1 }])
        {
            work.Warn(
                $"All of {PlainText.Quote(name)} was taken for one case. To tell cases apart, give Import-BctSequence "
                + "-AsCases the column of their ids in -GroupBy, or -Wide if each row is one.");
        }

        return [cases];
    }

    /// <summary>The options that read a file as some cases were read.</summary>
    public static ReadOptions OptionsOf(CaseLayout? layout) => layout is null ? new() { AsCases = true } : new()
    {
        AsCases = true,
        Format = Enum.TryParse(layout.Format, out DataFormat format) ? format : DataFormat.Auto,
        Column = layout.Column,
        GroupBy = layout.GroupBy,
        SortBy = layout.SortBy,
        Wide = layout.Wide,
        Missing = layout.Missing,
        Delimiter = layout.Delimiter,
        DecimalSeparator = layout.DecimalSeparator,
        Encoding = layout.CodePage is { } page ? TextEncodings.Named(page.ToString(CultureInfo.InvariantCulture)) : null,
        Sheet = layout.Sheet,
    };

    private static CaseLayout LayoutOf(ReadOptions options) => new(
        options.Format.ToString(),
        [.. options.Column],
        [.. options.GroupBy],
        [.. options.SortBy],
        options.Wide,
        [.. options.Missing],
        options.Delimiter,
        options.DecimalSeparator,
        options.Encoding?.CodePage,
        options.Sheet);
}
