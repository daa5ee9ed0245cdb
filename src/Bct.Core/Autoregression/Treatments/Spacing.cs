using Bct.Data;

namespace Bct.Autoregression;

/// <summary>
/// How far apart the values of a series lie, so that a season keeps its phase across missing values and absent rows.
/// </summary>
internal static class Spacing
{
    /// <summary>Stands before a value that starts a series of its own.</summary>
    public const int Afresh = -1;

    /// <summary>For each value, the steps with no value since the one before it; 0 for the first.</summary>
    /// <param name="usual">
    /// The cadence of a model that the series meets. It knows the opening hours, as a few rows do not.
    /// </param>
    public static int[] Of(Series series, Cadence? usual = null)
    {
        Cadence? cadence =
            series.Times?.Cadence is { } own && usual?.IsLike(own) != true ? own
            : series.Times is null ? null
            : usual;
        int[] skips = new int[series.Values.Length];
        long before = -1;
        foreach (Run run in series.Runs)
        {
            for (int i = 0; i < run.Length && (i == 0 || cadence is not null); i++)
            {
                long row = run.Origin + i;
                long last = i == 0 ? before : row - 1;
                long missing = row - last - 1;
                if (last >= 0 && series.Times is { } times)
                {
                    missing = Math.Max(missing, TimeAxis.Absent(cadence, times.Ticks[last], times.Ticks[row]));
                }

                // Runs that touch were pooled.
                skips[run.Start + i] =
                    last < 0 ? 0
                    : i == 0 && row == last + 1 ? Afresh
                    : (int)Math.Min(missing, int.MaxValue);
            }

            before = run.Origin + run.Length - 1;
        }

        return skips;
    }
}
