using System.Runtime.InteropServices;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Selection;

/// <summary>
/// A tree that need not be proper. Its shape is the proper tree that completes it; a leaf that only completes it takes
/// the law of its parent.
/// </summary>
public abstract class PartialTree : ContextTree
{
    private readonly Leaf?[] kept;
    private readonly bool innerContexts;

    /// <param name="kept">By node of the shape: its data if the tree has the node, else null.</param>
    /// <param name="innerContexts">Whether an inner node that lacks a child counts as a context.</param>
    private protected PartialTree(LeafFamily family, TreeShape shape, Leaf?[] kept, bool innerContexts)
        : base(family, shape, Completed(shape, kept))
    {
        this.kept = kept;
        this.innerContexts = innerContexts;
    }

    internal Leaf? Kept(int node) => kept[node];

    internal override Leaf? LeafOf(int node) =>
        Shape.IsLeaf(node) || (innerContexts && KeptChildren(node).Count() < Shape.Arity) ? kept[node] : null;

    internal override SymbolLeaf? Pooled(int node) => kept[node] as SymbolLeaf;

    internal IEnumerable<Leaf> KeptChildren(int node) =>
        Shape.IsLeaf(node) ? [] : kept.Skip(Shape.Child(node, 0)).Take(Shape.Arity).OfType<Leaf>();

    /// <summary>
    /// Grows the completing shape over nodes of any kind, and says which of those each of its nodes is, or null.
    /// </summary>
    /// <param name="children">Adds a node's children to a list.</param>
    private protected static (TreeShape Shape, List<T?> Nodes) Complete<T>(
        int arity,
        T root,
        Action<T, List<(int Symbol, T Child)>> children
    )
    {
        List<T?> nodes = [root];
        List<(int Symbol, T Child)> found = [];
        TreeShape shape = TreeShape.Grow(arity, (node, _) =>
        {
            found.Clear();
            if (nodes[node] is { } parent)
            {
                children(parent, found);
            }

            int first = nodes.Count;
            int count = first + (found.Count > 0 ? arity : 0);
            CollectionsMarshal.SetCount(nodes, count);
            foreach ((int symbol, T child) in found)
            {
                nodes[first + symbol] = child;
            }

            return found.Count > 0;
        });
        return (shape, nodes);
    }

    private static Leaf[] Completed(TreeShape shape, Leaf?[] kept)
    {
        var leaves = new Leaf[shape.LeafCount];
        leaves[0] = kept[0]!;
        for (int node = 0; node < shape.NodeCount; node++)
        {
            for (int symbol = 0; !shape.IsLeaf(node) && symbol < shape.Arity; symbol++)
            {
                if (shape.Child(node, symbol) is var child && shape.IsLeaf(child))
                {
                    leaves[shape.LeafNumber(child)] = kept[child] ?? kept[node]!;
                }
            }
        }

        return leaves;
    }
}
