using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Selection;

namespace Bct.Groups;

/// <summary>
/// One tree for many groups, each with its own probabilities, which are its frequencies. As a chain it has those of all
/// groups together.
/// </summary>
public sealed class GroupTree : PartialTree
{
    // More names would be too long for a column of a table.
    private const int MostNamed = 3;

    private readonly SymbolLeaf[]?[] byGroup;

    internal GroupTree(string[] names, SymbolFamily family, TreeShape shape, SymbolLeaf[]?[] byGroup)
        : base(
            family,
            shape,
            Array.ConvertAll(byGroup, Leaf? (leaves) => leaves is null ? null : Pooled(family, leaves)),
            innerContexts: true
        )
    {
        GroupNames = new ValueList<string>(names);
        this.byGroup = byGroup;
    }

    public override string Name => Groups <= MostNamed ? GroupNames.ToString() : $"{Groups} groups";

    /// <summary>How many groups there are.</summary>
    public int Groups => GroupNames.Count;

    public int Depth => Shape.Depth;

    /// <summary>How many contexts it has.</summary>
    public int LeafCount => ContextCount;

    /// <summary>Every node that some past ends at: the leaves, and the inner nodes that lack a child.</summary>
    public ValueList<string> Contexts => ContextTexts;

    /// <summary>All its nodes, the root first.</summary>
    public ValueList<string> Nodes =>
        new([
            .. Shape
                .Walk()
                .Where(at => byGroup[at.Node] is not null)
                .Select(at => Family.Contexts.Format([.. at.Context])),
        ]);

    public ValueList<string> GroupNames { get; }

    public Alphabet Alphabet => Family.Contexts.Symbols;

    internal override string Caption => "group tree";

    internal static GroupTree Of(string[] names, SymbolFamily family, GroupNode root)
    {
        (TreeShape shape, List<GroupNode?> nodes) = Complete(family.Width, root, (node, children) =>
            children.AddRange(node.Children.Where(child => child.Child.IsKept))
        );
        return new GroupTree(names, family, shape, [.. nodes.Select(node => node?.Leaves)]);
    }

    /// <summary>Each group's data at a node of the shape; null if the tree lacks the node.</summary>
    internal SymbolLeaf[]? ByGroup(int node) => byGroup[node];

    /// <summary>
    /// Each group's data at the longest node of the tree that a past ends in, and whether a longer past could lead
    /// further.
    /// </summary>
    internal (SymbolLeaf[] Leaves, bool Unfinished) After(ReadOnlySpan<int> context)
    {
        int node = 0;
        int depth = 0;
        while (depth < context.Length && !Shape.IsLeaf(node) && byGroup[Shape.Child(node, context[depth])] is not null)
        {
            node = Shape.Child(node, context[depth++]);
        }

        return (byGroup[node]!, depth == context.Length && !Shape.IsLeaf(node));
    }

    internal override IEnumerable<ContextRow> Describe(int node, int[] context, double tail) =>
        byGroup[node]!.Select(
            (leaf, group) =>
                new SymbolContext(
                    new ContextFacts(Name, Family.Contexts, context, tail),
                    (SymbolFamily)Family,
                    leaf,
                    GroupNames[group]
                )
        );

    private static SymbolLeaf Pooled(SymbolFamily family, SymbolLeaf[] leaves) =>
        new(
            family,
            [
                .. leaves
                    .SelectMany(leaf => leaf.Row)
                    .GroupBy(entry => entry.Symbol)
                    .OrderBy(same => same.Key)
                    .Select(same => new SymbolCount(same.Key, same.Sum(entry => entry.Count))),
            ]
        );
}
