using System.Globalization;

namespace Bct.Data;

/// <summary>The time of each row of a series, those of missing values included.</summary>
/// <param name="Cadence">Null unless the times rise at a regular step.</param>
internal sealed record TimeAxis(long[] Ticks, Cadence? Cadence)
{
    public DateTime At(long row) => new(Ticks[row]);

    /// <summary>A time as people write it: with no more of the clock than it needs.</summary>
    public static string Shown(DateTime time) =>
        time.ToString(
            time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd"
                : time.Ticks % TimeSpan.TicksPerMinute == 0 ? "yyyy-MM-dd HH:mm"
                : "yyyy-MM-dd HH:mm:ss.FFF",
            CultureInfo.InvariantCulture
        );

    /// <summary>How many rows are absent between two times.</summary>
    public static long Absent(Cadence? cadence, long from, long to) =>
        cadence is null ? 0 : Math.Max((long)Math.Round(cadence.Between(from, to)) - 1, 0);

    /// <summary>Refuses to mark more absent rows than there is memory for.</summary>
    public static void RequireRoom(long absent, string wayOut)
    {
        const int BytesPerRow = 32;

        // More than any memory holds, and few enough that the product cannot overflow.
        const long MostCounted = 1L << 40;
        Limits.RequireMemory(BytesPerRow * Math.Min(absent, MostCounted), $"Marking {absent:N0} absent rows", wayOut);
    }
}
