using Bct.Data;

namespace Bct.Reading;

/// <summary>Watches a date column for a step backwards within a group, reading few of its cells.</summary>
/// <param name="readings">Those that its sample allows.</param>
internal sealed class TimeOrderCheck(TableColumns columns, int column, List<TimeReading> readings, bool? dayFirst)
{
    // Of +01:00. In a shorter text, a dash at that place belongs to the date.
    private const int ZoneLength = 6;
    private const int ShortestZoned = 20;

    private readonly List<(char[] Text, int Length)> last = [];

    public int Column => column;

    /// <summary>The first row whose date is before that of the row above it.</summary>
    public long? Backwards { get; private set; }

    /// <summary>A check of the first column of the sample that holds dates, if any does.</summary>
    public static TimeOrderCheck? For(TableColumns columns, bool? dayFirst)
    {
        foreach (int column in Enumerable.Range(0, columns.Names.Length))
        {
            if (
                TimeReading.Of(columns.Sample(column), TimeReading.Written)
                    is [{ Form: not TimeForm.Duration }, ..] readings
                && readings[0].Ticks().Min() >= TimeSpan.TicksPerDay
            )
            {
                return new TimeOrderCheck(columns, column, readings, dayFirst);
            }
        }

        return null;
    }

    /// <summary>From the sample and the last time of each group; null if they do not show how to read them.</summary>
    public Clock? Clock()
    {
        string[] ends =
        [
            .. columns.Sample(column),
            .. last.Where(end => end.Length > 0).Select(end => new string(end.Text, 0, end.Length)),
        ];
        TimeForm[] forms = [.. readings.Select(reading => reading.Form)];
        return TimeReading.Meant(TimeReading.Of(ends, forms), dayFirst, areSteps: false) is [var only]
            ? only.Clock(columns.Names[column])
            : null;
    }

    public void See(int group, ReadOnlySpan<char> date, long line)
    {
        if (Backwards is not null || date.IsEmpty)
        {
            return;
        }

        while (last.Count <= group)
        {
            last.Add(([], 0));
        }

        (char[] text, int length) = last[group];
        ReadOnlySpan<char> before = text.AsSpan(0, length);
        int order = date.SequenceCompareTo(before);

        // Parsing is slow, so it is kept for where the text alone cannot tell.
        bool plainlyLater =
            order == 0
            || (order > 0 && DateText.StartsWithYear(date) && length == date.Length && SameZone(date, before));
        if (length > 0 && !plainlyLater && IsEarlier(date, before))
        {
            Backwards = line;
        }

        Arrays.Reserve(ref text, date.Length);
        date.CopyTo(text);
        last[group] = (text, date.Length);
    }

    private static bool SameZone(ReadOnlySpan<char> a, ReadOnlySpan<char> b) =>
        a.Length < ShortestZoned
        || a[^ZoneLength] is not ('+' or '-')
        || a[^ZoneLength..].SequenceEqual(b[^ZoneLength..]);

    /// <summary>Under every reading of day, month and year that the sample allows.</summary>
    private bool IsEarlier(ReadOnlySpan<char> date, ReadOnlySpan<char> before)
    {
        foreach (TimeReading reading in readings)
        {
            if (!reading.IsEarlier(date, before))
            {
                return false;
            }
        }

        return true;
    }
}
