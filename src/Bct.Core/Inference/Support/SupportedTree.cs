using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// The part of a trie that the data supports. A context's children are those with enough points to refute a law, and
/// one pool of all the rest. A longer context with the same points is the same node, so every split tells points apart.
/// Which nodes there are depends on the pasts alone, and not on what came next. The root is node 0, and each node's
/// children follow it, side by side.
/// </summary>
internal sealed class SupportedTree
{
    /// <summary>
    /// Two points that agree are a copy or a chance, and would pass for a certain law. From four on that is rare.
    /// </summary>
    public const int LeastPoints = 4;

    /// <summary>The symbol of the child that pools the rare ones. It sorts last.</summary>
    public const int Pool = int.MaxValue;

    private static readonly IEqualityComparer<SymbolCount[]> SameCounts = EqualityComparer<SymbolCount[]>.Create(
        (a, b) => a.AsSpan().SequenceEqual(b),
        HashOf
    );

    private readonly ContextTrie trie;
    private readonly CountTable counts;
    private readonly Dictionary<SymbolCount[], int> rowNumbers = new(SameCounts);
    private readonly List<(int Symbol, int Node)> children = [];
    private readonly long[] unclaimed;
    private Node[] nodes = new Node[64];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SupportedTree(ContextTrie trie, CountTable counts, Work work)
    {
        this.trie = trie;
        this.counts = counts;
        unclaimed = new long[trie.Symbols];
        Add(Pool, trie.Root, counts.Row(trie.Root));
        for (int node = 0; node < Count; node++)
        {
            if (node % StepsPerReport.Medium == 0)
            {
                work.Report("Finding the supported contexts", node, Count);
            }

            Split(node);
        }

        rowNumbers.Clear();
        rowNumbers.TrimExcess();
    }

    public int Count { get; private set; }

    public int Symbols => trie.Symbols;

    public int Depth => trie.MaxDepth;

    /// <summary>The different rows of counts. Small contexts have few, so work on a row is shared.</summary>
    public List<SymbolCount[]> Rows { get; } = [];

    public ref readonly Node this[int node] => ref nodes[node];

    /// <summary>
    /// The child that holds the pasts with a symbol at the node's lag; -1 if the data had no such past.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Child(int node, int symbol)
    {
        ref Node parent = ref nodes[node];
        int low = parent.FirstChild;
        for (int high = parent.EndChild - 1; low < high; )
        {
            int middle = (low + high) >>> 1;
            (low, high) = nodes[middle].Symbol < symbol ? (middle + 1, high) : (low, middle);
        }

        return nodes[low].Symbol == symbol ? low
            : nodes[parent.EndChild - 1].Symbol == Pool ? parent.EndChild - 1
            : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int HashOf(SymbolCount[] row)
    {
        long hash = 0;
        foreach ((int symbol, long count) in row)
        {
            hash = (((hash * 31) + symbol) * 0x2545F4914F6CDD1D) + count;
        }

        return hash.GetHashCode();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(int node)
    {
        int fork = nodes[node].Points > LeastPoints ? ForkOf(nodes[node].TrieNode, nodes[node].Points) : -1;
        if (fork < 0)
        {
            return;
        }

        SymbolCount[] own = Rows[nodes[node].Row];
        foreach ((int symbol, long count) in own)
        {
            unclaimed[symbol] = count;
        }

        nodes[node].Lag = trie.Depth(fork) + 1;
        nodes[node].FirstChild = Count;
        long left = nodes[node].Points;
        foreach ((int older, int child) in CollectionsMarshal.AsSpan(children))
        {
            SymbolCount[] row = counts.Row(child);
            left -= Add(older, child, row);
            foreach ((int symbol, long count) in row)
            {
                unclaimed[symbol] -= count;
            }
        }

        if (left > 0)
        {
            Add(Pool, -1, Unclaimed(own));
        }

        nodes[node].EndChild = Count;
    }

    /// <summary>
    /// The trie's node at which a context's points part, with its supported children left in the list; -1 if it has
    /// none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ForkOf(int node, long points)
    {
        while (node >= 0)
        {
            children.Clear();
            foreach (int child in trie.Children(node))
            {
                if (counts.Total(child) >= LeastPoints)
                {
                    children.Add((trie.SymbolAt(child, trie.Top(child)), child));
                }
            }

            if (children.Count != 1 || counts.Total(children[0].Node) < points)
            {
                // A complete trie lists them in order.
                if (trie.Complete is null)
                {
                    children.Sort(static (a, b) => a.Symbol - b.Symbol);
                }

                return children.Count == 0 ? -1 : node;
            }

            node = children[0].Node;
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SymbolCount[] Unclaimed(SymbolCount[] own)
    {
        var row = new SymbolCount[own.Length];
        int length = 0;
        foreach ((int symbol, _) in own)
        {
            row[length] = new SymbolCount(symbol, unclaimed[symbol]);
            length += unclaimed[symbol] > 0 ? 1 : 0;
        }

        return length == row.Length ? row : row[..length];
    }

    /// <returns>The new node's points.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Add(int symbol, int trieNode, SymbolCount[] row)
    {
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(rowNumbers, row, out bool known);
        if (!known)
        {
            number = Rows.Count;
            Rows.Add(row);
        }

        long points = 0;
        foreach (SymbolCount entry in row)
        {
            points += entry.Count;
        }

        Arrays.Reserve(ref nodes, Count + 1L);
        nodes[Count++] = new Node
        {
            Symbol = symbol,
            TrieNode = trieNode,
            Row = number,
            Points = points,
        };
        return points;
    }

    public struct Node
    {
        public long Points;

        /// <summary>What stands at its parent's lag in its pasts, or <see cref="Pool"/>.</summary>
        public int Symbol;

        /// <summary>The trie's node with its points; -1 for a pool.</summary>
        public int TrieNode;
        public int Row;

        /// <summary>How far back the symbol lies by which its children differ; 0 if it has none.</summary>
        public int Lag;
        public int FirstChild;
        public int EndChild;
    }
}
