using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Prediction;

/// <summary>
/// Context trees in which each context borrows from its parent. As a leaf, a context discounts its own counts; as a
/// parent, it lends the law of how many of its children have each symbol. The leaves on a path are mixed by their odds
/// of splitting, which start as <see cref="HierarchyTraining"/> leaves them.
/// </summary>
internal sealed class HierarchicalMethod : SymbolMethod
{
    // About what one context costs, in the steps that RequireFeasible counts.
    private const double StepsPerLevel = 20;

    // The bound is summed in another order than a share, so the two may differ by rounding.
    private const double Tie = 1 + 1e-12;

    private readonly HierarchyPrior prior;
    private readonly HierarchyNodes nodes;
    private readonly Level[] path;
    private readonly ContextCounts[] pathCounts;
    private Codes? learnt;
    private int length;

    // The context after the path's last, if it has no points yet; else -1.
    private int fresh;

    // What every symbol gets that has occurred, and what each other one gets.
    private double floor;
    private double floorOfNew;
    private int firstNew;

    public HierarchicalMethod(HierarchyData data, long points, Work work)
        : base(data.Model)
    {
        path = new Level[data.Depth + 1];
        pathCounts = new ContextCounts[path.Length];
        RequireFeasible(PredictionMethod.Hierarchical, data.Model, points * StepsPerPoint);
        nodes = new HierarchyNodes(data);
        prior = new HierarchyTraining(data, nodes, work).Run();
    }

    public override string Description =>
        $"discounts {PlainText.Number(prior.Discount(0), 2)} to {PlainText.Number(prior.Discount(Depth), 2)}, "
        + $"strength {PlainText.Number(prior.Strength(Depth), 3)}, "
        + $"Beta {PlainText.Number(prior.Odds.Split.Against, 2)}";

    /// <summary>What the contexts of the last point learnt knew of it.</summary>
    public ReadOnlySpan<ContextCounts> LastCounts => pathCounts.AsSpan(0, length);

    protected override double StepsPerPoint => StepsPerLevel * Depth;

    private int Depth => path.Length - 1;

    public override void Predict(Codes text, int position, double[] law)
    {
        Follow(text, position);
        for (int symbol = 0; symbol < law.Length; symbol++)
        {
            law[symbol] = nodes.Find(0, symbol) < 0 ? floorOfNew : floor;
        }

        foreach (Level level in path.AsSpan(0, length))
        {
            for (int entry = nodes[level.Node].FirstEntry; entry >= 0; entry = nodes.Entry(entry).Next)
            {
                law[nodes.Entry(entry).Symbol] += level.Share(nodes.Entry(entry));
            }
        }
    }

    /// <summary>The probability of the symbol at a position. Nothing is learnt.</summary>
    public double Probability(Codes text, int position)
    {
        Follow(text, position);
        return (nodes.Find(0, text[position]) < 0 ? floorOfNew : floor) + ShareOf(text[position]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Step(Codes text, int position, out int likeliest)
    {
        learnt = text;
        Follow(text, position);
        likeliest = Likeliest();

        int symbol = text[position];
        bool isNewBelow = true;
        for (int depth = length - 1; depth >= 0; depth--)
        {
            pathCounts[depth] = nodes.CountsOf(path[depth].Node, symbol);
            nodes.Add(path[depth].Node, symbol, 1, isNewBelow ? 1 : 0);
            isNewBelow = pathCounts[depth].Count == 0;
        }

        if (fresh >= 0)
        {
            nodes.Start(fresh, symbol, position);
        }

        return prior.Weigh(LastCounts, nodes.Odds);
    }

    /// <summary>
    /// Finds the contexts of a position that have points, and the weight of each one's counts in the law.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(Codes text, int position)
    {
        double reach = 1;
        length = 0;
        fresh = 0;
        while (fresh >= 0 && nodes[fresh].Total > 0)
        {
            ref HierarchyNode node = ref nodes[fresh];
            bool ends = node.Place.IsEnd || length == position;
            ContextOdds odds = nodes.Odds[fresh];
            double stop = ends ? 1 : odds.Split.Against;
            ref Level level = ref path[length];
            level.Node = fresh;
            level.Discount = prior.Discount(length);
            level.OfParent = reach * stop * odds.Own.Against;
            level.OfCount = reach * stop * odds.Own.For(odds.Own.Against) / (node.Total + prior.Strength(length));
            reach *= ends ? 0 : odds.Split.For(stop);
            length++;
            fresh = ends ? -1 : nodes.Child(fresh, text[position - length], learnt);
        }

        // A context with no points predicts what its parent lends.
        for (int depth = length - 1; depth >= 0; depth--)
        {
            ref Level level = ref path[depth];
            ref HierarchyNode node = ref nodes[level.Node];
            double lent = reach / (prior.Lent(node.Total, node.SpreadTotal) + prior.Strength(depth));
            level.OfCount += lent * prior.LentRepeats;
            level.OfSpread = lent * (1 - prior.LentRepeats);
            reach =
                level.OfParent
                + ((prior.Strength(depth) + (level.Discount * node.Kinds)) * (level.OfCount + level.OfSpread));
        }

        floor = reach * prior.Base(nodes[0].Kinds, isNew: false);
        floorOfNew = reach * prior.Base(nodes[0].Kinds, isNew: true);
    }

    /// <summary>
    /// The likeliest symbol, found from the longest context up. A symbol that a context lacks has only what the shorter
    /// ones give it, so the search ends once the best so far beats the most that they give to any.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Likeliest()
    {
        double most = 0;
        foreach (ref Level level in path.AsSpan(0, length))
        {
            ref HierarchyNode node = ref nodes[level.Node];
            level.MostAbove = most;
            most += level.Share(nodes.Entry(node.Commonest).Count, nodes.Entry(node.Widest).Spread);
        }

        (int Symbol, double Share) best = (0, 0);
        for (int depth = length - 1; depth >= 0 && best.Share * Tie < most; most = path[depth--].MostAbove)
        {
            ref Level level = ref path[depth];
            Consider(nodes.Entry(nodes[level.Node].Commonest).Symbol, ref best);
            for (
                int entry = nodes[level.Node].FirstEntry;
                entry >= 0 && best.Share * Tie < most;
                entry = nodes.Entry(entry).Next
            )
            {
                if (level.Share(nodes.Entry(entry)) + level.MostAbove > best.Share)
                {
                    Consider(nodes.Entry(entry).Symbol, ref best);
                }
            }
        }

        while (firstNew < Symbols && nodes.Find(0, firstNew) >= 0)
        {
            firstNew++;
        }

        return firstNew < Symbols && floorOfNew > floor + best.Share ? firstNew : best.Symbol;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Consider(int symbol, ref (int Symbol, double Share) best)
    {
        if (symbol == best.Symbol && best.Share > 0)
        {
            return;
        }

        double share = ShareOf(symbol);
        best = share > best.Share ? (symbol, share) : best;
    }

    /// <summary>What the contexts of the path give a symbol beyond the floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ShareOf(int symbol)
    {
        double share = 0;
        for (int depth = 0; depth < length && nodes.Find(path[depth].Node, symbol) is >= 0 and int entry; depth++)
        {
            share += path[depth].Share(nodes.Entry(entry));
        }

        return share;
    }

    /// <summary>One context of the path at hand.</summary>
    private struct Level
    {
        public int Node;
        public double Discount;

        /// <summary>The weights in the whole law of one of its counts, and of one child that has a symbol.</summary>
        public double OfCount;
        public double OfSpread;

        /// <summary>The weight of its being a leaf with no law of its own.</summary>
        public double OfParent;

        /// <summary>The most that the shorter contexts together give one symbol.</summary>
        public double MostAbove;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Share(in HierarchyEntry entry) => Share(entry.Count, entry.Spread);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Share(long count, long spread) =>
            (OfCount * (count - Discount)) + (OfSpread * (spread - Discount));
    }
}
