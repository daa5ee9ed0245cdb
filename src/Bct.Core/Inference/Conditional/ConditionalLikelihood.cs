using System.Runtime.CompilerServices;
using Bct.Leaves;
using MathNet.Numerics;

namespace Bct.Inference;

/// <summary>How well the true law is expected to explain the points of a posterior: in all, and one by one.</summary>
internal sealed class ConditionalLikelihood(ConditionalPosterior posterior)
{
    /// <summary>So many long blocks of points are all but independent, and enough to show their spread.</summary>
    public const int Blocks = 64;

    // A context that the tree reaches less often than this adds nothing that shows.
    private const double Negligible = 1e-7;

    private readonly ConditionalTrie trie = posterior.Trie;

    // For each node that has been asked about, its likeliest choice plus 2.
    private readonly byte[] choices = new byte[posterior.Trie.NodeCount];

    /// <summary>
    /// For each variable, the log likelihood that asking it gains where the points so far have passed.
    /// </summary>
    public double[] Gains { get; } = new double[posterior.Trie.Data.Variables.Length];

    /// <summary>The mean of some values in each block.</summary>
    public static double[] BlockMeans(int count, Func<int, double> value)
    {
        double[] means = new double[Math.Min(Blocks, count)];
        int[] sizes = new int[means.Length];
        for (int i = 0; i < count; i++)
        {
            long block = (long)i * means.Length / count;
            means[block] += (value(i) - means[block]) / ++sizes[block];
        }

        return means;
    }

    /// <summary>
    /// The posterior mean and variance of the data's log likelihood. The mean lies as far below the maximum as the true
    /// law's likelihood is expected to, so it has no bias from the number of leaves.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MeanVariance Total()
    {
        double[] reach = Reach();
        var totals = new MeanVariance[trie.NodeCount];
        for (int node = 0; node < totals.Length; node++)
        {
            if (reach[node] == 0)
            {
                continue;
            }

            totals[node] = OfLeaf(node);
            double mixed = Chance(node, ConditionalPosterior.Stop);
            for (int question = 0; question < QuestionsOf(node); question++)
            {
                double chance = Chance(node, question);
                if (reach[node] * chance > Negligible)
                {
                    MeanVariance below = Sum(node, question, child => child >= 0 ? totals[child] : OfLeaf(child));
                    totals[node] = totals[node].Or(below, chance / (mixed += chance));
                }
            }
        }

        return totals[trie.Root];
    }

    /// <summary>The leaf of a position in the tree that takes each context's likeliest choice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int LeafOf(int position)
    {
        int context = trie.Root;
        while (trie.IsSplit(context) && Choice(context) is var question and not ConditionalPosterior.Stop)
        {
            int stage = trie[context].Stage;
            int answer = trie.Data.Variables[trie.Questions[stage][question].Variable].At(position);
            context = trie.Child(context, stage, question, answer);
        }

        return context;
    }

    /// <summary>The log probability of the symbol at a position, in its leaf.</summary>
    public double LogChance(int leaf, int position) =>
        Math.Log(posterior.Probability(leaf, trie.Data.Target.At(position)));

    private int QuestionsOf(int node) => trie.IsSplit(node) ? trie.Questions[trie[node].Stage].Length : 0;

    private double Chance(int node, int choice) => Math.Exp(posterior.LogChance(node, trie[node].Stage, choice));

    /// <summary>The probability that the tree has each node; 0 if every way to it is negligible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Reach()
    {
        double[] reach = new double[trie.NodeCount];
        reach[trie.Root] = 1;
        for (int node = trie.Root; node >= 0; node--)
        {
            for (int question = 0; reach[node] > 0 && question < QuestionsOf(node); question++)
            {
                double passing = reach[node] * Chance(node, question);
                foreach (ConditionalTrie.Edge edge in passing > Negligible ? trie.Children(node, question) : [])
                {
                    if (edge.Child >= 0)
                    {
                        reach[edge.Child] += passing;
                    }
                }
            }
        }

        return reach;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Choice(int node) => choices[node] > 0 ? choices[node] - 2 : Choose(node);

    private int Choose(int node)
    {
        int best = Enumerable.Range(ConditionalPosterior.Stop, QuestionsOf(node) + 1).MaxBy(one => Chance(node, one));
        if (best != ConditionalPosterior.Stop)
        {
            Gains[trie.Questions[trie[node].Stage][best].Variable] += Sum(node, best, OfLeaf).Mean - OfLeaf(node).Mean;
        }

        choices[node] = (byte)(best + 2);
        return best;
    }

    /// <summary>
    /// The variance is that of half a chi-squared law, with a degree of freedom for each further symbol seen.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MeanVariance OfLeaf(int context)
    {
        double concentration = posterior.Prior.Concentration;
        int total = trie.Total(context);
        double mean = -total * SpecialFunctions.DiGamma(total + (posterior.Symbols * concentration));
        foreach (SymbolCount entry in trie.Row(context))
        {
            mean += entry.Count * SpecialFunctions.DiGamma(entry.Count + concentration);
        }

        return new MeanVariance(mean, (trie.Row(context).Length - 1) / 2.0);
    }

    private MeanVariance Sum(int node, int question, Func<int, MeanVariance> of)
    {
        var sum = default(MeanVariance);
        foreach (ConditionalTrie.Edge edge in trie.Children(node, question))
        {
            sum = sum.Plus(of(edge.Child));
        }

        return sum;
    }
}
