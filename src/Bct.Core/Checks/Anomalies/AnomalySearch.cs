using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// Sets the baseline's law p of each symbol against flatter laws, p^(3/4), p^(1/2), p^(1/4) and the uniform one. From any
/// start the likelihood ratio is a martingale under the baseline, so by Ville's inequality and a union bound over the n
/// starts and four laws, it passes 4 n / α anywhere with probability at most α. The baseline learns nothing on the way.
/// </summary>
public static class AnomalySearch
{
    internal const int DefaultWindow = 100;

    private const int Laws = 4;
    private const string Activity = "Looking for anomalies";

    /// <summary>The surprising stretches of up to <paramref name="window"/> symbols, merged where they touch, most surprising first.</summary>
    public static IReadOnlyList<Anomaly> Find(Sequence sequence, Model baseline, int window = DefaultWindow, double alpha = CheckOptions.DefaultAlpha, Work? work = null)
    {
        work ??= Work.None;
        ArgumentOutOfRangeException.ThrowIfLessThan(window, 1);
        Limits.RequireMemory(80 * sequence.SymbolCount, $"Scoring {sequence.SymbolCount:N0} symbols", "Split the data into parts.");
        var known = new KnownSymbols(baseline.Comparable(sequence), baseline.Alphabet);
        var input = TrieInput.Of(known.Sequence, baseline.Depth, padded: true);
        double threshold = Math.Log(Laws * sequence.SymbolCount / CheckOptions.CheckedAlpha(alpha));
        double[][] sums = LogRatios(input, baseline, work);

        List<(long Start, long End, double Score)> found = [.. known.Strangers.Select(stranger => (stranger.Index, stranger.Index + 1, double.PositiveInfinity))];
        foreach ((Stretch run, Run source) in input.Scored.Zip(known.Sequence.Runs))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            var flagged = Merged(sums.SelectMany(sum => Flagged(sum, run, window, threshold)), touching: true);
            found.AddRange(Peaks(flagged, sums, threshold).Select(one => (one.Start - run.Start + source.Origin, one.End - run.Start + source.Origin, one.Score)));
        }

        // Stretches of different runs are joined only through a symbol that the baseline lacks.
        long length = sequence.SymbolCount + sequence.MissingCount;
        return [.. Merged(found, touching: false).OrderByDescending(one => one.Score).Select((one, i) =>
            new Anomaly(sequence.Name, i + 1, one.Start, one.End - 1, one.Score, Symbols(sequence, one.Start, one.End), length))];
    }

    /// <summary>For each flatter law, the sum of its log likelihood ratios before each position. Each distinct context is predicted once.</summary>
    private static double[][] LogRatios(TrieInput input, Model baseline, Work work)
    {
        double[][] sums = [.. Enumerable.Range(0, Laws).Select(_ => new double[input.Text.Length + 1])];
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
                    int leaf = (int)leaves[i], depth = trie.Depth(leaf);
                    baseline.Predict(input.Text, positions[i], !baseline.PadStart && trie.HasMarkerAt(leaf, depth) ? depth - 1 : depth, law);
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
    private static IEnumerable<(long Start, long End, double Score)> Flagged(double[] sum, Stretch run, int window, double threshold)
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
                yield return (starts[first], last = end, sum[end] - sum[starts[first]]);
            }
        }
    }

    /// <summary>Cuts each merged stretch down to its part with the highest ratio, and likewise what is left on either side.</summary>
    private static IEnumerable<(long Start, long End, double Score)> Peaks(List<(long Start, long End, double Score)> stretches, double[][] sums, double threshold)
    {
        var pending = new Stack<(long Start, long End)>(stretches.Select(stretch => (stretch.Start, stretch.End)));
        while (pending.TryPop(out var stretch))
        {
            (long Start, long End, double Score) best = default;
            foreach (double[] sum in sums)
            {
                for (long end = stretch.Start + 1, lowest = stretch.Start; end <= stretch.End; lowest = sum[end] <= sum[lowest] ? end : lowest, end++)
                {
                    best = sum[end] - sum[lowest] > best.Score ? (lowest, end, sum[end] - sum[lowest]) : best;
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

    /// <param name="touching">Whether finite stretches that only touch are joined too.</param>
    private static List<(long Start, long End, double Score)> Merged(IEnumerable<(long Start, long End, double Score)> stretches, bool touching)
    {
        var merged = new List<(long Start, long End, double Score)>();
        foreach (var next in stretches.OrderBy(stretch => stretch.Start))
        {
            if (merged is [.., var last] && (next.Start < last.End || (next.Start == last.End && (touching || double.IsInfinity(last.Score + next.Score)))))
            {
                merged[^1] = (last.Start, Math.Max(last.End, next.End), Math.Max(last.Score, next.Score));
            }
            else
            {
                merged.Add(next);
            }
        }

        return merged;
    }

    private static object[] Symbols(Sequence sequence, long start, long end)
    {
        Run run = sequence.Runs[Array.BinarySearch(sequence.Runs, new Run(0, 0, start), Comparer<Run>.Create((a, b) => a.Origin.CompareTo(b.Origin))) is var at && at < 0 ? ~at - 1 : at];
        return [.. Enumerable.Range(run.Start + (int)(start - run.Origin), (int)(end - start)).Select(position => sequence.Alphabet[sequence.Codes[position]])];
    }
}
