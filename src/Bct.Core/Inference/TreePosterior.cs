using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// The posterior over all trees, by context-tree weighting. It sees the trie's shape and an evidence per node, so it
/// serves every leaf model. The posterior is a branching process: each context stops or splits at its own odds.
/// </summary>
internal sealed class TreePosterior : INodeScores
{
    // In a trie this large, fresh memory costs more than scoring a node again.
    private const int ManyNodes = 1 << 15;

    // Smaller tasks would spread better over the cores, and spend more on starting.
    private const int NodesPerTask = 1 << 13;

    // The children of a large alphabet would overflow the stack.
    private const int MostOnStack = 64;

    private readonly bool keepsAll;

    // Pe of the first nodes or of all, and Pw at the top of each inner node's edge.
    private double[] logEvidence;
    private double[] logWeighted;

    // Each node's ratio, where the children may be too many to add up at every question.
    private double[]? logRatios;
    private Maximiser? maximiser;

    public TreePosterior(ContextTrie trie, LeafModel leaves, TreePrior prior, Work work)
    {
        Trie = trie;
        Leaves = leaves;
        Prior = prior;
        keepsAll = trie.NodeCount < ManyNodes || !leaves.ScoresQuickly;
        int kept = keepsAll ? trie.NodeCount : trie.Complete?.LevelStart(trie.MaxDepth - 1) ?? 0;
        logEvidence = LargeArrays.Of<double>(kept);
        logWeighted = LargeArrays.Of<double>(trie.InnerBound);
        logRatios = leaves.ScoresQuickly ? null : LargeArrays.Of<double>(trie.InnerBound);
        Cores.ForRanges(0, kept, NodesPerTask, (from, to) =>
        {
            work.Report("Scoring contexts", from, kept);
            Score(from, to);
        });
        trie.Sweep(new Weighting(this), work, "Weighting", innerOnly: true);
    }

    public ContextTrie Trie { get; }

    public LeafModel Leaves { get; }

    public TreePrior Prior { get; }

    /// <summary>Counts the updates.</summary>
    public long Version { get; private set; }

    public double LogEvidence => Weighted(Trie.Root);

    public long Observations => Leaves.Observations(Trie.Root);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Own(int node) =>
        (uint)node < (uint)logEvidence.Length ? logEvidence[node] : Leaves.LogEvidence(node, 1);

    /// <summary>
    /// The weighted evidence of a node's children, which sums over all their subtrees and so bounds the best.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Below(int node)
    {
        if (!keepsAll && Trie.Complete is not null && node >= logEvidence.Length)
        {
            return Leaves.LogEvidence((node * Trie.Symbols) + 1, Trie.Symbols);
        }

        double sum = 0;
        foreach (int child in Trie.Children(node))
        {
            sum += Weighted(child);
        }

        return sum;
    }

    /// <summary>The log of the factor by which a node's children, weighted, beat its own evidence.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogRatio(int node) => Trie.IsLeaf(node) ? 0 : logRatios?[node] ?? Below(node) - Own(node);

    /// <summary>The same for any context, seen or not.</summary>
    public double LogRatio(Place place) =>
        place.Node < 0 ? 0 : Prior.LogGain(Trie.Depth(place.Node) - place.Depth, LogRatio(place.Node));

    /// <summary>The posterior log odds that a context in the tree is split rather than a leaf.</summary>
    public double LogSplitOdds(Place place) =>
        place.IsEnd ? double.NegativeInfinity : Prior.LogSplit - Prior.LogStop + LogRatio(place);

    /// <summary>
    /// The leaves that may govern what follows the context of a position, each with its posterior probability
    /// (Papageorgiou and Kontoyiannis, 2023, proposition 4.1). Node -1 stands for all unseen contexts. If the known
    /// past runs out above the model's depth, the longest known context takes the weight of all below it.
    /// </summary>
    /// <returns>That weight: the probability that the unknown older past matters.</returns>
    public double Governing(Codes text, int position, int known, List<(int Node, double Weight)> leaves)
    {
        leaves.Clear();
        double reach = 1;
        for (Place top = Trie.RootPlace; ; )
        {
            int depth = top.Node < 0 ? top.Depth : Trie.AgreesTo(top.Node, top.Depth, text, position, known);
            bool ends = top.Node < 0 || depth == Trie.MaxDepth || Trie.HasMarkerAt(top.Node, depth);
            Place bottom = top with { Depth = depth };
            double odds = ends ? double.NegativeInfinity : Prior.LogPassOdds(depth - top.Depth + 1, LogRatio(bottom));
            double passing = reach / (1 + Math.Exp(-odds));
            if (ends || depth == known)
            {
                leaves.Add((top.Node, reach));
                return passing;
            }

            leaves.Add((top.Node, reach / (1 + Math.Exp(odds))));
            (reach, top) = (passing, Trie.Child(bottom, text[position - depth - 1]));
        }
    }

    /// <summary>A past, made long enough with older symbols drawn as they preceded it in the data.</summary>
    public Codes Completed(Codes past, int length, RandomSource random)
    {
        if (Trie.Padded || past.Length >= length)
        {
            return past.Share();
        }

        var context = new Stack<int>();
        var seen = new List<(int Symbol, int Node)>();
        for (Place place = Trie.RootPlace; context.Count < length; place = Trie.Child(place, context.Peek()))
        {
            Trie.SeenChildren(place, seen);
            bool known = context.Count < past.Length;
            context.Push(known ? past[past.Length - context.Count - 1] : Older(seen, random));
        }

        return Codes.Of(context);
    }

    /// <summary>Weighs nodes again after their points changed. Children must come before their parents.</summary>
    public void Refresh(ReadOnlySpan<int> nodes)
    {
        Version++;
        Arrays.Reserve(ref logEvidence, keepsAll ? Trie.NodeCount : 0);
        Arrays.Reserve(ref logWeighted, Trie.InnerBound);
        if (logRatios is not null)
        {
            Arrays.Reserve(ref logRatios, Trie.InnerBound);
        }

        var weighting = new Weighting(this);
        foreach (int node in nodes)
        {
            Score(node, Math.Min(node + 1, logEvidence.Length));
            Trie.VisitInner(weighting, node);
        }

        maximiser?.Forget(nodes);
    }

    /// <summary>The items of a lazy listing, which fails if the model is updated while it runs.</summary>
    public IEnumerable<T> Unchanged<T>(IEnumerable<T> items)
    {
        long version = Version;
        foreach (T item in items)
        {
            yield return item;
            if (Version != version)
            {
                throw new BctException(
                    "ModelChanged",
                    ErrorKind.InvalidOperation,
                    "The model was updated while its results were still being listed. Collect them in a variable first."
                );
            }
        }
    }

    /// <summary>The best subtrees, found when first asked for. Readers on several threads may each find them.</summary>
    public Maximiser Maximiser(Work work)
    {
        Maximiser found = maximiser ??= new Maximiser(
            Trie,
            new TreeCosts(Prior.LogStop, Prior.LogSplit, Trie.Symbols),
            this
        );
        found.BestScore(work);
        return found;
    }

    /// <summary>The symbol of one of some children, drawn by their counts; any symbol if they have none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Older(List<(int Symbol, int Node)> children, RandomSource random)
    {
        Span<double> shares =
            children.Count <= MostOnStack ? stackalloc double[children.Count] : new double[children.Count];
        double total = 0;
        for (int i = 0; i < shares.Length; i++)
        {
            shares[i] = Leaves.Observations(children[i].Node);
            total += shares[i];
        }

        foreach (ref double share in shares)
        {
            share /= total;
        }

        return total == 0 ? random.Below(Trie.Symbols) : children[random.Pick(shares)].Symbol;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Score(int from, int to)
    {
        for (int node = from; node < to; node++)
        {
            logEvidence[node] = Leaves.LogEvidence(node, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weighted(int node) => (uint)node < (uint)logWeighted.Length ? logWeighted[node] : Own(node);

    private readonly struct Weighting(TreePosterior posterior) : INodeVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int node, int top, int depth)
        {
            double own = posterior.Own(node);
            double ratio = posterior.Trie.IsLeaf(node) ? 0 : posterior.Below(node) - own;
            posterior.logWeighted[node] = own + posterior.Prior.LogGain(depth - top + 1, ratio);
            if (posterior.logRatios is { } ratios)
            {
                ratios[node] = ratio;
            }
        }
    }
}
