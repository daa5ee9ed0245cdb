using Bct.Data;

namespace Bct.Checks;

/// <summary>What a baseline expects of one masked place of a message.</summary>
internal sealed class FieldBaseline
{
    // A number within this share of one that the baseline had is the same reading, as 42 days of uptime are after 41.
    private const double Nearby = 0.2;

    // The end of a label is enough to find its field in a line.
    private const int LongestLabel = 30;

    private readonly FieldSummary before;
    private readonly string label;

    public FieldBaseline(FieldReader reader, int place, FieldSummary before)
    {
        (this.before, label, Kind) = (before, reader.Label(place).Trim(), reader.KindOf(place));
        (Usual, IsFree) = (before.Usual, before.IsFree);

        // A measured time varies by nature, but a constant one of some size is a setting.
        IsWatched =
            Kind != FieldKind.Name
            && Usual is not (null or LogShape.Mask)
            && !IsFree
            && (before.Durations is null || (IsConstant && int.TryParse(Usual, out int setting) && setting > 1));
    }

    public FieldKind Kind { get; }

    public bool IsWatched { get; }

    public bool IsConstant => before is { Values.Count: 1, Rest.Total: 0 };

    /// <summary>Whether it held one value, or a few numbers of which none was rare.</summary>
    public bool IsClosed => IsConstant || (before.Novel.Total == 0 && before.Words.Total == 0);

    /// <summary>For the start of a sentence.</summary>
    public string Where =>
        label == ""
            ? "A field"
            : "The field after "
                + PlainText.Quote(label.Length > LongestLabel ? "..." + label[^(LongestLabel - 3)..] : label);

    private string? Usual { get; }

    private bool IsFree { get; }

    public static string Shown(string value) => value == LogShape.Mask ? "an id" : PlainText.Quote(value);

    /// <summary>What it used to hold, to end a sentence about other values.</summary>
    public string Against(params string[] found) =>
        Usual is { } was && !found.Contains(was)
            ? $" (it was {(IsConstant ? "always" : "most often")} {Shown(was)})"
            : "";

    /// <summary>The baseline's value that this one stands for, or else itself.</summary>
    public string Known(string value) =>
        Kind == FieldKind.Code || before.Values.ContainsKey(value) || AsNumber(value) is not { } number
            ? value
            : before.Values.Keys.FirstOrDefault(known => Math.Abs((number / AsNumber(known) ?? 0) - 1) < Nearby)
                ?? value;

    /// <summary>A word of failure, a server's error, or any other exit code than the usual 0 or the only one.</summary>
    public bool IsFailure(string value)
    {
        if (char.IsAsciiLetter(value.FirstOrDefault()))
        {
            return Severities.Of(value) > Severity.Plain;
        }

        bool hasGoodCode = Usual?.Trim('0', 'x') == "" || (IsConstant && Usual is [_]);
        bool isServerError = value is ['5', >= '0' and <= '2', >= '0' and <= '9'] && !IsFree;
        return Kind == FieldKind.Code && value != LogShape.Mask && (isServerError || (hasGoodCode && value != Usual));
    }

    private static double? AsNumber(string value) =>
        double.TryParse(value, System.Globalization.CultureInfo.InvariantCulture, out double number) ? number : null;
}
