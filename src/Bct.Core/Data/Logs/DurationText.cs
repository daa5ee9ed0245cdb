using System.Globalization;
using System.Text.RegularExpressions;

namespace Bct.Data;

/// <summary>Reads the durations in a log's messages: 12 ms, 12ms, elapsed_ms=12, 4m3.2s, and took 00:00:01.5.</summary>
internal static partial class DurationText
{
    private const string Units = "ns|us|µs|μs|ms|msecs?|millis|milliseconds?|s|secs?|seconds?|mins?|minutes?";

    // It stands for the unit of a place whose label announces a length of time.
    private const string Clock = ":";

    /// <summary>The unit that the words around a place give its values, if any.</summary>
    public static string? UnitOf(string before, string after) =>
        UnitAfter().Match(after) is { Success: true } unit ? unit.Groups[1].Value
        : UnitBefore().Match(before) is { Success: true } label ? label.Groups[1].Value.ToLowerInvariant()
        : Elapsed().IsMatch(before) ? Clock
        : null;

    /// <summary>Null if the value is no duration.</summary>
    public static double? Seconds(ReadOnlySpan<char> value, string? unit)
    {
        value = value.TrimEnd('.');
        if (value is not [>= '0' and <= '9', ..] || LogShape.HasUserMask(value))
        {
            return null;
        }

        if (char.IsAsciiDigit(value[^1]))
        {
            return unit == Clock
                ? value.Count(':') == 2 && TimeSpan.TryParse(value, CultureInfo.InvariantCulture, out TimeSpan span)
                    ? span.TotalSeconds
                    : null
                : unit is null
                    ? null
                    : Number(value) * SecondsIn(unit);
        }

        if (!Parts().IsMatch(value))
        {
            return null;
        }

        double? sum = 0;
        while (value.IndexOfAnyExceptInRange(',', '9') is >= 0 and int letters)
        {
            int end = value[letters..].IndexOfAnyInRange('0', '9') is >= 0 and int digit
                ? letters + digit
                : value.Length;
            sum += Number(value[..letters]) * SecondsIn(value[letters..end]);
            value = value[end..];
        }

        return sum;
    }

    private static double? Number(ReadOnlySpan<char> text) =>
        double.TryParse(
            text,
            NumberStyles.AllowDecimalPoint | NumberStyles.AllowThousands,
            CultureInfo.InvariantCulture,
            out double number
        )
            ? number
            : null;

    private static double SecondsIn(ReadOnlySpan<char> unit) =>
        unit switch
        {
            ['n', ..] => 1e-9,
            ['u' or 'µ' or 'μ', ..] => 1e-6,
            ['s', ..] => 1,
            ['m'] or ['m', 'i', 'n', ..] => 60,
            ['h'] => 3600,
            _ => 1e-3,
        };

    [GeneratedRegex($"^(?:[0-9]+h)?(?:[0-9]+m)?[0-9][0-9.,]*(?:{Units})$")]
    private static partial Regex Parts();

    [GeneratedRegex($@"^ ?({Units})\b(?!=)")]
    private static partial Regex UnitAfter();

    [GeneratedRegex($"""(?:_({Units})|[a-z](?<1>Ms|Millis|Milliseconds|Seconds))"?[=:] ?$""")]
    private static partial Regex UnitBefore();

    [GeneratedRegex("""(?i)(?:\bin|took|after|elapsed(?: ?time)?|duration)["=: ]+$""")]
    private static partial Regex Elapsed();
}
