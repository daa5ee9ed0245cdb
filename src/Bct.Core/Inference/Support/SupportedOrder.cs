using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bct.Inference;

/// <summary>
/// The order under a tuned prior: the deepest split that tells the data's points apart. Each lag at which supported
/// contexts part is a candidate, and weighs the evidence of the trees that ask no further back. A split between laws
/// that are alike costs the evidence next to nothing, so each candidate has 1 / √n of the prior of the one before,
/// which is Schwarz's price of one parameter.
/// </summary>
internal static class SupportedOrder
{
    /// <summary>The log probability of each order from 0 to the depth.</summary>
    public static double[] LogLaw(SupportedPosterior posterior, Work work)
    {
        double price = Math.Log(Math.Max(posterior.Tree[0].Points, 1)) / 2;
        double[] logs = new double[posterior.Tree.Depth + 1];
        Array.Fill(logs, double.NegativeInfinity, 1, logs.Length - 1);
        double log = 0;
        foreach ((int lag, double gain) in Gains(posterior, work))
        {
            log += gain - price;
            logs[lag] = log;
        }

        double all = LogMath.Sum(logs);
        return Array.ConvertAll(logs, one => one - all);
    }

    public static OrderProbability[] Rows(string name, double[] logLaw)
    {
        var rows = new OrderProbability[logLaw.Length];
        double within = double.NegativeInfinity;
        for (int order = 0; order < rows.Length; order++)
        {
            within = LogMath.Add(within, logLaw[order]);
            rows[order] = new OrderProbability(name, order, Math.Min(logLaw[order], 0), Math.Min(within, 0));
        }

        return rows;
    }

    /// <summary>What the root's log evidence gains as each further lag is allowed, from the leaves up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Gain> Gains(SupportedPosterior posterior, Work work)
    {
        SupportedTree tree = posterior.Tree;
        double logStop = Math.Log(posterior.Beta);
        double logSplit = LogMath.Log1P(-posterior.Beta);
        var gains = new List<Gain>?[tree.Count];
        for (int number = tree.Count - 1; number >= 0; number--)
        {
            ref readonly SupportedTree.Node node = ref tree[number];
            if (node.Lag == 0)
            {
                continue;
            }

            work.Cancellation.ThrowIfCancellationRequested();
            List<Gain> own = [new(node.Lag, 0)];
            double split = logSplit - posterior.Own(number);
            for (int child = node.FirstChild; child < node.EndChild; child++)
            {
                split += posterior.Own(child);
                own = gains[child] is { } below ? Sum(own, below) : own;
                gains[child] = null;
            }

            double before = 0;
            foreach (ref Gain gain in CollectionsMarshal.AsSpan(own))
            {
                split += gain.Log;
                double weighted = LogMath.Add(logStop, split);
                gain = gain with { Log = weighted - before };
                before = weighted;
            }

            gains[number] = own;
        }

        return gains[0] ?? [];
    }

    /// <summary>Merges two lists that are sorted by lag.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Gain> Sum(List<Gain> first, List<Gain> second)
    {
        var sum = new List<Gain>(Math.Max(first.Count, second.Count) + 1);
        for (int i = 0, j = 0; i < first.Count || j < second.Count; )
        {
            int lag = Math.Min(
                i < first.Count ? first[i].Lag : int.MaxValue,
                j < second.Count ? second[j].Lag : int.MaxValue
            );
            double log = i < first.Count && first[i].Lag == lag ? first[i++].Log : 0;
            log += j < second.Count && second[j].Lag == lag ? second[j++].Log : 0;
            sum.Add(new Gain(lag, log));
        }

        return sum;
    }

    private readonly record struct Gain(int Lag, double Log);
}
