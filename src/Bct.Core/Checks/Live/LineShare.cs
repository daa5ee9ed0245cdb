using Bct.Data;

namespace Bct.Checks;

/// <summary>
/// One kind of line in a log that is watched: its count in the last stretch, and the share that it may have.
/// </summary>
/// <param name="what">The kind, to start a sentence.</param>
/// <param name="severity">That of a flood of it; see <see cref="Incident.Raises"/>.</param>
/// <param name="usual">Its share of the baseline's stretch that had most of it.</param>
internal sealed class LineShare(string what, int severity, double usual)
{
    private double learnt;
    private double peak;
    private long lastNeeded;

    public int Severity => severity;

    public int Count { get; set; }

    /// <summary>Lines come in bursts, so the worst stretch stands for the rate. One more line is counted.</summary>
    public static double WorstShare(LineCounts lines, LineCounts all)
    {
        Dictionary<int, long> sizes = all.Entries.ToDictionary();
        return lines
            .Entries.Select(entry => (double)entry.Count / sizes.GetValueOrDefault(entry.Stretch, entry.Count))
            .Append(1.0 / (all.Total + 1))
            .Max();
    }

    /// <summary>
    /// The log likelihood ratio of its count in so many lines against the allowed share, if it passes a threshold; else
    /// 0.
    /// </summary>
    /// <param name="now">The lines so far.</param>
    public double Excess(int span, double threshold, long now)
    {
        double share = (double)Count / span;
        if (share <= usual || span * Divergence(share, usual) <= threshold)
        {
            return 0;
        }

        learnt = now - lastNeeded > Incident.Memory ? 0 : learnt;
        (lastNeeded, peak) = (now, Math.Max(peak, share));
        double excess = share > learnt ? span * Divergence(share, Math.Max(usual, learnt)) : 0;
        return excess > threshold ? excess : 0;
    }

    /// <summary>Ends an incident, whose greatest share may be normal from now on.</summary>
    public void Close(bool learns) => (learnt, peak, Count) = (learns ? Math.Max(learnt, peak) : learnt, 0, 0);

    public string Describe(int span) =>
        $"{what} came {Count:N0} times in the last {span:N0} lines, where "
        + $"{Math.Round(Math.Max(usual, learnt) * span):N0} is the most that is usual.";

    private static double Divergence(double share, double rate) =>
        (share * Math.Log(share / rate)) + (share < 1 ? (1 - share) * Math.Log((1 - share) / (1 - rate)) : 0);
}
