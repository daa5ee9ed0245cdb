using System.Runtime.CompilerServices;
using Bct.Inference;
using Bct.Leaves;
using MathNet.Numerics;

namespace Bct.Entropy;

/// <summary>
/// Draws an order, a supported tree within it and a law for each leaf, and finds the likeliest cycle among the steps
/// that the data has.
/// </summary>
internal sealed class SupportedCycles(Model model, SupportedPosterior posterior, long seed, Work work) : RateSampler
{
    // Of making one step, drawing its probability and searching it.
    private const double StepEffort = 400;

    private readonly SupportedTree tree = posterior.Tree;
    private readonly double[] orders = Array.ConvertAll(posterior.LogOrderLaw(work), Math.Exp);
    private readonly Dictionary<int, double[]> splitsWithin = [];
    private readonly Dictionary<int, int> firstStepOfLeaf = [];

    // Long data draws the same tree again and again.
    private (List<int> Split, ContextAutomaton Automaton)? last;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override DrawnRate Draw(int index)
    {
        var random = new RandomSource(seed, index);
        List<int> split = DrawSplits(random);
        if (last?.Split.SequenceEqual(split) != true)
        {
            last = (split, new ContextAutomaton(model, tree, split, work));
        }

        ContextAutomaton automaton = last.Value.Automaton;
        var graph = new StepGraph(automaton.First, automaton.Next, new double[automaton.Next.Length]);
        firstStepOfLeaf.Clear();
        for (int state = 0; state < graph.StateCount; state++)
        {
            int leaf = automaton.Leaves[state];
            Span<double> costs = graph.Costs.AsSpan(graph.First[state]..graph.First[state + 1]);
            if (firstStepOfLeaf.TryAdd(leaf, graph.First[state]))
            {
                DrawCosts(tree[leaf].Row, random, costs);
            }
            else
            {
                graph.Costs.AsSpan(firstStepOfLeaf[leaf], costs.Length).CopyTo(costs);
            }
        }

        double rate = new LikeliestCycle(graph, work).Steps().Average(step => graph.Costs[step]);
        return new DrawnRate(Math.Max(rate, 0), StepEffort * graph.Next.Length);
    }

    /// <summary>The nodes that split, parents first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> DrawSplits(RandomSource random)
    {
        int order = random.Pick(orders);
        if (!splitsWithin.TryGetValue(order, out double[]? splits))
        {
            splitsWithin[order] = splits = posterior.SplitsWithin(order);
        }

        List<int> split = random.Uniform() < splits[0] ? [0] : [];
        for (int i = 0; i < split.Count; i++)
        {
            for (int child = tree[split[i]].FirstChild; child < tree[split[i]].EndChild; child++)
            {
                if (random.Uniform() < splits[child])
                {
                    split.Add(child);
                }
            }
        }

        return split;
    }

    /// <summary>
    /// Minus the log of a drawn law, for the symbols that a row has. A maximum hangs on single symbols, which a strong
    /// prior would flatten. So the shared centre, which came from this same data, keeps only the weight of its own
    /// prior; and the commonest symbol may stand out from the rest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawCosts(int number, RandomSource random, Span<double> costs)
    {
        DirichletMixture mixture = posterior.Mixture;
        Span<double> shares = stackalloc double[DirichletMixture.Components];
        posterior.Shares(number, shares);
        int component = random.Pick(shares);
        double kept = mixture.HasSharedCentre(component)
            ? Math.Min(1, mixture.CentreStrength / mixture.Strength(component))
            : 1;
        SymbolCount[] row = tree.Rows[number];
        double ofUnseen = kept * mixture.Strength(component);
        double total = 0;
        long points = 0;
        int top = 0;
        for (int i = 0; i < row.Length; i++)
        {
            double parameter = kept * mixture.Parameter(component, row[i].Symbol);
            ofUnseen -= parameter;
            costs[i] = random.Gamma(parameter + row[i].Count);
            total += costs[i];
            points += row[i].Count;
            top = row[i].Count > row[top].Count ? i : top;
        }

        total += row.Length < tree.Symbols && ofUnseen > 0 ? random.Gamma(ofUnseen) : 0;
        long count = row[top].Count;
        if (
            count < points
            && random.Uniform()
                < StandsOut(
                    count,
                    points,
                    kept * mixture.Parameter(component, row[top].Symbol),
                    kept * mixture.Strength(component)
                )
        )
        {
            double others = total - costs[top];
            costs[top] = others * random.Gamma(1 + count) / random.Gamma(1 + points - count);
            total = others + costs[top];
        }

        foreach (ref double cost in costs)
        {
            cost = Math.Log(total / cost);
        }
    }

    /// <summary>
    /// The posterior probability that a symbol's share is uniform a priori, and not what a Dirichlet prior says. That
    /// has the prior odds 1 / m, so that about one symbol of a leaf may.
    /// </summary>
    private double StandsOut(long count, long points, double parameter, double strength)
    {
        double rest = strength - parameter;
        double usual =
            SpecialFunctions.BetaLn(parameter + count, rest + points - count)
            - SpecialFunctions.BetaLn(parameter, rest);
        return 1 / (1 + (tree.Symbols * Math.Exp(usual - SpecialFunctions.BetaLn(1 + count, 1 + points - count))));
    }
}
