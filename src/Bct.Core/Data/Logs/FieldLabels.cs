using System.Text.RegularExpressions;

namespace Bct.Data;

/// <summary>What the words around a masked place say that it holds.</summary>
internal enum FieldKind
{
    Unknown,

    /// <summary>A status, an exit code or a count of errors: each value means something, however long it is.</summary>
    Code,

    /// <summary>A user or a machine, which differ from day to day.</summary>
    Name,
    Process,
}

internal static partial class FieldLabels
{
    private const string BeforeCode =
        """(?:(?i:code|status|errno|result|returned|\brc|\bexit|failed|failures|errors)|\b[Ee]rror)["']?[ =:(]+["']?""";

    /// <summary>A pattern for the words that make the number before them a count of errors.</summary>
    public const string AfterCode = @" (?:[Ee]rror\(s\)|errors\b|failures\b|failed,)";

    public static FieldKind KindOf(string before, string after) =>
        (before.EndsWith('[') && after.StartsWith("]:", StringComparison.Ordinal))
        || after.StartsWith(" --- ", StringComparison.Ordinal)
            ? FieldKind.Process
        : CodeLabel().IsMatch(before) || CodeNoun().IsMatch(after) ? FieldKind.Code
        : NameLabel().IsMatch(before) ? FieldKind.Name
        : FieldKind.Unknown;

    /// <summary>The text before each code in a line whose numbers are all 0.</summary>
    public static IEnumerable<string> OfCodesIn(string masked) =>
        LabelledCode().Matches(masked).Select(label => label.Value);

    [GeneratedRegex($"{BeforeCode}$")]
    private static partial Regex CodeLabel();

    [GeneratedRegex($"^{AfterCode}")]
    private static partial Regex CodeNoun();

    [GeneratedRegex($"{BeforeCode}(?=-?0)")]
    private static partial Regex LabelledCode();

    [GeneratedRegex(
        @"(?i)(?:user(?:name)?|login|account|host(?:name)?|node|pod|instance|client|\bfor|\bby|\bas)"
            + """["']?[ =:]+["']?$"""
    )]
    private static partial Regex NameLabel();
}
