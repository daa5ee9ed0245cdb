using System.Globalization;
using System.Text.RegularExpressions;

namespace Bct.Reading;

/// <summary>Times that are no plain dates: durations, and the times of logs that leave out the year.</summary>
internal static partial class PartialTimes
{
    // Times with no year are put in this one, which has a 29 February.
    private const int LeapYear = 2000;
    private const long Year = 366 * TimeSpan.TicksPerDay;

    // Rows further apart could as well be out of order as in another year.
    private const long LongestSureStep = Year / 4;

    // Texts that are no longer than the first, or longer than the second, are spared the patterns.
    private const string ToTheTick = "0:00:00.0000000";
    private const int LongestDuration = 48;

    private static readonly string[] YearlessFormats =
    [
        "yyyy MMM d H:mm:ss.FFFFFFF",
        "yyyy d MMM H:mm:ss.FFFFFFF",
        "yyyy MMM d H:mm",
        "yyyy d MMM H:mm",
        "yyyy MM-dd H:mm:ss.FFFFFFF",
    ];

    public static bool IsOne(string text) =>
        Duration(text) is not null || Yearless(text) is not null || DateText.IsDate(text);

    /// <summary>A time without the digits past a tick, and those as a fraction of a tick.</summary>
    public static (string Time, double Fraction) SplitAtTick(string text) =>
        text.Length > ToTheTick.Length && PastTicks().Match(text) is { Success: true } digits
            ? (
                text.Remove(digits.Index, digits.Length),
                double.Parse($"0.{digits.Value}", CultureInfo.InvariantCulture)
            )
            : (text, 0);

    /// <summary>
    /// Gives years to the results of <see cref="Yearless"/>. A new year is put where it brings them within half a year,
    /// or else where it keeps each near the one before. If neither works, they stay in one year, and that is not sure.
    /// </summary>
    public static (long[] Ticks, bool IsSure) WithYears(IReadOnlyList<long> times)
    {
        long[] ticks = [.. times];
        long[] sorted = [.. ticks.Order()];
        (long Before, long After) widest = sorted
            .Zip([.. sorted[1..], sorted[0] + Year])
            .MaxBy(gap => gap.Second - gap.First);
        if (widest.After - widest.Before > Year / 2)
        {
            return (Array.ConvertAll(ticks, time => time <= widest.Before ? time + Year : time), true);
        }

        long[] followed = [.. ticks];
        bool isSure = true;
        for (int i = 1; i < ticks.Length; i++)
        {
            followed[i] += Year * (long)Math.Round((double)(followed[i - 1] - ticks[i]) / Year);
            isSure &= Math.Abs(followed[i] - followed[i - 1]) < LongestSureStep;
        }

        return (isSure ? followed : ticks, isSure);
    }

    /// <summary>The ticks of a day and a time with no year.</summary>
    public static long? Yearless(string text)
    {
        // A weekday would be that of another year.
        string bare = text is [_, _, _, ' ', var next, ..] && char.IsLetter(next) ? text["Mon ".Length..] : text;
        const DateTimeStyles Spaced = DateTimeStyles.AllowWhiteSpaces;
        return
            DateText.HasClock(text)
            && DateTime.TryParseExact(
                $"{LeapYear} {bare.Replace(',', '.')}",
                YearlessFormats,
                CultureInfo.InvariantCulture,
                Spaced,
                out DateTime time
            )
            ? time.Ticks
            : null;
    }

    /// <summary>The ticks of a duration or a time of day: 9:30, 28:00:00, 1.04:00:00 or 1 days 04:00:00.</summary>
    public static long? Duration(string text)
    {
        if (
            text.Length > LongestDuration
            || !text.Contains(':')
            || DurationText().Match(text) is not { Success: true, Groups: var parts }
        )
        {
            return null;
        }

        decimal Part(string name) =>
            parts[name].Success ? decimal.Parse(parts[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;
        decimal seconds = (86400 * Part("dotted")) + (3600 * Part("hours")) + (60 * Part("minutes")) + Part("seconds");
        decimal ticks =
            TimeSpan.TicksPerSecond * ((86400 * Part("days")) + (parts["minus"].Success ? -seconds : seconds));
        return Math.Abs(ticks) < DateTime.MaxValue.Ticks ? (long)ticks : null;
    }

    [GeneratedRegex(
        @"^(?:(?<days>-?[0-9]{1,9}) days?,? \+?|(?<minus>-)?(?:(?<dotted>[0-9]{1,9})\.)?)"
            + "(?<hours>[0-9]{1,9}):(?<minutes>[0-5][0-9])(?::(?<seconds>[0-5][0-9](?:[.,][0-9]+)?))?$"
    )]
    private static partial Regex DurationText();

    [GeneratedRegex("(?<=:[0-9]{2}[.,][0-9]{7})[0-9]+")]
    private static partial Regex PastTicks();
}
