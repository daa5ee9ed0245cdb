using Bct.Data;

namespace Bct.Reading;

/// <summary>Which texts mean that a value is missing.</summary>
internal sealed class MissingValues(ReadingPlan plan)
{
    private readonly HashSet<string> listed =
    [
        .. plan.MissingTexts,
        .. plan.MissingTexts.Select(SymbolText.Canonical).OfType<string>(),
    ];
    private readonly Alphabet? symbols = plan.Now.Known;

    /// <summary>Missing wherever it stands.</summary>
    public static bool IsStandard(ReadOnlySpan<char> text) => text is "" or "NA" or "NaN" or "#N/A";

    /// <summary>Missing among numbers; among words it could be a state's name.</summary>
    public static bool IsStandardAmongNumbers(ReadOnlySpan<char> text) =>
        IsStandard(text) || text is "." or "nan" or "N/A" or "n/a" or "null" or "NULL";

    /// <summary>Whether the user listed it, by text or by value.</summary>
    public bool IsListed(string text) =>
        listed.Count > 0
        && (listed.Contains(text) || (SymbolText.Canonical(text) is { } number && listed.Contains(number)));

    /// <summary>Whether the user named it as a symbol, which no default overrides.</summary>
    public bool IsSymbol(string text) => symbols?.CodeOf(text) >= 0;
}
