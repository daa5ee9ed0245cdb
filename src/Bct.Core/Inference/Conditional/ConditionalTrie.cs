using System.Runtime.CompilerServices;
using Bct.Leaves;

namespace Bct.Inference;

/// <summary>Which contexts are split.</summary>
/// <param name="FewestSplit">The points that a context needs to be split.</param>
/// <param name="SplitsCertain">Whether one is split that was always followed by the same symbol.</param>
/// <param name="FewestApart">Children with fewer points are pooled in one leaf.</param>
internal readonly record struct Growth(int FewestSplit, bool SplitsCertain, int FewestApart = 0)
{
    /// <summary>No tree is left out: a context with one point has the same evidence under all.</summary>
    public static Growth Exact => new(2, true);

    /// <summary>
    /// The children of a context with few points could show next to nothing, and are most of all contexts.
    /// </summary>
    public static Growth Pruned => new(8, false);

    /// <summary>Every leaf can be refuted by its own points, as in <see cref="SupportedTree"/>.</summary>
    public static Growth Supported => Pruned with { FewestApart = SupportedTree.LeastPoints };
}

/// <summary>
/// The counts of a target's symbols in every context that some questions can reach. A context that several routes reach
/// is held once. It is named by a number: its node if it has several points, the complement of its position if it has
/// one, and else <see cref="Unseen"/>. Nodes are numbered children first.
/// </summary>
internal sealed partial class ConditionalTrie
{
    public const int Unseen = int.MinValue;

    // The answer of the leaf that pools the rare ones.
    private const int Rest = int.MaxValue;

    private Node[] nodes = new Node[64];

    // For each question of each node that is split, its edges.
    private (int First, int Count)[] branches = new (int, int)[64];
    private Edge[] edges = new Edge[64];

    // The first are the rows of contexts with one point, by its symbol.
    private SymbolCount[] rows;

    public ConditionalTrie(Questions questions, Observed data, Growth growth, Work work)
    {
        Questions = questions;
        Data = data;
        rows = [.. Enumerable.Range(0, data.Target.Arity).Select(symbol => new SymbolCount(symbol, 1))];
        EntryCount = rows.Length;
        Root = new Builder(this, growth, work).Build();
    }

    public Questions Questions { get; }

    public Observed Data { get; }

    public int Root { get; }

    public int NodeCount { get; private set; }

    public int BranchCount { get; private set; }

    /// <summary>The entries of all rows.</summary>
    public int EntryCount { get; private set; }

    public ref readonly Node this[int node] => ref nodes[node];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSplit(int context) => context >= 0 && nodes[context].FirstBranch >= 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Total(int context) =>
        context >= 0 ? nodes[context].Total
        : context == Unseen ? 0
        : 1;

    /// <summary>The position of one of a context's points.</summary>
    public int PointOf(int context) => context >= 0 ? nodes[context].Point : ~context;

    /// <summary>The symbols that followed a context, in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<SymbolCount> Row(int context) =>
        context >= 0 ? rows.AsSpan(nodes[context].FirstEntry, nodes[context].Kinds)
        : context == Unseen ? []
        : rows.AsSpan(Data.Target.At(~context), 1);

    /// <summary>Where a symbol stands in a context's row, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceInRow(int context, int symbol)
    {
        ReadOnlySpan<SymbolCount> row = Row(context);
        int low = 0;
        for (int high = row.Length; low < high; )
        {
            int middle = (low + high) >>> 1;
            (low, high) = row[middle].Symbol < symbol ? (middle + 1, high) : (low, middle);
        }

        return low < row.Length && row[low].Symbol == symbol ? low : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long CountOf(int context, int symbol) =>
        PlaceInRow(context, symbol) is >= 0 and int place ? Row(context)[place].Count : 0;

    /// <summary>The answers that one question of a split node got, in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Edge> Children(int node, int question)
    {
        (int first, int count) = branches[nodes[node].FirstBranch + question];
        return edges.AsSpan(first, count);
    }

    /// <summary>The context that one answer leads to, from any context but a node that is not split.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Child(int context, int stage, int question, int answer)
    {
        if (context < 0)
        {
            return context != Unseen && Data.Variables[Questions[stage][question].Variable].At(~context) == answer
                ? context
                : Unseen;
        }

        ReadOnlySpan<Edge> children = Children(context, question);
        int low = 0;
        for (int high = children.Length - 1; low < high; )
        {
            int middle = (low + high) >>> 1;
            (low, high) = children[middle].Answer < answer ? (middle + 1, high) : (low, middle);
        }

        return children[low].Answer == answer ? children[low].Child
            : children[^1].Answer == Rest ? children[^1].Child
            : Unseen;
    }

    public readonly record struct Edge(int Answer, int Child);

    /// <param name="FirstBranch">That of its first question; -1 if it is not split.</param>
    public readonly record struct Node(int Stage, int Point, int Total, int FirstEntry, int Kinds, int FirstBranch);
}
