using System.Text;
using Bct.Data;

namespace Bct.Reading;

/// <summary>How to read data. What is left out is detected.</summary>
public sealed record ReadOptions
{
    public DataFormat Format { get; init; }

    /// <summary>
    /// The column of the values, or several that make one joint symbol. With <see cref="Wide"/>, * and ? are wildcards.
    /// </summary>
    public IReadOnlyList<string> Column { get; init; } = [];

    public IReadOnlyList<string> GroupBy { get; init; } = [];

    public IReadOnlyList<string> SortBy { get; init; } = [];

    /// <summary>Columns whose present values are known, and are never predicted.</summary>
    public IReadOnlyList<string> Given { get; init; } = [];

    /// <summary>Whether each row or line is a sequence.</summary>
    public bool Wide { get; init; }

    /// <summary>A regular expression for each line, whose named groups are the columns.</summary>
    public string? Pattern { get; init; }

    /// <summary>The text between the steps of a path, if each row holds one in a cell.</summary>
    public string? Separator { get; init; }

    /// <summary>The column that says how often each row's sequence occurred.</summary>
    public string? Weight { get; init; }

    /// <summary>The one lifecycle:transition to keep, such as complete, in an event log that has several.</summary>
    public string? Lifecycle { get; init; }

    /// <summary>Whether records, groups or rows are the runs of one sequence.</summary>
    public bool Pool { get; init; }

    /// <summary>Whether they are pooled as whole cases, each with its id and an end symbol.</summary>
    public bool AsCases { get; init; }

    public Alphabet? Alphabet { get; init; }

    /// <summary>Further values that mean missing.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>Regular expressions for the lines of a log to leave out.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>Regular expressions for text in a log that may be anything.</summary>
    public IReadOnlyList<string> Mask { get; init; } = [];

    public char? Delimiter { get; init; }

    /// <summary>A point or a comma.</summary>
    public char? DecimalSeparator { get; init; }

    public Encoding? Encoding { get; init; }

    /// <summary>The sheet of a workbook.</summary>
    public string? Sheet { get; init; }

    public Transform Transform { get; init; }

    /// <summary>Whether the rows that a series' times skip count as missing values.</summary>
    public bool MarkAbsent { get; init; }

    public IReadOnlyList<double>? Threshold { get; init; }

    public int? Bins { get; init; }

    public double? BinWidth { get; init; }

    /// <summary>Where the first bin of event times begins. Dates count as seconds from 1970.</summary>
    public double? Start { get; init; }

    /// <summary>Where the last bin ends.</summary>
    public double? End { get; init; }

    /// <summary>Whether a lone string among values is one symbol, and not its characters.</summary>
    internal bool WholeStrings { get; init; }

    /// <summary>Whether it is no slip if all of a log is one case.</summary>
    internal bool MayBeOneCase { get; init; }

    internal bool Discretises =>
        Transform != Transform.None || Threshold is not null || Bins is not null || BinWidth is not null;

    /// <summary>Whether the data is said to be a log.</summary>
    internal bool IsLog => Format == DataFormat.Log || FiltersLines;

    private bool FiltersLines => Ignore.Count + Mask.Count > 0;

    private bool ByRow => Wide || Separator is not null;

    /// <summary>A plan with what these options say, for detection to complete.</summary>
    /// <param name="isSeries">Whether the numbers stay numbers, with their times.</param>
    internal ReadingPlan ToPlan(bool isSeries = false) =>
        new ReadingPlan
        {
            Values =
                BinWidth is not null ? ValueKind.EventTimes
                : isSeries || Discretises ? ValueKind.Numbers
                : ValueKind.Symbols,
            Columns = [.. Column],
            GroupKeys = [.. GroupBy],
            SortKeys = [.. SortBy],
            GivenColumns = [.. Given],
            Wide = Wide,
            Pattern = Pattern,
            Separator = Separator,
            Weight = Weight,
            Lifecycle = Lifecycle,
            Pool = Pool,
            AsCases = AsCases && !isSeries,
            MissingTexts = [.. Missing],
            IgnorePatterns = [.. Ignore],
            MaskPatterns = [.. Mask],
            MarkAbsent = MarkAbsent,
            DecimalSeparator = DecimalSeparator,
            IsDecimalStated = DecimalSeparator is not null,
            Delimiter = Delimiter,
            TextEncoding = Encoding,
            Sheet = Sheet,
            Now = new()
            {
                Alphabet = Alphabet,
                KeepsTimes = isSeries,
                MayBeOneCase = MayBeOneCase,
            },
        }.Stating(FiltersLines ? DataFormat.Log : Format);

    internal ReadOptions Checked() =>
        Fault() is { } fault ? throw BctException.Argument("ConflictingParameters", fault) : this;

    private string? Fault()
    {
        int rules = (Threshold is null ? 0 : 1) + (Bins is null ? 0 : 1) + (BinWidth is null ? 0 : 1);
        return this switch
        {
            { FiltersLines: true } when Discretises || ByRow || Format is not (DataFormat.Auto or DataFormat.Log) =>
                "-Ignore and -Mask are for the messages of a log, so they cannot go with another -Format, "
                    + "with -Wide or -Separator, or with numbers.",
            _ when Ignore.Concat(Mask).Contains("") => "-Ignore and -Mask must not be empty.",
            { Given.Count: > GivenValues.MostColumns } =>
                $"-Given takes at most {GivenValues.MostColumns} columns, since each doubles the cost of a fit.",
            { Given.Count: > 0, BinWidth: not null } => "-BinWidth makes bins that have no row, and so no -Given.",
            _ when rules > 1 => "Give only one of -Threshold, -Bins and -BinWidth.",
            { BinWidth: not null, Transform: not Transform.None } =>
                "-BinWidth reads event times, which take no -Transform.",
            { BinWidth: { } width } when !(width > 0 && double.IsFinite(width)) =>
                "-BinWidth must be a positive number.",
            { BinWidth: null } when (Start ?? End) is not null =>
                "-Start and -End bound the bins of -BinWidth, so they need it.",
            _ when !double.IsFinite((Start ?? 0) + (End ?? 0)) => "-Start and -End must be finite.",
            _ when End <= (Start ?? 0) => "-End must be after -Start, which is 0 unless given.",
            { Bins: < 2 or > Limits.Symbols } => $"-Bins must be from 2 to {Limits.Symbols:N0}.",
            { DecimalSeparator: not (null or '.' or ',') } => "-DecimalSeparator must be '.' or ','.",
            { Delimiter: '"' or > '\x7f' } => "-Delimiter must be an ASCII character other than the double quote.",
            { Separator: "" } => "-Separator must not be empty.",
            { Separator: not null, Wide: true } =>
                "Give only one of -Separator and -Wide: a row's sequence is in one cell, or in many.",
            { Separator: not null, Column.Count: > 1 } => "-Separator splits one column. Name just that in -Column.",
            { Weight: not null, ByRow: false } => "-Weight counts whole rows, so it needs -Separator or -Wide.",
            { Lifecycle: not null, ByRow: true } =>
                "-Lifecycle picks rows that are events, so it has no use with -Wide or -Separator.",
            { Wide: true, SortBy.Count: > 0 } => "With -Wide the columns give the order, so -SortBy has no use.",
            { Separator: not null, SortBy.Count: > 0 } =>
                "With -Separator each path gives its order, so -SortBy has no use.",
            {
                Pattern: not null,
                Format: not (DataFormat.Auto or DataFormat.Log or DataFormat.Lines or DataFormat.Table)
            } => $"-Pattern reads lines of text, so it cannot be used with -Format {Format}.",
            _ => null,
        };
    }
}
