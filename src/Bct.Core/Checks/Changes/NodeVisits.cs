using System.Runtime.CompilerServices;
using Bct.Inference;
using Bct.Prediction;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>For each context that occurs more than once, children first, its points in time order.</summary>
internal sealed class NodeVisits
{
    // At 12 bytes each, about 400 MB. Past that, the slower passes that need no lists are used.
    private const int MostVisits = 1 << 25;

    private NodeVisits(Node[] nodes, Visit[] visits, int[] slotOf)
    {
        Nodes = nodes;
        Visits = visits;
        SlotOf = slotOf;
    }

    public Node[] Nodes { get; }

    public Visit[] Visits { get; }

    /// <summary>Each point's rank in the order of contexts, in which a subtree's points lie together.</summary>
    public int[] SlotOf { get; }

    /// <summary>Null if there would be too many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NodeVisits? Of(TrieInput input, int[] positions, TreePrior prior, Work work)
    {
        (ContextTrie trie, int[] leafAt) = TrieBuilder.Build(input, work);
        (int[] order, int[] parents) = ChildrenFirst(trie);
        int[] totals = new int[trie.NodeCount];
        foreach (int position in positions)
        {
            totals[leafAt[position]]++;
        }

        var nodes = new List<Node>();
        int[] nextVisit = new int[trie.NodeCount];
        int[] nextSlot = new int[trie.NodeCount];
        int visitCount = 0;
        int slotCount = 0;
        foreach (int node in order)
        {
            if (parents[node] >= 0)
            {
                totals[parents[node]] += totals[node];
            }

            bool leaf = trie.IsLeaf(node);
            nextSlot[node] = slotCount;
            slotCount += leaf ? totals[node] : 0;
            if (totals[node] > 1)
            {
                double logOdds = leaf
                    ? double.NegativeInfinity
                    : prior.LogPassOdds(trie.Depth(node) - trie.Top(node) + 1, 0);
                nodes.Add(new Node(visitCount, totals[node], ScaledOdds.FromLog(logOdds)));
                nextVisit[node] = visitCount;
                visitCount += totals[node];
            }

            if (visitCount > MostVisits)
            {
                return null;
            }
        }

        Visit[] visits = LargeArrays.Of<Visit>(visitCount);
        int[] slotOf = new int[positions.Length];
        for (int point = 0; point < positions.Length; point++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            int leaf = leafAt[positions[point]];
            slotOf[point] = nextSlot[leaf]++;
            var visit = new Visit(point, slotOf[point], input.Text[positions[point]]);
            for (int node = leaf; node >= 0; node = parents[node])
            {
                if (totals[node] > 1)
                {
                    visits[nextVisit[node]++] = visit;
                }
            }
        }

        return new NodeVisits([.. nodes], visits, slotOf);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Order, int[] Parents) ChildrenFirst(ContextTrie trie)
    {
        int[] order = new int[trie.NodeCount];
        int[] parents = new int[trie.NodeCount];
        parents[trie.Root] = -1;
        var pending = new Stack<int>([trie.Root]);
        for (int place = order.Length - 1; pending.TryPop(out int node); place--)
        {
            order[place] = node;
            foreach (int child in trie.Children(node))
            {
                parents[child] = node;
                pending.Push(child);
            }
        }

        return (order, parents);
    }

    /// <param name="Odds">Of splitting all the contexts of its edge, before any data.</param>
    internal readonly record struct Node(int FirstVisit, int Count, ScaledOdds Odds);

    internal readonly record struct Visit(int Point, int Slot, int Symbol);
}
