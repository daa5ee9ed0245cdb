using System.Runtime.CompilerServices;

namespace Bct.Inference;

/// <summary>What a tree's shape adds to its score, and the best that a subtree with no data can do.</summary>
internal sealed class TreeCosts
{
    // By the levels left below a context. The values fall to LogStop within a few levels and stay there.
    private readonly double[] unseen;
    private readonly double[] unseenSums;

    public TreeCosts(double logStop, double logSplit, int symbols)
    {
        LogStop = logStop;
        LogSplit = logSplit;
        List<double> best = [0];
        List<double> sums = [0];
        do
        {
            sums.Add(sums[^1] + best[^1]);
            best.Add(Math.Max(logStop, logSplit + (symbols * best[^1])));
        } while (best[^1] > logStop);
        unseen = [.. best];
        unseenSums = [.. sums];
    }

    /// <summary>Added for each leaf that could have been split.</summary>
    public double LogStop { get; }

    /// <summary>Added for each inner node.</summary>
    public double LogSplit { get; }

    /// <summary>The best score of an unseen context with so many levels left below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Unseen(int levels) => levels < unseen.Length ? unseen[levels] : LogStop;

    /// <summary>
    /// The sum of <see cref="Unseen"/> from <paramref name="fewest"/> levels up to, not including,
    /// <paramref name="most"/>.
    /// </summary>
    public double UnseenSum(int fewest, int most)
    {
        int settled = unseen.Length - 1;
        return unseenSums[Math.Min(most, settled)]
            - unseenSums[Math.Min(fewest, settled)]
            + ((Math.Max(most, settled) - Math.Max(fewest, settled)) * LogStop);
    }
}
