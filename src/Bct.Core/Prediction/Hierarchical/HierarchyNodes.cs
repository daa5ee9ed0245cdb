using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>A symbol after a context: how often it came, and after how many of the context's children.</summary>
internal struct HierarchyEntry
{
    public int Symbol;
    public int Next;
    public long Count;
    public long Spread;
}

internal struct HierarchyNode
{
    /// <summary>Where the model has this context. Its node is -1 if the model has not seen it.</summary>
    public Place Place;
    public int FirstEntry;
    public int Kinds;
    public long Total;
    public long SpreadTotal;

    /// <summary>The entries with the highest count and the highest spread.</summary>
    public int Commonest;
    public int Widest;

    /// <summary>
    /// The position of its one point, if the longer contexts of that point are yet to be made; else -1.
    /// </summary>
    public int Pending;
}

/// <summary>
/// The contexts that the hierarchical method has come to. One is copied from the model when it is first needed, and one
/// that has been seen just once stands for all its longer ones. Counts are found by hashing, whatever the alphabet.
/// </summary>
internal sealed class HierarchyNodes
{
    // About what a context takes with its entries, and with room for the arrays to grow.
    private const long BytesPerNode = 400;

    private readonly HierarchyData data;
    private readonly ContextTrie trie;
    private readonly Tally tally;
    private readonly KeyNumbers children = new();
    private readonly KeyNumbers entryNumbers = new();
    private HierarchyNode[] nodes = new HierarchyNode[64];
    private HierarchyEntry[] entries = new HierarchyEntry[64];
    private ContextOdds[] odds = [];
    private ContextOdds priorOdds;

    public HierarchyNodes(HierarchyData data)
    {
        this.data = data;
        trie = data.Model.Posterior.Trie;
        tally = new Tally(trie.Symbols);
        Make(0, trie.RootPlace);
    }

    /// <summary>Of each context. Making a context may move them.</summary>
    public ContextOdds[] Odds => odds;

    public ref HierarchyNode this[int node] => ref nodes[node];

    /// <summary>Gives every context these odds, and those yet to be made.</summary>
    public void ResetOdds(ContextOdds prior)
    {
        priorOdds = prior;
        odds.AsSpan(0, children.Count + 1).Fill(prior);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ContextCounts CountsOf(int number, int symbol)
    {
        ref HierarchyNode node = ref nodes[number];
        HierarchyEntry entry = Find(number, symbol) is >= 0 and int found ? entries[found] : default;
        return new ContextCounts(
            number,
            entry.Count,
            node.Total,
            node.Kinds,
            entry.Spread,
            node.SpreadTotal,
            node.Place.IsEnd
        );
    }

    public ref HierarchyEntry Entry(int entry) => ref entries[entry];

    /// <summary>The entry of a symbol after a context, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int node, int symbol) => entryNumbers.IndexOf(KeyNumbers.Pair(node, symbol));

    /// <summary>The context one symbol longer, which may have no points yet.</summary>
    /// <param name="text">The text of the points that have been learnt.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Child(int node, int symbol, Codes? text)
    {
        if (nodes[node].Pending is >= 0 and int position)
        {
            nodes[node].Pending = -1;
            Start(Child(node, text![position - nodes[node].Place.Depth - 1], text), text[position], position);
        }

        int made = children.Count + 1;
        int child = children.NumberOf(KeyNumbers.Pair(node, symbol)) + 1;
        if (child == made)
        {
            Make(child, trie.Child(nodes[node].Place, symbol));
        }

        return child;
    }

    /// <summary>Gives a context its first point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(int node, int symbol, int position)
    {
        Add(node, symbol, 1, 1);
        nodes[node].Pending = position;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int number, int symbol, long count, long spread)
    {
        ref HierarchyNode node = ref nodes[number];
        int made = entryNumbers.Count;
        int entry = entryNumbers.NumberOf(KeyNumbers.Pair(number, symbol));
        if (entry == made)
        {
            Arrays.Reserve(ref entries, made + 1L);
            entries[entry] = new HierarchyEntry { Symbol = symbol, Next = node.FirstEntry };
            node.FirstEntry = entry;
            if (node.Kinds++ == 0)
            {
                node.Commonest = node.Widest = entry;
            }
        }

        entries[entry].Count += count;
        entries[entry].Spread += spread;
        node.Total += count;
        node.SpreadTotal += spread;
        node.Commonest = entries[entry].Count > entries[node.Commonest].Count ? entry : node.Commonest;
        node.Widest = entries[entry].Spread > entries[node.Widest].Spread ? entry : node.Widest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Make(int node, Place place)
    {
        if (node == nodes.Length)
        {
            Limits.RequireMemory(BytesPerNode * node, "The hierarchical method", "Lower -Depth or use less data.");
            Arrays.Reserve(ref nodes, node + 1L);
        }

        Arrays.Reserve(ref odds, nodes.Length);
        odds[node] = priorOdds;
        place = place with { IsEnd = place.IsEnd || place.Depth == data.Depth };
        nodes[node] = new HierarchyNode
        {
            Place = place,
            FirstEntry = -1,
            Pending = -1,
        };
        if (place.Node < 0 || data.Counts.Total(place.Node) == 0)
        {
            return;
        }

        bool branches = !place.IsEnd && place.Depth == trie.Depth(place.Node);
        if (branches)
        {
            TallyChildren(place.Node);
        }

        foreach ((int symbol, long count) in data.Counts.Row(place.Node))
        {
            Add(node, symbol, count, branches ? tally[symbol] : 1);
        }
    }

    /// <summary>Counts, for each symbol, the children of a node of the model that have it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TallyChildren(int node)
    {
        tally.Clear();
        foreach (int child in trie.Children(node))
        {
            foreach (SymbolCount entry in data.Counts.Row(child))
            {
                tally.Add(entry.Symbol, 1);
            }
        }
    }
}
