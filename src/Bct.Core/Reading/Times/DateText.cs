using System.Globalization;
using System.Text.RegularExpressions;

namespace Bct.Reading;

/// <summary>Dates and times as text, read as instants.</summary>
internal static partial class DateText
{
    // The general parser would take shorter texts, such as 1-2, for dates, and need not be tried on sentences.
    private const int ShortestDate = 5;
    private const int LongestDate = 64;

    private const DateTimeStyles Instant =
        DateTimeStyles.AssumeUniversal
        | DateTimeStyles.AdjustToUniversal
        | DateTimeStyles.NoCurrentDateDefault
        | DateTimeStyles.AllowWhiteSpaces;

    // What the general parser does not know: Apache's logs, syslog and C's ctime.
    private static readonly string[] LogFormats =
    [
        "d/MMM/yyyy:HH:mm:ss zzz",
        "d/MMM/yyyy:HH:mm:ss",
        "MMM d HH:mm:ss",
        "ddd MMM d HH:mm:ss yyyy",
        "ddd MMM d HH:mm:ss zzz yyyy",
    ];

    private static readonly Lazy<DateTimeFormatInfo> DayFirst = new(() =>
    {
        var format = (DateTimeFormatInfo)DateTimeFormatInfo.InvariantInfo.Clone();
        (format.ShortDatePattern, format.LongDatePattern, format.MonthDayPattern) = (
            "dd/MM/yyyy",
            "dd MMMM yyyy",
            "dd MMMM"
        );
        return format;
    });

    public static bool IsDate(string text) =>
        (Ticks(text, dayFirst: false) ?? Ticks(text, dayFirst: true) ?? PeriodText.ShortYear(text)) is not null;

    /// <summary>Whether it holds something like a time of day.</summary>
    public static bool HasClock(ReadOnlySpan<char> text) =>
        text.IndexOf(':') is > 0 and int colon
        && text[(colon - 1)..] is [>= '0' and <= '9', _, >= '0' and <= '5', >= '0' and <= '9', ..];

    /// <summary>Whether it is the English name of a month or weekday, whole or short.</summary>
    public static bool IsCalendarName(string text) =>
        DateTimeFormatInfo.InvariantInfo is var names
        && names
            .MonthNames.Concat(names.AbbreviatedMonthNames)
            .Concat(names.DayNames)
            .Concat(names.AbbreviatedDayNames)
            .Contains(text, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether it starts with a year, so that text order is time order unless the zones differ.</summary>
    public static bool StartsWithYear(ReadOnlySpan<char> text) =>
        text is [_, _, _, _, '-' or '/', _, _, ..] && !text[..4].ContainsAnyExceptInRange('0', '9');

    /// <summary>Whether a date says its year: in four digits, or as the third of its fields.</summary>
    public static bool HasYear(string text) => Year().IsMatch(text);

    /// <summary>
    /// The instant in UTC, or null. A time with no zone is taken as UTC, and dots always mean day first.
    /// </summary>
    public static long? Ticks(ReadOnlySpan<char> text, bool dayFirst)
    {
        if (
            text.Length is < ShortestDate or > LongestDate
            || !text.ContainsAnyInRange('0', '9')
            || NumberText.TryRead(text, out _)
        )
        {
            return null;
        }

        if (PeriodText.Numbered(text) is { } period)
        {
            return period;
        }

        text = text.EndsWith(" UTC") ? text[..^" UTC".Length] : text;
        dayFirst = !StartsWithYear(text) && (dayFirst || text[1] == '.' || text[2] == '.');
        bool isDate =
            DateTime.TryParse(
                text,
                dayFirst ? DayFirst.Value : DateTimeFormatInfo.InvariantInfo,
                Instant,
                out DateTime time
            )
            || (
                HasClock(text)
                && DateTime.TryParseExact(text, LogFormats, DateTimeFormatInfo.InvariantInfo, Instant, out time)
            );
        return isDate ? time.Ticks : null;
    }

    [GeneratedRegex(@"[0-9]{4}|^\w+[-/. ]+\w+[-/., ]+[0-9]{2}([ T]|$)")]
    private static partial Regex Year();
}
