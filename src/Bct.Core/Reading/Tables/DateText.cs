using System.Globalization;

namespace Bct.Reading;

/// <summary>Dates and times as text, read as instants.</summary>
internal static class DateText
{
    private const DateTimeStyles Instant = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault | DateTimeStyles.AllowWhiteSpaces;

    private static readonly Lazy<DateTimeFormatInfo> DayFirst = new(() =>
    {
        var format = (DateTimeFormatInfo)DateTimeFormatInfo.InvariantInfo.Clone();
        (format.ShortDatePattern, format.LongDatePattern, format.MonthDayPattern) = ("dd/MM/yyyy", "dd MMMM yyyy", "dd MMMM");
        return format;
    });

    public static bool IsDate(string text) => Ticks(text, dayFirst: false) is not null || Ticks(text, dayFirst: true) is not null;

    /// <summary>Whether it starts with a year, so that text order is time order unless the zones differ.</summary>
    public static bool StartsWithYear(ReadOnlySpan<char> text) => text is [_, _, _, _, '-' or '/', _, _, ..] && !text[..4].ContainsAnyExceptInRange('0', '9');

    /// <summary>The instant in UTC, or null. A time with no zone is taken as UTC, and dots always mean day first.</summary>
    public static long? Ticks(ReadOnlySpan<char> text, bool dayFirst)
    {
        if (text.Length is < 5 or > 64 || !text.ContainsAnyInRange('0', '9') || NumberText.TryRead(text, out _))
        {
            return null;
        }

        text = text.EndsWith(" UTC") ? text[..^4] : text;
        dayFirst = !StartsWithYear(text) && (dayFirst || text[1] == '.' || text[2] == '.');
        return DateTime.TryParse(text, dayFirst ? DayFirst.Value : DateTimeFormatInfo.InvariantInfo, Instant, out DateTime time) ? time.Ticks : null;
    }
}
