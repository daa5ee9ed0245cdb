using System.Collections;
using System.Runtime.CompilerServices;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>What a <see cref="Maximiser"/> adds up.</summary>
internal interface INodeScores
{
    /// <summary>The score of a node's points as one leaf.</summary>
    double Own(int node);

    /// <summary>
    /// No less than the sum, over the children of an inner node, of the best that each one's subtree can score.
    /// </summary>
    double Below(int node);
}

/// <summary>
/// Finds the tree with the highest sum of leaf scores and shape costs. With evidences and the prior it is the MAP tree,
/// for any β; with other scores, the BIC or KT tree. It works from the root down, and never looks into a subtree
/// whose bound cannot beat stopping.
/// </summary>
internal sealed class Maximiser(ContextTrie trie, TreeCosts costs, INodeScores scores)
{
    // Rounding is about this share of a score, and a score near 0 is still a difference of terms of some size.
    private const double RelativeTie = 1e-14;
    private const int LeastTieScale = 10;

    private readonly object gate = new();

    // Nodes to solve; the complement of one whose children are being solved.
    private readonly Stack<int> pending = new();
    private readonly BitArray solved = new(trie.InnerBound);

    // The best score of the subtree at the top of each solved node's edge.
    private double[] best = GC.AllocateUninitializedArray<double>(trie.InnerBound);

    public double BestScore(Work work)
    {
        lock (gate)
        {
            return Best(trie.Root, work);
        }
    }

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

        lock (gate)
        {
            return Advantage(place, BestBelow(place.Node));
        }
    }

    /// <summary>
    /// Whether the best tree splits a context. It is quicker than <see cref="Advantage(Place)"/> where it does not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Splits(Place place) =>
        (place.Node < 0 || Advantage(place, Bound(place.Node)) > 0) && Advantage(place) > 0;

    /// <summary>Forgets what was found for nodes whose scores changed. Their ancestors must be among them.</summary>
    public void Forget(ReadOnlySpan<int> nodes)
    {
        Arrays.Reserve(ref best, trie.InnerBound);
        solved.Length = best.Length;
        foreach (int node in nodes)
        {
            if (node < trie.InnerBound)
            {
                solved[node] = false;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Advantage(Place place, double below)
    {
        int node = place.Node;
        double own = scores.Own(node);
        double stop = costs.LogStop + own;
        double split =
            place.Depth == trie.Depth(node)
                ? SplitAtBottom(node, place.Depth, below)
                : Descent(node, place.Depth, place.Depth + 1) + BestFrom(node, place.Depth + 1, own, below);
        return Math.Abs(split - stop) <= RelativeTie * (LeastTieScale + Math.Abs(stop)) ? 0 : split - stop;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Bound(int node) => trie.IsLeaf(node) ? 0 : scores.Below(node);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double BestBelow(int node)
    {
        double sum = 0;
        foreach (int child in trie.Children(node))
        {
            sum += Best(child, Work.None);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Best(int node, Work work)
    {
        if (node >= trie.InnerBound)
        {
            return scores.Own(node);
        }

        if (!solved[node])
        {
            Solve(node, work);
        }

        return best[node];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(int root, Work work)
    {
        pending.Clear();
        pending.Push(root);
        for (long done = 1; pending.TryPop(out int entry); done++)
        {
            if (done % StepsPerReport.Quick == 0)
            {
                work.Report("Finding the best tree", done, 2L * trie.NodeCount);
            }

            int node = entry < 0 ? ~entry : entry;
            double own = scores.Own(node);
            best[node] = BestFrom(node, trie.Top(node), own, entry < 0 ? BestBelow(node) : Bound(node));
            if (entry < 0 || trie.IsLeaf(node) || !(best[node] > costs.LogStop + own))
            {
                solved[node] = true;
                continue;
            }

            pending.Push(~node);
            foreach (int child in trie.Children(node))
            {
                if (child < trie.InnerBound && !solved[child])
                {
                    pending.Push(child);
                }
            }
        }
    }

    /// <summary>
    /// All contexts on an edge have one score, so the best either stops at once or goes to the bottom.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double BestFrom(int node, int top, double own, double below)
    {
        int depth = trie.Depth(node);
        double stop = costs.LogStop + own;
        bool ends = depth == trie.MaxDepth || trie.HasMarkerAt(node, depth);
        double bottom = ends ? own : double.MaxNumber(stop, SplitAtBottom(node, depth, below));
        return top == depth ? bottom : double.MaxNumber(stop, Descent(node, top, depth) + bottom);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SplitAtBottom(int node, int depth, double below)
    {
        int unseen = trie.Symbols;
        foreach (int child in trie.Children(node))
        {
            unseen -= trie.HasMarkerAt(child, depth + 1) ? 0 : 1;
        }

        return costs.LogSplit + below + (unseen * costs.Unseen(trie.MaxDepth - depth - 1));
    }

    /// <summary>
    /// The cost of splitting along a node's edge from one depth down to another, unseen siblings included.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Descent(int node, int from, int to) =>
        ((to - from) * costs.LogSplit)
        + ((trie.Symbols - 1) * costs.UnseenSum(trie.MaxDepth - to, trie.MaxDepth - from))
        + (trie.HasMarkerAt(node, to) ? costs.Unseen(trie.MaxDepth - to) : 0);
}
