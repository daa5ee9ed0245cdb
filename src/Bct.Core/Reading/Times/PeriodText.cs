using System.Globalization;
using System.Text.RegularExpressions;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Quarters, months and numbers that stand for times, read as the ticks of their first instant.</summary>
internal static partial class PeriodText
{
    private const long FirstUnixSecond = (long)EventWindow.UnixFrom;
    private const long LastUnixSecond = 4_200_000_000;

    // Milliseconds, microseconds and nanoseconds.
    private const int FinerUnits = 3;

    private const int LastShortYear = 2049;

    // Digits that would make any other year are taken for a plain number.
    private const int FirstYear = 1000;
    private const int LastYear = 2200;

    // The first day number of five digits, and that of 1 January 2100.
    private const int FirstSerial = 10_000;
    private const int EndOfSerials = 73_051;
    private const long SecondsPerDay = TimeSpan.TicksPerDay / TimeSpan.TicksPerSecond;

    /// <summary>Q3 2020, 2020Q3, 2020-Q3 or 2020M07.</summary>
    public static long? Numbered(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAny("QqM") || !NumberedPeriod().IsMatch(text))
        {
            return null;
        }

        GroupCollection parts = NumberedPeriod().Match(new string(text)).Groups;
        int month = parts["month"].Success ? Number(parts["month"]) : FirstMonthOf(parts["quarter"]);
        return new DateTime(Number(parts["year"]), month, 1).Ticks;
    }

    /// <summary>Nov-20, 20-Nov or Q3-20, from the year 2000. <see cref="WithCenturies"/> finds the centuries.</summary>
    public static long? ShortYear(ReadOnlySpan<char> text)
    {
        if (
            text.Length > "September '20".Length
            || ShortPeriod().Match(new string(text)) is not { Success: true, Groups: var parts }
        )
        {
            return null;
        }

        string name = parts["month"].Value;
        int month = parts["quarter"].Success
            ? FirstMonthOf(parts["quarter"])
            : 1
                + Array.FindIndex(DateTimeFormatInfo.InvariantInfo.MonthNames, full =>
                    full.StartsWith(name, StringComparison.OrdinalIgnoreCase)
                );
        return month == 0 ? null : new DateTime(2000 + Number(parts["year"]), month, 1).Ticks;
    }

    /// <summary>
    /// Gives years of two digits the centuries that bring them closest together, with none after 2049.
    /// </summary>
    public static long[] WithCenturies(IReadOnlyList<long> ticks)
    {
        int[] years = [.. ticks.Select(time => new DateTime(time).Year).Distinct().Order()];
        int After(int i) => i + 1 < years.Length ? years[i + 1] : years[0] + 100;
        int last = years[Enumerable.Range(0, years.Length).Reverse().MaxBy(i => After(i) - years[i])];
        int back = last > LastShortYear ? 100 : 0;
        return
        [
            .. ticks
                .Select(time => new DateTime(time))
                .Select(time => time.AddYears(-back - (time.Year > last ? 100 : 0)).Ticks),
        ];
    }

    /// <summary>2020, 202007 or 20200731.</summary>
    public static long? Digits(ReadOnlySpan<char> text)
    {
        string format = text.Length switch
        {
            4 => "yyyy",
            6 => "yyyyMM",
            _ => "yyyyMMdd",
        };
        bool isDate = DateTime.TryParseExact(
            text,
            format,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateTime time
        );
        return isDate && time.Year is >= FirstYear and <= LastYear ? time.Ticks : null;
    }

    /// <summary>
    /// A Unix time from 1973 to 2103, whose size says whether it counts seconds or their thousandths, millionths or
    /// billionths.
    /// </summary>
    public static long? Unix(ReadOnlySpan<char> text)
    {
        if (!decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal seconds))
        {
            return null;
        }

        for (int unit = 0; unit < FinerUnits && seconds > LastUnixSecond; unit++)
        {
            seconds *= 0.001m;
        }

        return seconds is >= FirstUnixSecond and <= LastUnixSecond
            ? DateTime.UnixEpoch.Ticks + (long)(seconds * TimeSpan.TicksPerSecond)
            : null;
    }

    /// <summary>One of Excel's day numbers, from 1927 to 2099, to the second.</summary>
    public static long? Serial(ReadOnlySpan<char> text) =>
        NumberText.TryReadBare(text, out NumberText days) && days.Value is >= FirstSerial and < EndOfSerials
            ? new DateTime(1899, 12, 30).Ticks
                + ((long)Math.Round(days.Value * SecondsPerDay) * TimeSpan.TicksPerSecond)
            : null;

    private static int FirstMonthOf(Group quarter) => (3 * Number(quarter)) - 2;

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        "^([Qq](?<quarter>[1-4])[-/ ]?(?<year>[12][0-9]{3})|(?<year>[12][0-9]{3})[-/: "
            + "]?([Qq](?<quarter>[1-4])|M(?<month>0?[1-9]|1[0-2])))$"
    )]
    private static partial Regex NumberedPeriod();

    [GeneratedRegex(
        "^(([Qq](?<quarter>[1-4])|(?<month>[A-Za-z]{3,9}))([-/ ]| ?')(?<year>[0-9]{2})|(?<year>[0-9]{2})[- "
            + "](?<month>[A-Za-z]{3,9}))$"
    )]
    private static partial Regex ShortPeriod();
}
