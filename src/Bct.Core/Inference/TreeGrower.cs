using System.Runtime.InteropServices;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>Whether to split a context. <paramref name="choice"/> counts the contexts asked about so far.</summary>
internal delegate bool SplitRule(Place place, int choice);

/// <summary>A tree, where each of its leaves lies in the trie, and how many of them could have been split.</summary>
internal readonly record struct GrownTree(TreeShape Shape, Place[] Leaves, int Stops)
{
    public double LogPrior(TreePrior prior) =>
        (Shape.InnerCount == 0 ? 0 : Shape.InnerCount * prior.LogSplit) + (Stops * prior.LogStop);
}

/// <summary>Grows trees over a trie from the root down, in the order of their contexts. One thread's tool.</summary>
internal sealed class TreeGrower(ContextTrie trie, string wayOut, Work work)
{
    private readonly List<int> links = [];
    private readonly List<Place> leaves = [];
    private readonly Stack<(int Node, Place Place)> pending = new();
    private readonly List<(int Symbol, int Node)> seen = [];

    public GrownTree Grow(SplitRule splits)
    {
        links.Clear();
        leaves.Clear();
        pending.Clear();
        links.Add(0);
        pending.Push((0, trie.RootPlace));
        int choices = 0;
        int stops = 0;
        int depth = 0;
        while (pending.TryPop(out var at))
        {
            if (at.Place.IsEnd || !splits(at.Place, choices++))
            {
                links[at.Node] = ~leaves.Count;
                leaves.Add(at.Place);
                stops += at.Place.IsEnd ? 0 : 1;
                depth = Math.Max(depth, at.Place.Depth);
                continue;
            }

            work.Cancellation.ThrowIfCancellationRequested();
            if (leaves.Count + pending.Count + trie.Arity > Limits.Leaves)
            {
                throw BctException.Limit("TreeTooLarge", $"A tree has more than {Limits.Leaves:N0} leaves. {wayOut}");
            }

            int first = links[at.Node] = links.Count;
            CollectionsMarshal.SetCount(links, first + trie.Arity);
            trie.SeenChildren(at.Place, seen);
            for (int symbol = trie.Arity - 1, last = seen.Count - 1; symbol >= 0; symbol--)
            {
                pending.Push(
                    (
                        first + symbol,
                        trie.Below(at.Place, symbol, last >= 0 && seen[last].Symbol == symbol ? seen[last--].Node : -1)
                    )
                );
            }
        }

        return new GrownTree(new TreeShape(trie.Arity, [.. links], leaves.Count, depth), [.. leaves], stops);
    }
}
