using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Statistics;

namespace Bct.Checks;

/// <summary>What the order of some values says, whatever their law.</summary>
internal static class RankEvidence
{
    // 16 cells: finer ones hold too few values of a segment to say anything.
    private const int Levels = 4;

    // So many values on either side are left out, or a short segment would vouch for itself.
    private const int Near = 8;

    // A law is read from so many values at most.
    private const int MostSampled = 1000;

    // The kernel's widths that are tried: the noise times so many powers of two, from this one up.
    private const int NarrowestPower = -3;
    private const int Widths = 6;

    // Values that never flicker are spread over only one part in so many of their step.
    private const int SteadyDivisor = 100;

    // A smaller share of the values' size would be lost in rounding, and leave them tied.
    private const double LeastRelativeStep = 1e-12;

    /// <summary>
    /// Whether values are about as far from the next as from the fourth, in rank. That holds for independent noise of
    /// any law, whatever steps it has, and the tree assumes it.
    /// </summary>
    public static bool AreIndependent(double[] values)
    {
        const int Lag = 4;

        // The ratio for normal noise with a correlation of about a half.
        const double LeastRatio = 0.75;

        // A move of so many times the median one may be a step, so it is tried without those too.
        const double LeastLeap = 4;
        int[] order = [.. Enumerable.Range(0, values.Length).OrderBy(at => values[at])];
        int[] ranks = new int[order.Length];
        for (int rank = 0; rank < order.Length; rank++)
        {
            ranks[order[rank]] = rank;
        }

        double[] moves = Array.ConvertAll(Arrays.Differences(values), Math.Abs);
        double leap = LeastLeap * moves.Median();
        int[] all = [.. Enumerable.Range(0, Math.Max(values.Length - Lag, 0))];
        int[] calm = [.. all.Where(at => moves[at..(at + Lag)].Max() <= leap)];
        double Apart(int at, int lag) => Math.Abs(ranks[at + lag] - ranks[at]);
        bool Holds(int[] starts) =>
            starts.Sum(at => Enumerable.Range(at, Lag).Average(from => Apart(from, 1)))
            > LeastRatio * starts.Sum(at => Apart(at, Lag));
        return Holds(all) || Holds(calm);
    }

    /// <summary>The halves that each value picks in a Pólya tree. Equal values stay together.</summary>
    public static Choices Halves(double[] values)
    {
        double[] sorted = [.. values.Order()];

        // The least value of each cell's upper half, with the cells as in a heap.
        double[] cuts = new double[1 << Levels];
        Array.Fill(cuts, double.NaN);
        void Cut(int cell, int start, int end)
        {
            int middle = (start + end) / 2;
            int[] edges =
            [
                .. Enumerable.Range(start + 1, Math.Max(end - start - 1, 0)).Where(at => sorted[at] > sorted[at - 1]),
            ];
            if (cell < cuts.Length && edges.Length > 0)
            {
                int edge = edges.MinBy(at => Math.Abs(at - middle));
                cuts[cell] = sorted[edge];
                Cut(2 * cell, start, edge);
                Cut((2 * cell) + 1, edge, end);
            }
        }

        Cut(1, 0, sorted.Length);
        var choices = new Choices();
        foreach (double value in values)
        {
            for (int cell = 1; cell < cuts.Length && !double.IsNaN(cuts[cell]); )
            {
                int half = value >= cuts[cell] ? 1 : 0;
                choices.Add(cell, half);
                cell = (2 * cell) + half;
            }

            choices.EndPoint();
        }

        return choices;
    }

    /// <summary>
    /// The log density of each value under the law of those that are not near it in time, by a kernel with long tails.
    /// Its width is the best of a few.
    /// </summary>
    /// <param name="noise">The deviation of a value from the next.</param>
    public static double[] LogDensities(double[] values, double noise, Work work)
    {
        int stride = 1 + (values.Length / MostSampled);
        int[] sample = [.. Enumerable.Range(0, values.Length).Where(at => at % stride == 0)];
        int near = Math.Min(Near, values.Length / 4);
        double[] sampled = Array.ConvertAll(sample, at => values[at]);
        double LogDensity(int at, double width)
        {
            int before = Math.Max(at - near + stride - 1, 0) / stride;
            int after = Math.Min(((at + near) / stride) + 1, sampled.Length);
            double sum =
                Kernels(sampled.AsSpan(..before), values[at], width)
                + Kernels(sampled.AsSpan(after..), values[at], width);
            return Math.Log((2 / Math.PI * sum / (before + sampled.Length - after)) + Doubles.Floor) - Math.Log(width);
        }

        double best = Enumerable
            .Range(NarrowestPower, Widths)
            .Select(power => Math.ScaleB(noise, power))
            .MaxBy(width => sample.Sum(at => LogDensity(at, width)));
        double[] logs = new double[values.Length];
        Cores.ForRanges(0, values.Length, StepsPerReport.Slow, (from, to) =>
        {
            work.Cancellation.ThrowIfCancellationRequested();
            for (int at = from; at < to; at++)
            {
                logs[at] = LogDensity(at, best);
            }
        });
        return logs;
    }

    /// <summary>
    /// If many values tie they were rounded, and each is then spread evenly over its step, the same way every time.
    /// </summary>
    public static double[] Unrounded(double[] values)
    {
        double[] distinct = [.. values.Distinct().Order()];
        if (distinct.Length == values.Length)
        {
            return values;
        }

        double step = Arrays.Differences(distinct).DefaultIfEmpty(1).Min();

        // Rounded noise flickers. Values that only ever step, as a count of bytes does, have next to none.
        bool flickers = Enumerable
            .Range(1, values.Length - 2)
            .Any(at => values[at] != values[at - 1] && values[at] != values[at + 1]);
        step = Math.Max(
            flickers ? step : step / SteadyDivisor,
            LeastRelativeStep * Math.Max(-distinct[0], distinct[^1])
        );
        var random = new RandomSource(0);
        return Array.ConvertAll(values, value => value + (step * (random.Uniform() - 0.5)));
    }

    /// <summary>The sum of Student's kernel with three degrees of freedom, but for its constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Kernels(ReadOnlySpan<double> others, double value, double width)
    {
        Vector256<double> sums = default;
        int next = 0;
        for (; next + Vector256<double>.Count <= others.Length; next += Vector256<double>.Count)
        {
            Vector256<double> apart = (Vector256.Create(others[next..]) - Vector256.Create(value)) * (1 / width);
            Vector256<double> spread = Vector256<double>.One + (apart * apart);
            sums += Vector256<double>.One / (spread * spread);
        }

        double sum = sums[0] + sums[1] + sums[2] + sums[3];
        foreach (double other in others[next..])
        {
            double spread = 1 + ((other - value) / width * ((other - value) / width));
            sum += 1 / (spread * spread);
        }

        return sum;
    }
}
