namespace Bct.Reading;

/// <summary>Watches a date column for a step backwards within a group.</summary>
internal sealed class ClockWatch(int column, bool[] dayFirst)
{
    private readonly List<(char[] Text, int Length)> last = [];

    public int Column => column;

    /// <summary>The first row whose date is before that of the row above it.</summary>
    public long? Backwards { get; private set; }

    /// <summary>A watch on the first column of the sample that holds dates, if any does.</summary>
    public static ClockWatch? For(TableColumns columns)
    {
        foreach (int column in Enumerable.Range(0, columns.Names.Length))
        {
            string[] cells = columns.Sample(column);
            bool[] orders =
            [
                .. ((bool[])[false, true]).Where(dayFirst =>
                    cells.Length > 0 && cells.All(cell => DateText.Ticks(cell, dayFirst) >= TimeSpan.TicksPerDay)
                ),
            ];
            if (orders.Length > 0)
            {
                return new ClockWatch(column, orders);
            }
        }

        return null;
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
        a.Length < 20 || a[^6] is not ('+' or '-') || a[^6..].SequenceEqual(b[^6..]);

    /// <summary>Under every reading of day, month and year that the sample allows.</summary>
    private bool IsEarlier(ReadOnlySpan<char> date, ReadOnlySpan<char> before)
    {
        if (
            PeriodText.ShortYear(date) is { } month
            && PeriodText.ShortYear(before) is { } last
            && PeriodText.Spread([month, last]) is [var a, var b]
            && a >= b
        )
        {
            return false;
        }

        foreach (bool order in dayFirst)
        {
            if (!(DateText.Ticks(date, order) < DateText.Ticks(before, order)))
            {
                return false;
            }
        }

        return true;
    }
}
