using System.Runtime.CompilerServices;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// Finds the tree with the highest sum of leaf scores and shape costs. With evidences and the prior it is the MAP tree,
/// for any β; with other scores, the BIC or KT tree.
/// </summary>
internal sealed class Maximiser
{
    private readonly ContextTrie trie;
    private readonly TreeCosts costs;
    private double[] scores;

    // The best score of the subtree at the top of each node's edge.
    private double[] best;

    public Maximiser(ContextTrie trie, TreeCosts costs, double[] scores, Work work)
    {
        (this.trie, this.costs, this.scores) = (trie, costs, scores);
        best = GC.AllocateUninitializedArray<double>(trie.InnerBound);
        trie.Sweep(new Maximising(this), work, "Finding the best tree", innerOnly: true);
    }

    public double BestScore => Best(trie.Root);

    /// <summary>
    /// By how much splitting a context beats stopping there, each followed by the best choices below. A gap within
    /// rounding is 0, and a tie goes to the smaller tree.
    /// </summary>
    public double Advantage(Place place)
    {
        if (place.Node < 0)
        {
            return costs.LogSplit + (trie.Symbols * costs.Unseen(trie.MaxDepth - place.Depth - 1)) - costs.LogStop;
        }

        int node = place.Node, depth = trie.Depth(node);
        double stop = costs.LogStop + scores[node];
        double split = place.Depth == depth ? SplitAtBottom(node, depth) : Descent(node, place.Depth, place.Depth + 1) + BestFrom(node, place.Depth + 1, depth);
        return Math.Abs(split - stop) <= 1e-14 * (10 + Math.Abs(stop)) ? 0 : split - stop;
    }

    /// <summary>Maximises nodes again after their scores changed. Children must come before their parents.</summary>
    public void Refresh(ReadOnlySpan<int> nodes, double[] newScores)
    {
        scores = newScores;
        Arrays.Reserve(ref best, trie.InnerBound);
        foreach (int node in nodes)
        {
            trie.VisitInner(new Maximising(this), node);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Best(int node) => (uint)node < (uint)best.Length ? best[node] : scores[node];

    /// <summary>All contexts on an edge have one score, so the best either stops at once or goes to the bottom.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double BestFrom(int node, int top, int depth)
    {
        double score = scores[node], stop = costs.LogStop + score;
        double bottom = depth == trie.MaxDepth || trie.HasMarkerAt(node, depth) ? score : double.MaxNumber(stop, SplitAtBottom(node, depth));
        return top == depth ? bottom : double.MaxNumber(stop, Descent(node, top, depth) + bottom);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SplitAtBottom(int node, int depth)
    {
        double sum = costs.LogSplit;
        int unseen = trie.Symbols;
        foreach (int child in trie.Children(node))
        {
            sum += Best(child);
            unseen -= trie.HasMarkerAt(child, depth + 1) ? 0 : 1;
        }

        return sum + (unseen * costs.Unseen(trie.MaxDepth - depth - 1));
    }

    /// <summary>The cost of splitting along a node's edge from one depth down to another, unseen siblings included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Descent(int node, int from, int to) =>
        ((to - from) * costs.LogSplit)
        + ((trie.Symbols - 1) * costs.UnseenSum(trie.MaxDepth - to, trie.MaxDepth - from))
        + (trie.HasMarkerAt(node, to) ? costs.Unseen(trie.MaxDepth - to) : 0);

    private readonly struct Maximising(Maximiser maximiser) : INodeVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int node, int top, int depth) => maximiser.best[node] = maximiser.BestFrom(node, top, depth);
    }
}
