using System.Runtime.InteropServices;

namespace Bct.Inference;

/// <summary>
/// A proper tree with no data attached. Node 0 is the root, the children of a node are consecutive, and leaves are
/// numbered in the order of their contexts. Equal trees have equal numbers.
/// </summary>
internal sealed class TreeShape : IEquatable<TreeShape>
{
    // The first child of an inner node; the complement of a leaf's number.
    private readonly int[] links;

    public TreeShape(int arity, int[] links, int leafCount, int depth) => (Arity, this.links, LeafCount, Depth) = (arity, links, leafCount, depth);

    public int Arity { get; }

    public int LeafCount { get; }

    public int Depth { get; }

    public int NodeCount => links.Length;

    public int InnerCount => links.Length - LeafCount;

    public bool IsLeaf(int node) => links[node] < 0;

    public int LeafNumber(int node) => ~links[node];

    public int Child(int node, int symbol) => links[node] + symbol;

    /// <summary>Every node, parents first, with its context. The list is reused from one node to the next.</summary>
    public IEnumerable<(int Node, List<int> Context)> Walk()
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
            for (int symbol = IsLeaf(at.Node) ? -1 : Arity - 1; symbol >= 0; symbol--)
            {
                pending.Push((Child(at.Node, symbol), at.Depth + 1, symbol));
            }
        }
    }

    public IEnumerable<int[]> LeafContexts() => Walk().Where(at => IsLeaf(at.Node)).Select(at => at.Context.ToArray());

    public bool Equals(TreeShape? other) => other is not null && links.AsSpan().SequenceEqual(other.links);

    public override bool Equals(object? obj) => Equals(obj as TreeShape);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(links.AsSpan()));
        return hash.ToHashCode();
    }
}
