namespace Bct.Data;

/// <summary>
/// How cases or a log were taken from a file. A sequence and its model keep it, so that later files are read the same.
/// </summary>
/// <param name="Format">The name of the format that was asked for, or Log if the symbols are templates.</param>
/// <param name="CodePage">Of the encoding that was asked for.</param>
internal sealed record FileLayout(
    string Format,
    string[] Column,
    string[] GroupBy,
    string[] SortBy,
    bool Wide,
    string[] Missing,
    char? Delimiter,
    char? DecimalSeparator,
    int? CodePage,
    string? Sheet
)
{
    public string? Pattern { get; init; }

    public string? Separator { get; init; }

    public string? Weight { get; init; }
}
