using System.Runtime.CompilerServices;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Entropy;

/// <summary>
/// Draws an order, a supported tree within it and a law for each leaf, and finds the likeliest cycle among the steps that
/// the data has.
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

    /// <summary>Minus the log of a drawn law, for the symbols that a row has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawCosts(int number, RandomSource random, Span<double> costs)
    {
        Span<double> shares = stackalloc double[DirichletMixture.Components];
        posterior.Shares(number, shares);
        int component = random.Pick(shares);
        SymbolCount[] row = tree.Rows[number];
        double ofUnseen = posterior.Mixture.Strength(component);
        double total = 0;
        for (int i = 0; i < row.Length; i++)
        {
            double parameter = posterior.Mixture.Parameter(component, row[i].Symbol);
            ofUnseen -= parameter;
            costs[i] = random.Gamma(parameter + row[i].Count);
            total += costs[i];
        }

        total += row.Length < tree.Symbols && ofUnseen > 0 ? random.Gamma(ofUnseen) : 0;
        foreach (ref double cost in costs)
        {
            cost = Math.Log(total / cost);
        }
    }
}
