using System.Runtime.CompilerServices;

namespace Bct.Tries;

/// <summary>One step of a bottom-up recursion. It may run on several threads, on different nodes.</summary>
internal interface INodeVisitor
{
    void Visit(int node, int top, int depth);
}

internal sealed partial class ContextTrie
{
    private const int SweepPiece = 1 << 14;

    /// <summary>Visits every node after its children, on every core where the trie is large. With
    /// <paramref name="innerOnly"/> it stops at <see cref="InnerBound"/>.</summary>
    public void Sweep<TVisitor>(TVisitor visitor, Work work, string activity, bool innerOnly = false)
        where TVisitor : struct, INodeVisitor
    {
        if (Complete is not null)
        {
            for (int depth = MaxDepth - (innerOnly ? 1 : 0); depth >= 0; depth--)
            {
                int level = depth;
                Cores.ForRanges(Complete.LevelStart(level), Complete.LevelStart(level + 1), SweepPiece, (from, to) =>
                {
                    work.Report(
                        activity,
                        NodeCount - Complete.LevelStart(level + 1) + from - Complete.LevelStart(level),
                        NodeCount
                    );
                    VisitLevel(visitor, from, to, level);
                });
            }
        }
        else if (Root == NodeCount - 1)
        {
            SweepInOrder(visitor, work, activity);
        }
        else
        {
            List<int> order = NodesParentsFirst();
            for (int i = order.Count - 1; i >= 0; i--)
            {
                if (i % SweepPiece == 0)
                {
                    work.Report(activity, order.Count - i, order.Count);
                }

                VisitInner(visitor, order[i]);
            }
        }
    }

    /// <summary>Visits one node, if it is below <see cref="InnerBound"/>.</summary>
    public void VisitInner<TVisitor>(TVisitor visitor, int node)
        where TVisitor : struct, INodeVisitor
    {
        if (node < InnerBound)
        {
            visitor.Visit(node, Top(node), Depth(node));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void VisitLevel<TVisitor>(TVisitor visitor, int from, int to, int depth)
        where TVisitor : struct, INodeVisitor
    {
        for (int node = from; node < to; node++)
        {
            visitor.Visit(node, depth, depth);
        }
    }

    /// <summary>
    /// A trie fresh from a bulk build is numbered children first, so a subtree is a range of numbers. Each piece of
    /// the numbers visits the subtrees that lie wholly in it, and leaves the few nodes that reach further back.
    /// </summary>
    private void SweepInOrder<TVisitor>(TVisitor visitor, Work work, string activity)
        where TVisitor : struct, INodeVisitor
    {
        var left = new List<int>[((NodeCount - 1) / SweepPiece) + 1];
        Cores.ForRanges(0, NodeCount, SweepPiece, (from, to) =>
        {
            work.Report(activity, from, NodeCount);
            left[from / SweepPiece] = VisitSubtrees(visitor, from, to);
        });
        foreach (List<int> piece in left)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            foreach (int node in piece)
            {
                VisitInner(visitor, node);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> VisitSubtrees<TVisitor>(TVisitor visitor, int from, int to)
        where TVisitor : struct, INodeVisitor
    {
        var left = new List<int>();
        int lastLeft = from - 1;
        for (int node = from; node < to; node++)
        {
            // A subtree starts where its first child's does, and whatever lies in it before a left node is left too.
            ref TrieNode at = ref nodes[node];
            if (at.FirstChild >= 0 && at.FirstChild <= lastLeft)
            {
                lastLeft = node;
                left.Add(node);
            }
            else
            {
                visitor.Visit(node, at.Top, at.Depth);
            }
        }

        return left;
    }

    private List<int> NodesParentsFirst()
    {
        var order = new List<int>(NodeCount) { Root };
        for (int i = 0; i < order.Count; i++)
        {
            foreach (int child in Children(order[i]))
            {
                order.Add(child);
            }
        }

        return order;
    }
}
