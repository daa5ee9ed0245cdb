using System.Numerics;
using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Tries;

namespace Bct.Leaves;

/// <summary>A counter for every node and symbol: for small alphabets and complete tries.</summary>
internal sealed class DenseCounts<T> : CountTable
    where T : unmanaged, IBinaryInteger<T>
{
    private const string Activity = "Counting";

    private readonly int symbols;
    private T[] cells;

    public DenseCounts(int nodes, int symbols)
    {
        this.symbols = symbols;
        cells = [];
        Arrays.Reserve(ref cells, (long)nodes * symbols);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override long Total(int node)
    {
        T total = T.Zero;
        foreach (T count in CellsOf(node))
        {
            total += count;
        }

        return long.CreateTruncating(total);
    }

    public override long Count(int node, int symbol) => long.CreateTruncating(cells[(node * symbols) + symbol]);

    public override SymbolCount[] Row(int node)
    {
        Span<T> counts = CellsOf(node);
        var row = new SymbolCount[symbols - counts.Count(T.Zero)];
        for (int symbol = 0, found = 0; found < row.Length; symbol++)
        {
            if (counts[symbol] != T.Zero)
            {
                row[found++] = new SymbolCount(symbol, long.CreateTruncating(counts[symbol]));
            }
        }

        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Score(int node, CountScore score)
    {
        double sum = 0;
        long total = 0;
        CountFunction cell = score.Cell;
        foreach (T count in CellsOf(node))
        {
            sum += cell.Of(long.CreateTruncating(count));
            total += long.CreateTruncating(count);
        }

        return sum - score.Total.Of(total);
    }

    public override void Add(int node, int symbol, long amount) => cells[(node * symbols) + symbol] += T.CreateTruncating(amount);

    public override void SumUp(ContextTrie trie, Work work) => trie.Sweep(new Summing(trie, cells, symbols), work, Activity, innerOnly: true);

    public override void AddNode(int node, int copyOf)
    {
        Arrays.Reserve(ref cells, (node + 1L) * symbols);
        if (copyOf >= 0)
        {
            CellsOf(copyOf).CopyTo(CellsOf(node));
        }
    }

    public override CountTable WithRoomFor(long total) => total <= int.MaxValue || typeof(T) == typeof(long)
        ? this
        : new DenseCounts<long>(0, symbols) { cells = Array.ConvertAll(cells, long.CreateTruncating) };

    /// <summary>Counts into the leaves of a complete trie. Each further core takes a share into a table of its own.</summary>
    public void CountLeaves(CompleteLayout layout, TrieInput input, Work work)
    {
        int first = layout.FirstLeaf * symbols, size = (layout.NodeCount * symbols) - first;
        long points = input.Points;
        int parts = (int)Math.Clamp(points / Math.Max(size, 1 << 18), 1, Environment.ProcessorCount);
        var tables = new T[parts][];
        Cores.For(parts, part => Count(
            layout, input.Slice(points * part / parts, points * (part + 1) / parts), part == 0 ? cells.AsSpan(first) : tables[part] = new T[size], work));
        foreach (T[] table in tables.AsSpan(1))
        {
            Cores.ForRanges(0, size, 1 << 18, (from, to) => AddAll(table.AsSpan(from, to - from), cells.AsSpan(first + from)));
        }
    }

    /// <summary>Counts into the leaves of a complete trie, on this thread.</summary>
    public static void Count(CompleteLayout layout, TrieInput input, Span<T> leafCells, Work work)
    {
        Codes text = input.Text;
        foreach (Stretch piece in input.Pieces(work, Activity))
        {
            int index = layout.IndexAt(text, piece.Start);
            if (text.Narrow is { } narrow)
            {
                layout.Count<byte, T>(narrow.AsSpan(piece.Start, piece.Length), index, leafCells);
            }
            else
            {
                layout.Count<int, T>(text.Wide.AsSpan(piece.Start, piece.Length), index, leafCells);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void CountLeaves(TrieInput input, int[] leafAt, Work work)
    {
        (T[] table, Codes text, int m) = (cells, input.Text, symbols);
        foreach (Stretch piece in input.Pieces(work, Activity))
        {
            for (int position = piece.Start; position < piece.End; position++)
            {
                table[(leafAt[position] * m) + text[position]]++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddAll(ReadOnlySpan<T> from, Span<T> to)
    {
        int i = 0;
        for (; i + Vector<T>.Count <= from.Length; i += Vector<T>.Count)
        {
            (new Vector<T>(from[i..]) + new Vector<T>(to[i..])).CopyTo(to[i..]);
        }

        for (; i < from.Length; i++)
        {
            to[i] += from[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> CellsOf(int node) => cells.AsSpan(node * symbols, symbols);

    private readonly struct Summing(ContextTrie trie, T[] cells, int symbols) : INodeVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int node, int top, int depth)
        {
            Span<T> sums = cells.AsSpan(node * symbols, symbols);
            foreach (int child in trie.Children(node))
            {
                ReadOnlySpan<T> counts = cells.AsSpan(child * symbols, sums.Length);
                for (int symbol = 0; symbol < sums.Length; symbol++)
                {
                    sums[symbol] += counts[symbol];
                }
            }
        }
    }
}
