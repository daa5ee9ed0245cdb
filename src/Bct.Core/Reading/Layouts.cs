using System.Globalization;
using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// Makes cases of what a reader found, and notes how it was read, so that later files can be read the same.
/// </summary>
internal static class Layouts
{
    /// <summary>The groups or rows of one source as they are, or as its cases if the options ask for that.</summary>
    public static List<Sequence> Apply(string name, List<Sequence> parts, ReadOptions options, Work work)
    {
        bool isLog = options.Format == DataFormat.Log || options.Pattern is not null;
        if (!options.AsCases)
        {
            FileLayout? layout = isLog ? Of(options) : null;
            parts.ForEach(part => part.Layout ??= layout);
            return parts;
        }

        bool arranged = options.ByRow || options.GroupBy.Count > 0;
        Sequence cases = Cases.Of(name, parts, work, arranged || options.NamesColumns || isLog ? Of(options) : null);
        if (!arranged && options.Format != DataFormat.Xes && parts is [{ AsCases: false, RunCount: 1 }])
        {
            work.Warn(
                $"All of {PlainText.Quote(name)} was taken for one case. To tell cases apart, give Import-BctSequence "
                    + "-AsCases the column of their ids in -GroupBy, or -Wide if each row is one."
            );
        }

        return [cases];
    }

    /// <summary>The options that read a file as an earlier one was read.</summary>
    public static ReadOptions OptionsOf(FileLayout? layout) =>
        layout is null
            ? new()
            : new()
            {
                Format = Enum.TryParse(layout.Format, out DataFormat format) ? format : DataFormat.Auto,
                Column = layout.Column,
                GroupBy = layout.GroupBy,
                SortBy = layout.SortBy,
                Wide = layout.Wide,
                Pattern = layout.Pattern,
                Separator = layout.Separator,
                Weight = layout.Weight,
                Missing = layout.Missing,
                Delimiter = layout.Delimiter,
                DecimalSeparator = layout.DecimalSeparator,
                Encoding = layout.CodePage is { } page
                    ? TextEncodings.Named(page.ToString(CultureInfo.InvariantCulture))
                    : null,
                Sheet = layout.Sheet,
            };

    private static FileLayout Of(ReadOptions options) =>
        new(
            options.Format.ToString(),
            [.. options.Column],
            [.. options.GroupBy],
            [.. options.SortBy],
            options.Wide,
            [.. options.Missing],
            options.Delimiter,
            options.DecimalSeparator,
            options.Encoding?.CodePage,
            options.Sheet
        )
        {
            Pattern = options.Pattern,
            Separator = options.Separator,
            Weight = options.Weight,
        };
}
