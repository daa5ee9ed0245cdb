using System.Text;
using Bct.Data;

namespace Bct.Reading;

public enum DataFormat
{
    /// <summary>Found from the file's name and its first lines.</summary>
    Auto,

    /// <summary>Each character is a symbol.</summary>
    Characters,

    /// <summary>Values separated by spaces, commas, semicolons or line breaks.</summary>
    Tokens,

    /// <summary>CSV, TSV or a workbook.</summary>
    Table,
    Fasta,

    /// <summary>A JSON array, an object of arrays, or JSON Lines.</summary>
    Json,

    /// <summary>Each byte is a symbol from 0 to 255.</summary>
    Bytes,

    /// <summary>Each line is one value.</summary>
    Lines,

    /// <summary>Each bit is a symbol, the highest of a byte first.</summary>
    Bits,

    /// <summary>Each line, or each cell of the chosen column, is a message, whose template is the symbol.</summary>
    Log,

    /// <summary>An event log of IEEE 1849.</summary>
    Xes,
    Fastq,
    GenBank,
    Embl,
    Clustal,
    Stockholm,
}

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

    /// <summary>Whether each row or line is a sequence.</summary>
    public bool Wide { get; init; }

    /// <summary>A regular expression for each line, whose named groups are the columns.</summary>
    public string? Pattern { get; init; }

    /// <summary>The text between the steps of a path, if each row holds one in a cell.</summary>
    public string? Separator { get; init; }

    /// <summary>The column that says how often each row's sequence occurred.</summary>
    public string? Weight { get; init; }

    /// <summary>Whether records, groups or rows are the runs of one sequence.</summary>
    public bool Pool { get; init; }

    /// <summary>Whether they are pooled as whole cases, each with its id and an end symbol.</summary>
    public bool AsCases { get; init; }

    public Alphabet? Alphabet { get; init; }

    /// <summary>Further values that mean missing.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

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

    /// <summary>Whether event times count from 1970, even if they are written as numbers.</summary>
    internal bool OfCalendar { get; init; }

    /// <summary>
    /// The alphabet of a model that the data will be compared with. Its symbols are never taken for missing values,
    /// and the data is not doubted; but, unlike with <see cref="Alphabet"/>, other symbols are kept.
    /// </summary>
    internal Alphabet? Expected { get; init; }

    /// <summary>Whether a column of times is looked for, to become the axis of a series.</summary>
    internal bool KeepsTimes { get; init; }

    /// <summary>Whether a lone string among values is one symbol, and not its characters.</summary>
    internal bool WholeStrings { get; init; }

    /// <summary>
    /// Whether a reader pools its groups itself. Cases are pooled afterwards, when their ids have been kept.
    /// </summary>
    internal bool PoolsRuns => Pool && !AsCases;

    internal bool Discretises =>
        Transform != Transform.None || Threshold is not null || Bins is not null || BinWidth is not null;

    internal bool NamesColumns => Column.Count + GroupBy.Count + SortBy.Count > 0 || Weight is not null;

    /// <summary>Whether each row is a sequence.</summary>
    internal bool ByRow => Wide || Separator is not null;

    /// <summary>
    /// These options for a format. Traces, paths and weighted rows are cases, unless they are just pooled.
    /// </summary>
    internal ReadOptions For(DataFormat format) =>
        !Pool && (format == DataFormat.Xes || (Separator ?? Weight) is not null) ? this with { AsCases = true } : this;

    internal ReadOptions Checked() =>
        Fault() is { } fault ? throw BctException.Argument("ConflictingParameters", fault) : this;

    private string? Fault()
    {
        int rules = (Threshold is null ? 0 : 1) + (Bins is null ? 0 : 1) + (BinWidth is null ? 0 : 1);
        return this switch
        {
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
