using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// Finds anomalies for any predictor, from the log likelihood ratios of some alternatives against it, each summed
/// before every position. From any start a ratio is a martingale under the baseline, so by Ville's inequality and a
/// union bound over n starts and k alternatives, it passes k n / α anywhere with probability at most α.
/// </summary>
internal static class RatioScan
{
    public const string Activity = "Looking for anomalies";

    /// <summary>The log ratio that clean data of some length passes anywhere with probability at most alpha.</summary>
    public static double Threshold(int alternatives, long length, double alpha) =>
        Math.Log(alternatives * length / alpha);

    /// <summary>The parts of a run in which a ratio over at most a window of positions passes a threshold.</summary>
    public static IEnumerable<Finding> Above(double[][] sums, Stretch run, int window, double threshold) =>
        Peaks(
            Finding.Merged(sums.SelectMany(sum => Flagged(sum, run, window, threshold)), touching: true),
            sums,
            threshold
        );

    /// <summary>The sum of the ratios before each position. NaN adds nothing.</summary>
    public static double[] Sums(double[] ratios)
    {
        double[] sums = new double[ratios.Length + 1];
        for (int i = 0; i < ratios.Length; i++)
        {
            sums[i + 1] = sums[i] + (double.IsNaN(ratios[i]) ? 0 : ratios[i]);
        }

        return sums;
    }

    /// <summary>
    /// For each end, the best start within the window. An end counts only while it adds to the stretch before it.
    /// </summary>
    private static IEnumerable<Finding> Flagged(double[] sum, Stretch run, int window, double threshold)
    {
        // Starts with rising sums; the first is the lowest.
        int[] starts = new int[run.Length];
        for (int end = run.Start + 1, first = 0, count = 0, last = run.Start; end <= run.End; end++)
        {
            while (count > first && sum[starts[count - 1]] >= sum[end - 1])
            {
                count--;
            }

            starts[count++] = end - 1;
            first += end - starts[first] > window ? 1 : 0;
            if (sum[end] - sum[starts[first]] > threshold && (starts[first] >= last || sum[end] > sum[last]))
            {
                last = end;
                yield return new Finding(starts[first], end, sum[end] - sum[starts[first]]);
            }
        }
    }

    /// <summary>
    /// Cuts each merged stretch down to its part with the highest ratio, and likewise what is left on either side.
    /// </summary>
    private static IEnumerable<Finding> Peaks(List<Finding> stretches, double[][] sums, double threshold)
    {
        var pending = new Stack<(int Start, int End)>(stretches.Select(stretch => (stretch.Start, stretch.End)));
        while (pending.TryPop(out var stretch))
        {
            Finding best = default;
            foreach (double[] sum in sums)
            {
                for (
                    int end = stretch.Start + 1, lowest = stretch.Start;
                    end <= stretch.End;
                    lowest = sum[end] <= sum[lowest] ? end : lowest, end++
                )
                {
                    best =
                        sum[end] - sum[lowest] > best.Score ? new Finding(lowest, end, sum[end] - sum[lowest]) : best;
                }
            }

            if (best.Score > threshold)
            {
                yield return best;
                pending.Push((stretch.Start, best.Start));
                pending.Push((best.End, stretch.End));
            }
        }
    }
}
