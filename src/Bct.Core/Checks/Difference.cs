namespace Bct.Checks;

public enum DifferenceKind
{
    /// <summary>A message that the baseline lacks.</summary>
    New,

    /// <summary>A message of the baseline that no longer comes.</summary>
    Vanished,
    More,
    Fewer,

    /// <summary>A masked place holds other values.</summary>
    Field,
    Slower,

    /// <summary>A message is no longer followed by the one that always came next.</summary>
    Order,
}

/// <summary>One way in which a log, or the waits of some cases, differ from a baseline.</summary>
public sealed class Difference
{
    internal Difference() { }

    /// <summary>Of the data.</summary>
    public string Name { get; internal set; } = "";

    public DifferenceKind Kind { get; internal init; }

    /// <summary>The message's template; for a wait, its two steps.</summary>
    public string Template { get; internal init; } = "";

    /// <summary>For a field, the value that came more often.</summary>
    public string? Value { get; internal init; }

    /// <summary>How many such lines or waits the baseline had.</summary>
    public long Before { get; internal init; }

    /// <summary>How many the data has.</summary>
    public long Now { get; internal init; }

    /// <summary>Whether it fails the check. New messages that the baseline's own rate allows are listed too.</summary>
    public bool Fails { get; internal set; }

    /// <summary>Whether the message is at an error's level.</summary>
    public bool IsError => Severity == Data.Severity.Error;

    /// <summary>Of the first such line, from 1; null if there is none.</summary>
    public long? LineNumber => Place?.Number;

    public string? Line => Place?.Text;

    /// <summary>Of that line's file; null for piped lines.</summary>
    public string? Path => Place?.Path;

    /// <summary>All this as a sentence.</summary>
    public string Reason =>
        Place is not { } place ? $"{Finding}."
        : place.Text is null ? $"{Finding}, first at line {place.Number}."
        : $"{Finding}, first at line {place.Number}: {PlainText.QuoteLine(place.Text)}";

    internal Data.Severity Severity { get; init; }

    internal Data.LogPlace? Place { get; init; }

    /// <summary>What differs, with no full stop.</summary>
    internal string Finding { get; init; } = "";

    /// <summary>For the order among those that are as severe.</summary>
    internal double Evidence { get; init; }

    /// <summary>The share of all lines that it moves.</summary>
    internal double Size { get; init; }

    public override string ToString() => Reason;

    /// <summary>Those that fail first; then what is new or has grown, errors first; then by the evidence.</summary>
    internal static Difference[] Ranked(IEnumerable<Difference> all) =>
        [
            .. all.OrderByDescending(one => one.Fails)
                .ThenBy(one => one.Kind is DifferenceKind.Vanished or DifferenceKind.Fewer or DifferenceKind.Order)
                .ThenByDescending(one => one.Severity)
                .ThenBy(one => one.Kind == DifferenceKind.More)
                .ThenByDescending(one => one.Evidence)
                .ThenBy(one => one.LineNumber),
        ];
}
