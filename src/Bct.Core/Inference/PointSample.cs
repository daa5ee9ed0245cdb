using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// Observations of a model picked at random, each with its past, from the counts alone. The same counts give the same
/// sample, whichever way their trie is held.
/// </summary>
internal static class PointSample
{
    /// <summary>So many different observations, in the order of their contexts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Point[] Of(Model model, int count, RandomSource random, Work work)
    {
        long[] picks = Picks(model.Observations, count, random);
        ContextTrie trie = model.Posterior.Trie;
        CountTable counts = model.Leaves.Counts;
        var points = new Point[count];
        List<int> path = [];
        List<(int Symbol, int Node)> children = [];
        var pending = new Stack<(int Node, int Level)>([(trie.Root, 0)]);
        long passed = 0;
        for (int taken = 0; taken < count; )
        {
            (int node, int level) = pending.Pop();
            if (passed + counts.Total(node) <= picks[taken])
            {
                passed += counts.Total(node);
                continue;
            }

            work.Cancellation.ThrowIfCancellationRequested();
            path.RemoveRange(level, path.Count - level);
            path.Add(node);
            trie.SeenChildren(new Place(node, trie.Depth(node), false), children);
            for (int i = children.Count - 1; i >= 0; i--)
            {
                pending.Push((children[i].Node, level + 1));
            }

            foreach ((int symbol, long times) in children.Count == 0 ? counts.Row(node) : [])
            {
                for (passed += times; taken < count && picks[taken] < passed; taken++)
                {
                    points[taken] = new Point([.. path], symbol);
                }
            }
        }

        return points;
    }

    /// <summary>Different numbers below a bound, sorted, by Floyd's method.</summary>
    private static long[] Picks(long bound, int count, RandomSource random)
    {
        var picks = new HashSet<long>(count);
        for (long top = bound - count; top < bound; top++)
        {
            if (!picks.Add((long)(random.Uniform() * (top + 1))))
            {
                picks.Add(top);
            }
        }

        long[] sorted = [.. picks];
        Array.Sort(sorted);
        return sorted;
    }

    /// <param name="Nodes">The trie's nodes that count it, from the root down.</param>
    public readonly record struct Point(int[] Nodes, int Symbol)
    {
        /// <summary>Adds its past to a text, the oldest symbol first.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void AddPast(ContextTrie trie, Codes text)
        {
            for (int level = Nodes.Length - 1; level >= 0; level--)
            {
                int node = Nodes[level];
                for (int depth = trie.Depth(node); depth >= Math.Max(trie.Top(node), 1); depth--)
                {
                    text.Add(trie.SymbolAt(node, depth));
                }
            }
        }
    }
}
