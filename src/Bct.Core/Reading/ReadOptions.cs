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
}

/// <summary>How to read data. What is left out is detected.</summary>
public sealed record ReadOptions
{
    public DataFormat Format { get; init; }

    /// <summary>The column of the values; with <see cref="Wide"/>, several, with * and ? as wildcards.</summary>
    public IReadOnlyList<string> Column { get; init; } = [];

    public IReadOnlyList<string> GroupBy { get; init; } = [];

    public IReadOnlyList<string> SortBy { get; init; } = [];

    /// <summary>Whether each row or line is a sequence.</summary>
    public bool Wide { get; init; }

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

    /// <summary>
    /// The alphabet of a model that the data will be compared with. Its symbols are never taken for missing values,
    /// and the data is not doubted; but, unlike with <see cref="Alphabet"/>, other symbols are kept.
    /// </summary>
    internal Alphabet? Expected { get; init; }

    /// <summary>Whether a column of times is looked for, to become the axis of a series.</summary>
    internal bool KeepsTimes { get; init; }

    /// <summary>Whether a lone string among values is one symbol, and not its characters.</summary>
    internal bool WholeStrings { get; init; }

    /// <summary>Whether a reader pools its groups itself. Cases are pooled afterwards, when their ids have been kept.</summary>
    internal bool PoolsRuns => Pool && !AsCases;

    internal bool Discretises => Transform != Transform.None || Threshold is not null || Bins is not null || BinWidth is not null;

    internal bool NamesColumns => Column.Count + GroupBy.Count + SortBy.Count > 0;

    internal ReadOptions Checked()
    {
        string? fault =
            (Threshold is null ? 0 : 1) + (Bins is null ? 0 : 1) + (BinWidth is null ? 0 : 1) > 1 ? "Give only one of -Threshold, -Bins and -BinWidth."
            : BinWidth is not null && Transform != Transform.None ? "-BinWidth reads event times, which take no -Transform."
            : BinWidth is { } width && !(width > 0 && double.IsFinite(width)) ? "-BinWidth must be a positive number."
            : Bins is < 2 or > Limits.Symbols ? $"-Bins must be from 2 to {Limits.Symbols:N0}."
            : DecimalSeparator is not (null or '.' or ',') ? "-DecimalSeparator must be '.' or ','."
            : Delimiter is '"' or > '\x7f' ? "-Delimiter must be an ASCII character other than the double quote."
            : Column.Count > 1 && !Wide ? "Several columns make a sequence only with -Wide, where each row is one. Otherwise name one column."
            : Wide && SortBy.Count > 0 ? "With -Wide the columns give the order, so -SortBy has no use."
            : null;
        return fault is null ? this : throw BctException.Argument("ConflictingParameters", fault);
    }
}
