using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Tries;

/// <summary>
/// A node stands for the contexts of lengths Top to Depth on its edge, which all have the same time points.
/// </summary>
internal struct TrieNode
{
    public int Top;
    public int Depth;

    /// <summary>A position with this context: the symbol at depth d is text[Label - d].</summary>
    public int Label;
    public int FirstChild;
    public int NextSibling;
}

/// <summary>
/// Groups time points by their past, and knows nothing of probability. It is either the complete tree, or linked
/// nodes with unary paths compressed: under two nodes a point, whatever the depth. A node may have no points;
/// every recursion treats it as it does an unseen context.
/// </summary>
internal sealed partial class ContextTrie
{
    // Up to this many children, a scan of the siblings beats a hash table.
    private const int ScannedArity = 8;

    private TrieNode[] nodes;
    private Dictionary<long, int>? childIndex;

    /// <summary>A linked trie whose nodes are numbered children first.</summary>
    public ContextTrie(TrieInput input, TrieNode[] nodes, int count)
    {
        Symbols = input.Symbols;
        MaxDepth = input.Depth;
        Padded = input.Padded;
        Text = input.Text.Share();
        this.nodes = nodes;
        NodeCount = count;
        Root = count - 1;
    }

    public ContextTrie(CompleteLayout layout)
    {
        Symbols = layout.Symbols;
        MaxDepth = layout.Depth;
        Complete = layout;
        NodeCount = layout.NodeCount;
        Text = new Codes();
        nodes = [];
    }

    /// <summary>How many context symbols there are, the start marker apart. It is also the marker's code.</summary>
    public int Symbols { get; }

    public int MaxDepth { get; }

    public bool Padded { get; }

    public int Arity => Symbols + (Padded ? 1 : 0);

    public CompleteLayout? Complete { get; }

    /// <summary>What the labels of a linked trie point into.</summary>
    public Codes Text { get; private set; }

    public int NodeCount { get; private set; }

    /// <summary>
    /// Nodes from this number on are leaves on an edge of their own, for which a recursion need keep nothing but their
    /// score.
    /// </summary>
    public int InnerBound => Complete?.FirstLeaf ?? NodeCount;

    public int Root { get; }

    public Place RootPlace => new(Root, 0, MaxDepth == 0);

    public int Depth(int node) => Complete is null ? nodes[node].Depth : Complete.DepthOf(node);

    public int Top(int node) => Complete is null ? nodes[node].Top : Complete.DepthOf(node);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsLeaf(int node) => Complete is null ? nodes[node].FirstChild < 0 : node >= Complete.FirstLeaf;

    public int Label(int node) => nodes[node].Label;

    /// <summary>
    /// The greatest depth, up to <paramref name="most"/>, to which a node's edge agrees with the context of a position.
    /// They must agree down to <paramref name="known"/>.
    /// </summary>
    public int AgreesTo(int node, int known, Codes text, int position, int most) =>
        known
        + (
            Complete is null
                ? Text.AgreeingBefore(
                    nodes[node].Label - known,
                    text,
                    position - known,
                    Math.Min(most, nodes[node].Depth) - known
                )
                : 0
        );

    /// <summary>The symbol at a depth on a node's edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SymbolAt(int node, int depth) =>
        Complete is null ? Text[nodes[node].Label - depth] : (node - 1) % Symbols;

    /// <summary>The shortest context of a node, most recent symbol first.</summary>
    public int[] ContextOf(int node)
    {
        int[] context = new int[Top(node)];
        for (int depth = context.Length; depth > 0; depth--)
        {
            context[depth - 1] = SymbolAt(node, depth);
            node = Complete is null ? node : (node - 1) / Symbols;
        }

        return context;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasMarkerAt(int node, int depth) => Padded && depth > 0 && SymbolAt(node, depth) == Symbols;

    /// <summary>A node's children, in no set order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ChildList Children(int node) =>
        Complete is null ? new ChildList(nodes, nodes[node].FirstChild, -1)
        : node < Complete.FirstLeaf ? new ChildList(null, (node * Symbols) + 1, ((node + 1) * Symbols) + 1)
        : new ChildList(null, 0, 0);

    /// <summary>The child of a node of this depth whose edge starts with a symbol, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Child(int node, int depth, int symbol) =>
        Complete is null ? LinkedChild(node, depth, symbol) : (node * Symbols) + 1 + symbol;

    /// <summary>The context one symbol longer.</summary>
    public Place Child(Place place, int symbol)
    {
        int node =
            place.Node < 0 ? -1
            : place.Depth == Depth(place.Node) ? Child(place.Node, place.Depth, symbol)
            : SymbolAt(place.Node, place.Depth + 1) == symbol ? place.Node
            : -1;
        return Below(place, symbol, node);
    }

    /// <summary>The contexts one symbol longer that the trie has, in the order of their symbols.</summary>
    public void SeenChildren(Place place, List<(int Symbol, int Node)> children)
    {
        children.Clear();
        if (place.Node < 0)
        {
            return;
        }

        if (place.Depth < Depth(place.Node))
        {
            children.Add((SymbolAt(place.Node, place.Depth + 1), place.Node));
            return;
        }

        bool sorted = true;
        foreach (int child in Children(place.Node))
        {
            children.Add((SymbolAt(child, place.Depth + 1), child));
            sorted &= children.Count == 1 || children[^2].Symbol < children[^1].Symbol;
        }

        if (!sorted)
        {
            children.Sort();
        }
    }

    /// <summary>The context one symbol longer, when its node is known.</summary>
    public Place Below(Place place, int symbol, int node) =>
        new(node, place.Depth + 1, place.Depth + 1 == MaxDepth || symbol == Symbols);

    private static long Key(int node, int symbol) => ((long)node * 0x100007) + symbol;

    private int LinkedChild(int node, int depth, int symbol)
    {
        int child = nodes[node].FirstChild;
        for (
            int scanned = 0;
            child >= 0 && Text[nodes[child].Label - depth - 1] != symbol;
            child = nodes[child].NextSibling
        )
        {
            if (++scanned == ScannedArity)
            {
                return (childIndex ?? IndexChildren()).GetValueOrDefault(Key(node, symbol), -1);
            }
        }

        return child;
    }

    /// <summary>
    /// Indexes the children of wide nodes. Readers on several threads may each do it, to the same effect.
    /// </summary>
    private Dictionary<long, int> IndexChildren()
    {
        var index = new Dictionary<long, int>();
        for (int node = 0; node < NodeCount; node++)
        {
            if (IsWide(node))
            {
                IndexChildren(node, index);
            }
        }

        return childIndex = index;
    }

    private void IndexChildren(int node, Dictionary<long, int> index)
    {
        foreach (int child in Children(node))
        {
            index[Key(node, SymbolAt(child, nodes[child].Top))] = child;
        }
    }

    private bool IsWide(int node)
    {
        int count = 0;
        for (int child = nodes[node].FirstChild; child >= 0 && count < ScannedArity; child = nodes[child].NextSibling)
        {
            count++;
        }

        return count == ScannedArity;
    }

    /// <summary>Enumerates linked siblings, or consecutive numbers when there are no links.</summary>
    public struct ChildList(TrieNode[]? nodes, int first, int end)
    {
        private int next = first;

        public int Current { get; private set; }

        public readonly ChildList GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (next == end)
            {
                return false;
            }

            Current = next;
            next = nodes is null ? next + 1 : nodes[next].NextSibling;
            return true;
        }
    }
}
