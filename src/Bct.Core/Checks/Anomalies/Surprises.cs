using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// Sets a baseline's law p of each symbol against flatter laws: p^(3/4), p^(1/2), p^(1/4) and the uniform one. A
/// position that is no point adds nothing.
/// </summary>
internal sealed class Surprises(TrieInput points, Model model, Work line)
{
    private const int Laws = 4;

    private readonly double[][] ratios = LogRatios(points, model, line);

    /// <summary>For each flatter law, the sum of its log likelihood ratios before each position.</summary>
    public double[][] Ratios => ratios;

    /// <summary>
    /// Minus the log probability of each item of the sequence that has these runs; NaN for one that is no point.
    /// </summary>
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

    /// <summary>Each distinct context is predicted once.</summary>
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
        var totals = new FlatTotals(input.Symbols);
        Cores.ForRanges(0, positions.Length, 1 << 12, (from, to) =>
        {
            work.Report(RatioScan.Activity, from, positions.Length);
            var law = new CountMixture(baseline.Leaves.Counts);
            double[] logTotals = [];
            for (int i = from; i < to; i++)
            {
                if (i == from || leaves[i] != leaves[i - 1])
                {
                    work.Cancellation.ThrowIfCancellationRequested();
                    baseline.Predict(input.Text, positions[i], trie.Depth((int)leaves[i]), law);
                    logTotals = totals.Logs(law);
                }

                double surprise = -Math.Log(law.Probability(input.Text[positions[i]]));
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
}
