using Bct.Data;

namespace Bct.Checks;

/// <summary>The share of some lines among others, in a baseline and in new data, both counted by stretch.</summary>
internal readonly record struct StretchContrast(
    LineCounts Before,
    LineCounts BeforeAll,
    LineCounts Now,
    LineCounts NowAll
)
{
    /// <summary>Errors that are so many times as dense as a baseline's are another matter than its own.</summary>
    public const double Denser = 4;

    /// <summary>The new share less the old.</summary>
    public double Difference => Lines.Difference;

    /// <summary>
    /// The information of the contrast if lines were independent, over how much more than that the stretches vary (Rao
    /// and Scott, 1981). Both sides vary around their pooled share, as they would if stretches were exchanged: so k
    /// full stretches against k empty ones give 2k ln 2, however long they are.
    /// </summary>
    public double Information
    {
        get
        {
            if (BeforeAll.Total == 0 || NowAll.Total == 0 || Lines.Pooled is 0 or 1)
            {
                return 0;
            }

            double before = Dispersion(Before, BeforeAll, NowAll.Total);
            return Lines.Information / Math.Max(before, Dispersion(Now, NowAll, BeforeAll.Total));
        }
    }

    /// <summary>
    /// Whether one stretch has a burst of them, far denser than any in the baseline. This rule is outside Alpha.
    /// </summary>
    public bool IsFlood => Peak(Now, NowAll, LogProfile.ShortestStretch) > Denser * Peak(Before, BeforeAll, 1);

    private Contrast Lines => new(0, Before.Total, BeforeAll.Total, Now.Total, NowAll.Total);

    public override string ToString() =>
        $"in {PlainText.Percent((double)Now.Total / NowAll.Total)} of its lines, against "
        + $"{PlainText.Percent((double)Before.Total / BeforeAll.Total)} before";

    /// <summary>The greatest share of a stretch, among those that have at least so many.</summary>
    private static double Peak(LineCounts some, LineCounts all, int fewest) =>
        some
            .Entries.Where(entry => entry.Count >= fewest)
            .Join(
                all.Entries,
                entry => entry.Stretch,
                entry => entry.Stretch,
                (part, whole) => (double)part.Count / whole.Count
            )
            .DefaultIfEmpty()
            .Max();

    /// <param name="other">
    /// The lines of the other side. A stretch that is longer counts only as far as they reach.
    /// </param>
    private double Dispersion(LineCounts some, LineCounts all, long other)
    {
        Span<double> excess = stackalloc double[LogProfile.MostStretches];
        double share = Lines.Pooled;
        foreach ((int stretch, long count) in all.Entries)
        {
            excess[stretch] = -share * count;
        }

        foreach ((int stretch, long count) in some.Entries)
        {
            excess[stretch] += count;
        }

        double squares = 0;
        foreach (double one in excess)
        {
            squares += one * one;
        }

        double beyondChance = Math.Max((squares / (all.Total * share * (1 - share))) - 1, 0);
        return 1 + (beyondChance * Math.Min(1, (double)other * all.Entries.Count / all.Total));
    }
}
