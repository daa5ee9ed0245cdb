using System.Runtime.CompilerServices;
using Bct.Leaves;
using MathNet.Numerics;

namespace Bct.Pairs;

/// <summary>The posterior of the target's law under one prior, with the source or without.</summary>
internal sealed class ConditionalFit
{
    private const double Negligible = 1e-7;

    private readonly ConditionalTrie trie;
    private readonly ConditionalWeights weights;
    private readonly double concentration;
    private readonly double priorTotal;
    private readonly Dictionary<int, (double Split, double Turn)> choices = [];

    public ConditionalFit(ConditionalTrie trie, int symbols, ConditionalPrior prior, Work work)
    {
        this.trie = trie;
        concentration = prior.Concentration;
        priorTotal = symbols * concentration;
        weights = new ConditionalWeights(trie, symbols, concentration, prior.Split, work);
        weights.Weigh(0, prior.Turn, withData: true, choices);
    }

    /// <summary>
    /// The posterior mean and variance of the data's log likelihood. The mean lies as far below the maximum as the true
    /// law's likelihood is expected to, so it has no bias from the number of leaves.
    /// </summary>
    public MeanVariance LogLikelihood => OfOwn(0, 1);

    /// <summary>The log probability of each point in the tree that takes each context's likeliest choice.</summary>
    /// <param name="asked">
    /// Gets, for each of the source's variables, the log likelihood that asking it gains in that tree.
    /// </param>
    /// <param name="leaves">Gets the leaf of each point.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] LogChances(Variable target, int[] points, double[] asked, int[] leaves)
    {
        // For each node, once known: 1 to stop, 2 to ask the own past, 3 to ask the source.
        byte[] ways = new byte[trie.Count];
        double[] logs = new double[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            int node = 0;
            int ownLevel = 0;
            int sourceLevel = 0;
            while ((ways[node] = ways[node] > 0 ? ways[node] : Way(node, sourceLevel, asked)) > 1)
            {
                node =
                    ways[node] == 2
                        ? trie.Child(trie[node].ByOwn, trie.Own[ownLevel++], points[i])
                        : trie.Child(trie[node].BySource, trie.Source[sourceLevel++], points[i]);
            }

            leaves[i] = node;
            foreach (SymbolCount entry in trie.Row(node))
            {
                logs[i] =
                    entry.Symbol == target.At(points[i])
                        ? Math.Log((entry.Count + concentration) / (trie[node].Total + priorTotal))
                        : logs[i];
            }
        }

        return logs;
    }

    private byte Way(int node, int sourceLevel, double[] asked)
    {
        (double split, double turn) = sourceLevel == 0 ? choices[node] : (0, weights.SourceSplit(node));
        if (split > 0.5 || turn <= 1 - split - turn)
        {
            return (byte)(split > 0.5 ? 2 : 1);
        }

        ConditionalTrie.Children children = trie[node].BySource;
        asked[sourceLevel] += Sum(children, OfLeaf).Mean - OfLeaf(node).Mean;
        return 3;
    }

    private MeanVariance OfOwn(int node, double reach)
    {
        (double split, double turn) = choices[node];
        MeanVariance mixed = OfLeaf(node);
        if (reach * turn > Negligible)
        {
            MeanVariance turned = Sum(trie[node].BySource, child => OfSource(child, reach * turn));
            mixed = mixed.Or(turned, Math.Min(1, turn / Math.Max(1 - split, turn)));
        }

        return reach * split > Negligible
            ? mixed.Or(Sum(trie[node].ByOwn, child => OfOwn(child, reach * split)), split)
            : mixed;
    }

    private MeanVariance OfSource(int node, double reach)
    {
        double split = weights.SourceSplit(node);
        return reach * split > Negligible
            ? OfLeaf(node).Or(Sum(trie[node].BySource, child => OfSource(child, reach * split)), split)
            : OfLeaf(node);
    }

    /// <summary>
    /// The variance is that of half a chi-squared law, with a degree of freedom for each further symbol seen.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MeanVariance OfLeaf(int node)
    {
        double mean = -trie[node].Total * SpecialFunctions.DiGamma(trie[node].Total + priorTotal);
        foreach (SymbolCount entry in trie.Row(node))
        {
            mean += entry.Count * SpecialFunctions.DiGamma(entry.Count + concentration);
        }

        return new MeanVariance(mean, (trie[node].Kinds - 1) / 2.0);
    }

    private static MeanVariance Sum(ConditionalTrie.Children children, Func<int, MeanVariance> of)
    {
        var sum = default(MeanVariance);
        for (int child = children.First; child < children.End; child++)
        {
            sum = sum.Plus(of(child));
        }

        return sum;
    }
}
