using System.Runtime.CompilerServices;

namespace Bct.Checks;

/// <summary>
/// The posterior of the number and places of changes among some boundaries, by dynamic programming. The number is
/// uniform a priori, and a placement weighs the product over its segments of (length - 1); those weights sum to C(n -
/// 1, 2k + 1). A boundary stands for the places around it, so when all are given the posterior is exact.
/// </summary>
internal sealed class PlacementPosterior
{
    // A less probable number of changes adds nothing that shows to the density.
    private const double Negligible = 1e-9;

    private readonly int[] boundaries;
    private readonly Func<int, double[]> row;
    private readonly double[] logWidths;

    // By number of segments less one, then boundary: the weight of all that lies before it, and after it.
    private readonly double[][] before;
    private readonly double[][] after;

    /// <param name="boundaries">From 0 to n, in order.</param>
    /// <param name="row">
    /// The log weight, evidence included, of the segment from a boundary to each later one. With one change at most,
    /// only the first's is asked for.
    /// </param>
    /// <param name="toEnd">The same from each boundary to the last.</param>
    public PlacementPosterior(int[] boundaries, Func<int, double[]> row, double[] toEnd, int most, Work work)
    {
        this.boundaries = boundaries;
        this.row = row;
        int last = boundaries.Length - 1;
        int points = boundaries[last];
        logWidths = [.. boundaries.Select((_, i) => Math.Log(Width(i)))];
        before = new double[Math.Max(most, 1)][];
        after = new double[Math.Max(most, 1)][];
        before[0] = [double.NegativeInfinity, .. row(0)];
        after[0] = toEnd;
        Cores.For(most > 1 ? 2 : 0, direction =>
        {
            for (int k = 1; k < most; k++)
            {
                work.Report("Weighing placements", k, most);
                (direction == 0 ? before : after)[k] =
                    direction == 0 ? Forward(before[k - 1], work) : Backward(after[k - 1], work);
            }
        });

        double[] evidences =
        [
            .. Enumerable
                .Range(0, most + 1)
                .Select(k => (k == 0 ? toEnd[0] : LogMath.Sum(Joint(k, 0))) - LogChoose(points - 1, (2 * k) + 1)),
        ];
        double total = LogMath.Sum(evidences);
        LogCounts = Array.ConvertAll(evidences, evidence => evidence - total);
    }

    /// <summary>The log posterior of each number of changes.</summary>
    public double[] LogCounts { get; }

    /// <summary>The log prior weight of a segment of each length up to the longest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] LogLengths(int longest, double logEach = 0)
    {
        double[] logs = new double[longest + 1];
        for (int length = 0; length < logs.Length; length++)
        {
            logs[length] = length < 2 ? double.NegativeInfinity : Math.Log(length - 1) + logEach;
        }

        return logs;
    }

    public double Width(int boundary) =>
        boundary == 0 || boundary == boundaries.Length - 1
            ? 0
            : (boundaries[boundary + 1] - boundaries[boundary - 1]) / 2.0;

    /// <summary>
    /// Given so many changes, the probability that one of them, counted from 0, lies at each boundary.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Marginal(int changes, int which)
    {
        double[] joint = Joint(changes, which);
        double total = LogMath.Sum(joint);
        foreach (ref double entry in joint.AsSpan())
        {
            entry = double.IsFinite(total) ? Math.Exp(entry - total) : 0;
        }

        return joint;
    }

    /// <summary>
    /// For each boundary, the probability of a change at that very place: given the number, or over all numbers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Density(int? count)
    {
        double[] density = new double[boundaries.Length];
        for (int k = 1; k < LogCounts.Length; k++)
        {
            double weight =
                count is null ? Math.Exp(LogCounts[k])
                : k == count ? 1
                : 0;
            for (int which = 0; which < k && weight > Negligible; which++)
            {
                double[] marginal = Marginal(k, which);
                for (int i = 1; i < density.Length - 1; i++)
                {
                    density[i] += weight * marginal[i] / Width(i);
                }
            }
        }

        return density;
    }

    /// <summary>The most probable placement of so many changes, as places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Best(int changes)
    {
        int last = boundaries.Length - 1;
        double[] rest = after[0];
        var next = new Stack<int[]>();
        for (int k = 1; k <= changes; k++)
        {
            double[] scores = new double[last + 1];
            int[] choices = new int[last + 1];
            Array.Fill(scores, double.NegativeInfinity);
            for (int start = 0; start < (k == changes ? 1 : last); start++)
            {
                double[] weights = row(start);
                for (int end = start + 1; end < last; end++)
                {
                    if (weights[end - start - 1] + rest[end] > scores[start])
                    {
                        (scores[start], choices[start]) = (weights[end - start - 1] + rest[end], end);
                    }
                }
            }

            rest = scores;
            next.Push(choices);
        }

        int at = 0;
        return [.. next.Select(choices => boundaries[at = choices[at]])];
    }

    private static double LogChoose(int n, int k) =>
        Enumerable.Range(0, k).Sum(i => Math.Log((double)(n - i) / (i + 1)));

    private double[] Joint(int changes, int which) =>
        Added(Added(before[which], logWidths), after[changes - 1 - which]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Forward(double[] earlier, Work work)
    {
        double[] greatest = new double[earlier.Length];
        double[] sums = new double[earlier.Length];
        Array.Fill(greatest, double.NegativeInfinity);
        for (int start = 1; start < earlier.Length - 1; start++)
        {
            LogSums.Raise(greatest.AsSpan(start + 1), row(start), earlier[start] + logWidths[start]);
        }

        for (int start = 1; start < earlier.Length - 1; start++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            LogSums.Add(
                sums.AsSpan(start + 1),
                greatest.AsSpan(start + 1),
                row(start),
                earlier[start] + logWidths[start]
            );
        }

        for (int end = 0; end < sums.Length; end++)
        {
            sums[end] = greatest[end] + Math.Log(sums[end]);
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Backward(double[] later, Work work)
    {
        double[] rest = Added(logWidths, later);
        double[] sums = new double[later.Length];
        sums[^1] = double.NegativeInfinity;
        for (int start = 0; start < later.Length - 1; start++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            sums[start] = LogSums.Dot(row(start), rest.AsSpan(start + 1));
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Added(double[] one, double[] other)
    {
        double[] sums = new double[one.Length];
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = one[i] + other[i];
        }

        return sums;
    }
}
