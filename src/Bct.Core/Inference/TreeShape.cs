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

    /// <summary>The children of a node that asks about the past.</summary>
    public int Arity { get; }

    /// <summary>In a tree with given columns, the codes of the answers to each inner node's question.</summary>
    private (int First, int Count)[]? Answers { get; init; }

    public int LeafCount { get; }

    public int Depth { get; }

    public int NodeCount => links.Length;

    public int InnerCount => links.Length - LeafCount;

    public bool IsLeaf(int node) => links[node] < 0;

    public int LeafNumber(int node) => ~links[node];

    public (int First, int Count) AnswersAt(int node) => Answers?[node] ?? (0, Arity);

    public int Child(int node, int code) => links[node] + code - AnswersAt(node).First;

    /// <summary>None for a leaf.</summary>
    public IEnumerable<int> Children(int node) =>
        IsLeaf(node) ? [] : Enumerable.Range(links[node], AnswersAt(node).Count);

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
    public static TreeShape Grow(int arity, Func<int, List<int>, bool> splits) =>
        Asking(arity, (node, context) => (0, splits(node, context) ? arity : 0));

    /// <summary>
    /// The same for a rule that gives the codes of the answers to a node's question, or none for a leaf. The depth is
    /// that of the past alone.
    /// </summary>
    public static TreeShape Asking(int arity, Func<int, List<int>, (int First, int Count)> asks)
    {
        List<int> links = [0];
        List<(int First, int Count)> answers = [default];
        bool asksGiven = false;
        int leaves = 0;
        int depth = 0;
        foreach ((int node, List<int> context) in Walk(node => links[node], node => answers[node]))
        {
            (int first, int count) = answers[node] = asks(node, context);
            links[node] = count > 0 ? links.Count : ~leaves++;
            asksGiven |= first > 0;
            depth = Math.Max(depth, asksGiven ? context.Count(code => code < arity) : context.Count);
            if ((long)links.Count + count > 2L * Limits.Leaves)
            {
                throw BctException.Limit(
                    "TreeTooLarge",
                    $"The tree has more than {Limits.Leaves:N0} leaves, counting those that never occur. Lower -Depth."
                );
            }

            CollectionsMarshal.SetCount(links, links.Count + count);
            CollectionsMarshal.SetCount(answers, links.Count);
        }

        return new TreeShape(arity, [.. links], leaves, depth) { Answers = asksGiven ? [.. answers] : null };
    }

    /// <summary>Every node, parents first, with its context. The list is reused from one node to the next.</summary>
    public IEnumerable<(int Node, List<int> Context)> Walk() => Walk(node => links[node], AnswersAt);

    public bool Equals(TreeShape? other) =>
        other is not null && links.AsSpan().SequenceEqual(other.links) && Answers.AsSpan().SequenceEqual(other.Answers);

    public override bool Equals(object? obj) => Equals(obj as TreeShape);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(links.AsSpan()));
        return hash.ToHashCode();
    }

    /// <summary>A node's link is read only after the node has been handed out.</summary>
    private static IEnumerable<(int Node, List<int> Context)> Walk(
        Func<int, int> linkOf,
        Func<int, (int First, int Count)> answersAt
    )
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
            int first = linkOf(at.Node);
            (int firstCode, int count) = first < 0 ? default : answersAt(at.Node);
            for (int child = count - 1; child >= 0; child--)
            {
                pending.Push((first + child, at.Depth + 1, firstCode + child));
            }
        }
    }
}
