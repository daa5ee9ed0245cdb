using Bct.Checks;

namespace Bct.Display;

/// <summary>A reason that is about one line of a file.</summary>
internal readonly record struct LineReason(string Path, long Line, string Reason);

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

    /// <summary>Those of its reasons that point at a line.</summary>
    public LineReason[] Lines { get; init; } = [];

    public bool Failed => Reasons.Length > 0;

    /// <summary>With no control characters.</summary>
    public string Title => PlainText.Visible(Kind == EntryKind.Anomaly ? $"{Name}, {Places[0]}" : Name);

    public static CheckEntry Of(CheckResult check) =>
        new(EntryKind.Check, check.Name, [], [.. check.Reasons], check.EffectSize)
        {
            IsError = !check.WasChecked,
            Lines =
            [
                .. check
                    .Differences.Where(one => one.Fails)
                    .SelectMany(one => At(one.Path, one.LineNumber, one.Reason)),
            ],
        };

    public static CheckEntry Of(Anomaly anomaly) =>
        new(EntryKind.Anomaly, anomaly.Name, [anomaly.Place], [anomaly.Reason], anomaly.Score)
        {
            Lines = At(anomaly.Path, anomaly.LineNumber, anomaly.Reason),
        };

    public static CheckEntry Of(Alarm alarm) => OfAlarm(alarm.Name, alarm.Index, alarm.Time, alarm.Score, alarm.Reason);

    public static CheckEntry OfAlarm(string name, long index, DateTime? time, double score, string reason) =>
        new(EntryKind.Anomaly, name, [time is { } at ? Data.TimeAxis.Shown(at) : $"index {index}"], [reason], score);

    /// <summary>One, or none if the file or the line is not known.</summary>
    public static LineReason[] At(string? path, long? line, string reason) =>
        path is not null && line is { } number ? [new(path, number, reason)] : [];

    public static CheckEntry Of(Segmentation found) =>
        OfChanges(found.Name, [.. found.ChangePoints.Select(change => change.Place)]);

    public static CheckEntry OfChanges(string name, string[] places) =>
        new(EntryKind.Change, name, places, Array.ConvertAll(places, place => $"It changes at {place}."));
}
