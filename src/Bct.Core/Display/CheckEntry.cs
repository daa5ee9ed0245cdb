using Bct.Checks;

namespace Bct.Display;

internal enum EntryKind
{
    Check,
    Anomaly,
    Change,
}

/// <summary>A result as a CI system sees it: one test, which fails if it has reasons.</summary>
/// <param name="Places">Of an anomaly, or of each change.</param>
/// <param name="Figure">A check's effect size, or an anomaly's score.</param>
internal sealed record CheckEntry(EntryKind Kind, string Name, string[] Places, string[] Reasons, double? Figure = null)
{
    /// <summary>Whether its input could not be checked at all.</summary>
    public bool IsError { get; init; }

    public bool Failed => Reasons.Length > 0;

    /// <summary>With no control characters.</summary>
    public string Title => PlainText.Visible(Kind == EntryKind.Anomaly ? $"{Name}, {Places[0]}" : Name);

    public static CheckEntry Of(CheckResult check) =>
        new(EntryKind.Check, check.Name, [], [.. check.Reasons], check.EffectSize) { IsError = !check.WasChecked };

    public static CheckEntry Of(Anomaly anomaly) =>
        new(EntryKind.Anomaly, anomaly.Name, [anomaly.Place], [anomaly.Reason], anomaly.Score);

    public static CheckEntry Of(Segmentation found) =>
        OfChanges(found.Name, [.. found.ChangePoints.Select(change => change.Place)]);

    public static CheckEntry OfChanges(string name, string[] places) =>
        new(EntryKind.Change, name, places, Array.ConvertAll(places, place => $"It changes at {place}."));
}
