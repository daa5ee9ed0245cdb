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
        : base(family, shape, Completed(shape, kept)) => (this.kept, this.innerContexts) = (kept, innerContexts);

    internal int ContextCount => Enumerable.Range(0, Shape.NodeCount).Count(node => LeafOf(node) is not null);

    internal Leaf? Kept(int node) => kept[node];

    internal override Leaf? LeafOf(int node) => Shape.IsLeaf(node) || (innerContexts && KeptChildren(node).Count() < Shape.Arity) ? kept[node] : null;

    internal IEnumerable<Leaf> KeptChildren(int node) => Shape.IsLeaf(node) ? [] : kept.Skip(Shape.Child(node, 0)).Take(Shape.Arity).OfType<Leaf>();

    /// <summary>Grows the completing shape over nodes of any kind, and says which of those each of its nodes is.</summary>
    private protected static (TreeShape Shape, T?[] Nodes) Complete<T>(int arity, T root, Func<T, IReadOnlyList<(int Symbol, T Child)>> children)
        where T : class
    {
        var path = new List<IReadOnlyList<(int Symbol, T Child)>>();
        var inOrder = new List<T?>();
        TreeShape shape = TreeShape.Grow(arity, context =>
        {
            path.RemoveRange(context.Count, path.Count - context.Count);
            T? node = context.Count == 0 ? root : path[^1].FirstOrDefault(child => child.Symbol == context[^1]).Child;
            inOrder.Add(node);
            path.Add(node is null ? [] : children(node));
            return path[^1].Count > 0;
        });

        var nodes = new T?[shape.NodeCount];
        foreach ((int node, T? item) in shape.Walk().Select(at => at.Node).Zip(inOrder))
        {
            nodes[node] = item;
        }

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
