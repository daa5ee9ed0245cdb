using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bct.Data;

namespace Bct.Inference;

/// <summary>
/// A proper tree with no data attached. Node 0 is the root, the children of a node are consecutive, and leaves are
/// numbered in the order of their contexts. Equal trees have equal numbers.
/// </summary>
internal sealed class TreeShape : IEquatable<TreeShape>
{
    // The first child of an inner node; the complement of a leaf's number.
    private readonly int[] links;

    public TreeShape(int arity, int[] links, int leafCount, int depth)
    {
        Arity = arity;
        this.links = links;
        LeafCount = leafCount;
        Depth = depth;
    }

    public int Arity { get; }

    public int LeafCount { get; }

    public int Depth { get; }

    public int NodeCount => links.Length;

    public int InnerCount => links.Length - LeafCount;

    public bool IsLeaf(int node) => links[node] < 0;

    public int LeafNumber(int node) => ~links[node];

    public int Child(int node, int symbol) => links[node] + symbol;

    /// <summary>The number of the leaf that governs what comes at a position of a text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LeafBefore(Codes text, int position)
    {
        int link = links[0];
        while (link >= 0)
        {
            link = links[link + text[--position]];
        }

        return ~link;
    }

    /// <summary>
    /// The tree in which a context is split when a rule says so. Contexts are asked about in sorted order.
    /// </summary>
    public static TreeShape Grow(int arity, Func<List<int>, bool> splits) =>
        Grow(arity, (_, context) => splits(context));

    /// <summary>
    /// The same, for a rule that also takes the node. The root is 0, and each split takes the next numbers for its
    /// children.
    /// </summary>
    public static TreeShape Grow(int arity, Func<int, List<int>, bool> splits)
    {
        List<int> links = [0];
        int leaves = 0;
        int depth = 0;
        foreach ((int node, List<int> context) in Walk(arity, node => links[node]))
        {
            bool inner = splits(node, context);
            links[node] = inner ? links.Count : ~leaves++;
            depth = Math.Max(depth, context.Count);
            CollectionsMarshal.SetCount(links, links.Count + (inner ? arity : 0));
            if (links.Count > 2L * Limits.Leaves)
            {
                throw BctException.Limit(
                    "TreeTooLarge",
                    $"The tree has more than {Limits.Leaves:N0} leaves, counting those that never occur. Lower -Depth."
                );
            }
        }

        return new TreeShape(arity, [.. links], leaves, depth);
    }

    /// <summary>Every node, parents first, with its context. The list is reused from one node to the next.</summary>
    public IEnumerable<(int Node, List<int> Context)> Walk() => Walk(Arity, node => links[node]);

    public bool Equals(TreeShape? other) => other is not null && links.AsSpan().SequenceEqual(other.links);

    public override bool Equals(object? obj) => Equals(obj as TreeShape);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(links.AsSpan()));
        return hash.ToHashCode();
    }

    /// <summary>A node's link is read only after the node has been handed out.</summary>
    private static IEnumerable<(int Node, List<int> Context)> Walk(int arity, Func<int, int> linkOf)
    {
        var context = new List<int>();
        var pending = new Stack<(int Node, int Depth, int Symbol)>([(0, 0, 0)]);
        while (pending.TryPop(out var at))
        {
            CollectionsMarshal.SetCount(context, at.Depth);
            if (at.Depth > 0)
            {
                context[^1] = at.Symbol;
            }

            yield return (at.Node, context);
            for (int first = linkOf(at.Node), symbol = arity - 1; first >= 0 && symbol >= 0; symbol--)
            {
                pending.Push((first + symbol, at.Depth + 1, symbol));
            }
        }
    }
}
