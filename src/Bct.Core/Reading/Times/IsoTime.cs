using System.Runtime.CompilerServices;

namespace Bct.Reading;

/// <summary>Reads 2024-01-31, with or without a time and a zone, several times as fast as the general parser.</summary>
internal static class IsoTime
{
    // A year within each end of the calendar, so that no zone takes a time out of it.
    private const int FirstYear = 2;
    private const int LastYear = 9998;

    // In minutes from UTC.
    private const int FurthestZone = 14 * 60;

    /// <param name="clock">The ticks of the time as written.</param>
    /// <param name="offset">How far its zone is ahead of UTC; 0 if it has none.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryRead(ReadOnlySpan<char> text, out long clock, out long offset)
    {
        (clock, offset) = (0, 0);
        if (text is not [_, _, _, _, '-', _, _, '-', _, _, ..])
        {
            return false;
        }

        int year = Digits(text[..4]);
        int month = Digits(text[5..7]);
        int day = Digits(text[8..10]);
        if (
            year is < FirstYear or > LastYear
            || month is < 1 or > 12
            || day < 1
            || day > DateTime.DaysInMonth(year, month)
        )
        {
            return false;
        }

        clock = new DateTime(year, month, day).Ticks;
        text = text[10..];
        if (text is ['T' or ' ', _, _, ':', _, _, ..] && Minutes(text[1..6]) is >= 0 and var minutes)
        {
            clock += minutes * TimeSpan.TicksPerMinute;
            text = AfterSeconds(text[6..], ref clock);
        }

        if (text is ['+' or '-', _, _, ':', _, _] && Minutes(text[1..]) is >= 0 and <= FurthestZone and var ahead)
        {
            offset = (text[0] == '-' ? -ahead : ahead) * TimeSpan.TicksPerMinute;
            return true;
        }

        return text is [] or ['Z'];
    }

    private static ReadOnlySpan<char> AfterSeconds(ReadOnlySpan<char> text, scoped ref long clock)
    {
        if (text is not [':', _, _, ..] || Digits(text[1..3]) is not (>= 0 and < 60 and var seconds))
        {
            return text;
        }

        clock += seconds * TimeSpan.TicksPerSecond;
        if (text is not [_, _, _, '.', >= '0' and <= '9', ..])
        {
            return text[3..];
        }

        int end = 4;
        for (long unit = TimeSpan.TicksPerSecond / 10; end < text.Length && char.IsAsciiDigit(text[end]); unit /= 10)
        {
            clock += (text[end++] - '0') * unit;
        }

        return text[end..];
    }

    /// <summary>Of 23:59; negative if it is no such time.</summary>
    private static int Minutes(ReadOnlySpan<char> text) =>
        (Digits(text[..2]), Digits(text[3..])) is (>= 0 and < 24 and var hours, >= 0 and < 60 and var minutes)
            ? (60 * hours) + minutes
            : -1;

    private static int Digits(ReadOnlySpan<char> text)
    {
        int number = 0;
        foreach (char digit in text)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return -1;
            }

            number = (10 * number) + (digit - '0');
        }

        return number;
    }
}
