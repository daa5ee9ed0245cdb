using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// Sets a baseline's law p of each point against flatter laws, p^(3/4), p^(1/2), p^(1/4) and the uniform one. From any
/// start the likelihood ratio is a martingale under the baseline, so by Ville's inequality and a union bound over the n
/// starts and four laws, it passes 4 n / α anywhere with probability at most α. A position that is no point adds nothing.
/// </summary>
internal sealed class Surprises(TrieInput points, Model model, Work line)
{
    private const int Laws = 4;
    private const string Activity = "Looking for anomalies";

    private readonly double[][] ratios = LogRatios(points, model, line);

    /// <summary>The log ratio that clean data of some length passes anywhere with probability at most alpha.</summary>
    public static double Threshold(long length, double alpha) => Math.Log(Laws * length / alpha);

    /// <summary>Minus the log probability of each item of the sequence that has these runs; NaN for one that is no point.</summary>
    public double[] ByItem(Run[] runs)
    {
        double[] byItem = [.. Enumerable.Repeat(double.NaN, runs[^1].End)];
        var cursor = new OriginCursor(runs, points.Padded);
        double logSymbols = Math.Log(points.Symbols);
        foreach (int position in points.Positions())
        {
            byItem[cursor.Locate(position).Item] = ratios[^1][position + 1] - ratios[^1][position] + logSymbols;
        }

        return byItem;
    }

    /// <summary>The parts of a run in which a ratio over at most a window of positions passes a threshold.</summary>
    public IEnumerable<Finding> Above(Stretch run, int window, double threshold) =>
        Peaks(Finding.Merged(ratios.SelectMany(sum => Flagged(sum, run, window, threshold)), touching: true), ratios, threshold);

    /// <summary>For each flatter law, the sum of its log likelihood ratios before each position. Each distinct context is predicted once.</summary>
    private static double[][] LogRatios(TrieInput input, Model baseline, Work work)
    {
        double[][] sums = [.. Enumerable.Range(0, Laws).Select(_ => new double[input.Text.Length + 1])];
        if (input.Points == 0)
        {
            return sums;
        }

        (ContextTrie trie, int[] leafAt) = TrieBuilder.Build(input, work);
        int[] positions = input.Positions();
        ulong[] leaves = Array.ConvertAll(positions, position => (ulong)leafAt[position]);
        RadixSort.Sort(leaves, positions, work);
        Cores.ForRanges(0, positions.Length, 1 << 12, (from, to) =>
        {
            work.Report(Activity, from, positions.Length);
            double[] law = new double[input.Symbols], logTotals = [];
            for (int i = from; i < to; i++)
            {
                if (i == from || leaves[i] != leaves[i - 1])
                {
                    work.Cancellation.ThrowIfCancellationRequested();
                    baseline.Predict(input.Text, positions[i], trie.Depth((int)leaves[i]), law);
                    logTotals = LogTotals(law);
                }

                double surprise = -Math.Log(law[input.Text[positions[i]]]);
                for (int flat = 0; flat < Laws; flat++)
                {
                    sums[flat][positions[i] + 1] = (surprise * (flat + 1) / Laws) - logTotals[flat];
                }
            }
        });
        foreach (double[] sum in sums)
        {
            for (int position = 1; position < sum.Length; position++)
            {
                sum[position] += sum[position - 1];
            }
        }

        return sums;
    }

    /// <summary>What each flatter law must be divided by.</summary>
    private static double[] LogTotals(double[] law)
    {
        (double threeQuarters, double half, double quarter) = (0, 0, 0);
        foreach (double probability in law)
        {
            double root = Math.Sqrt(probability), fourth = Math.Sqrt(root);
            (threeQuarters, half, quarter) = (threeQuarters + (root * fourth), half + root, quarter + fourth);
        }

        return [Math.Log(threeQuarters), Math.Log(half), Math.Log(quarter), Math.Log(law.Length)];
    }

    /// <summary>For each end, the best start within the window. An end counts only while it adds to the stretch before it.</summary>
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

    /// <summary>Cuts each merged stretch down to its part with the highest ratio, and likewise what is left on either side.</summary>
    private static IEnumerable<Finding> Peaks(List<Finding> stretches, double[][] sums, double threshold)
    {
        var pending = new Stack<(int Start, int End)>(stretches.Select(stretch => (stretch.Start, stretch.End)));
        while (pending.TryPop(out var stretch))
        {
            Finding best = default;
            foreach (double[] sum in sums)
            {
                for (int end = stretch.Start + 1, lowest = stretch.Start; end <= stretch.End; lowest = sum[end] <= sum[lowest] ? end : lowest, end++)
                {
                    best = sum[end] - sum[lowest] > best.Score ? new Finding(lowest, end, sum[end] - sum[lowest]) : best;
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
