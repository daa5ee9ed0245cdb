namespace Bct.Data;

/// <summary>How cases were taken from a table. A sequence and its model keep it, so that later files are read the same.</summary>
/// <param name="Format">The name of the format that was asked for.</param>
/// <param name="CodePage">Of the encoding that was asked for.</param>
internal sealed record CaseLayout(
    string Format,
    string[] Column,
    string[] GroupBy,
    string[] SortBy,
    bool Wide,
    string[] Missing,
    char? Delimiter,
    char? DecimalSeparator,
    int? CodePage,
    string? Sheet);
