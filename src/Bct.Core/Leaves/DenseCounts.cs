using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Bct.Data;
using Bct.Tries;

namespace Bct.Leaves;

/// <summary>A counter for every node and symbol: for small alphabets and complete tries.</summary>
internal sealed class DenseCounts<T> : WritableCounts
    where T : unmanaged, IBinaryInteger<T>
{
    private const string Activity = "Counting";

    // A smaller table is taken to stay in the cache, and to need no fetching ahead.
    private const int CachedCells = 1 << 18;

    private readonly int symbols;
    private T[] cells;

    public DenseCounts(int nodes, int symbols)
    {
        this.symbols = symbols;
        cells = LargeArrays.Zeroed<T>(Arrays.Checked((long)nodes * symbols));
    }

    public override bool ScoresQuickly => symbols <= DenseSymbols;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> CellsOf(int node) => cells.AsSpan(node * symbols, symbols);

    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public override long Total(int node)
    {
        T total = T.Zero;
        foreach (T count in CellsOf(node))
        {
            total += count;
        }

        return long.CreateTruncating(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override long Increment(int node, int symbol) => long.CreateTruncating(cells[(node * symbols) + symbol]++);

    public override (long Count, int Kinds) Find(int node, int symbol) =>
        (long.CreateTruncating(CellsOf(node)[symbol]), symbols - CellsOf(node).Count(T.Zero));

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
    public override double Score(int first, int nodes, CountScore score)
    {
        CountFunction cell = score.Cell;
        double all = 0;
        for (int node = first; node < first + nodes; node++)
        {
            double sum = 0;
            long total = 0;
            foreach (T count in CellsOf(node))
            {
                sum += cell.Of(long.CreateTruncating(count));
                total += long.CreateTruncating(count);
            }

            all += sum - score.Total.Of(total);
        }

        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vector512<double> Score(int node, LaneScore score, out long total)
    {
        Vector512<double> sum = default;
        long all = 0;
        foreach (T count in CellsOf(node))
        {
            sum += score.Cell.Of(long.CreateTruncating(count));
            all += long.CreateTruncating(count);
        }

        total = all;
        return sum - score.Total.Of(all);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int node) => Arrays.Prefetch(ref cells[node * symbols]);

    public override void Add(int node, int symbol, long amount) =>
        cells[(node * symbols) + symbol] += T.CreateTruncating(amount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddTo(Span<double> sums, int node, double weight)
    {
        Span<T> counts = CellsOf(node);
        for (int symbol = 0; symbol < counts.Length; symbol++)
        {
            sums[symbol] += weight * long.CreateTruncating(counts[symbol]);
        }
    }

    public override void SumUp(ContextTrie trie, Work work) =>
        trie.Sweep(new Summing(trie, cells, symbols), work, Activity, innerOnly: true);

    public override void AddNode(int node, int copyOf)
    {
        Arrays.Reserve(ref cells, (node + 1L) * symbols);
        if (copyOf >= 0)
        {
            CellsOf(copyOf).CopyTo(CellsOf(node));
        }
    }

    public override WritableCounts Clone() => new DenseCounts<T>(0, symbols) { cells = [.. cells] };

    public override void CopyFrom(WritableCounts clone) => ((DenseCounts<T>)clone).cells.CopyTo(cells, 0);

    public override WritableCounts WithRoomFor(long total) =>
        total <= int.MaxValue || typeof(T) == typeof(long)
            ? this
            : new DenseCounts<long>(0, symbols) { cells = Array.ConvertAll(cells, long.CreateTruncating) };

    /// <summary>Adds to the leaves of a complete trie.</summary>
    public void AddLeaves(CompleteLayout layout, LeafCounters leaves)
    {
        int first = layout.FirstLeaf * symbols;
        byte[] bytes = leaves.Bytes;
        Cores.ForRanges(0, bytes.Length, StepsPerReport.Quick, (from, to) =>
            AddAll(bytes.AsSpan(from..to), cells.AsSpan(first + from))
        );
        foreach ((int cell, int more) in leaves.Excess)
        {
            cells[first + cell] += T.CreateTruncating(more);
        }
    }

    public override void CountLeaves(Codes text, SortedPoints points, Work work) =>
        Cores.ForRanges(0, points.Count, StepsPerReport.Quick, (from, to) =>
        {
            work.Report(Activity, from, points.Count);
            CountLeaves(text, points, points.LeafStart(from), points.LeafStart(to));
        });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void CountLeaves(TrieInput input, int[] leafAt, Work work)
    {
        T[] table = cells;
        Codes text = input.Text;
        int m = symbols;
        bool scattered = table.Length > Math.Max(input.Points, CachedCells);
        foreach (Stretch piece in input.Pieces(work, Activity))
        {
            // Repeats are added at once: one counter cannot be raised again until the last write to it is done.
            int last = 0;
            T repeats = T.Zero;
            for (int position = piece.Start; position < piece.End; position++, repeats++)
            {
                if (scattered)
                {
                    Arrays.Prefetch(ref table[leafAt[Math.Min(position + Arrays.FarAhead, piece.End - 1)] * m]);
                }

                int cell = (leafAt[position] * m) + text[position];
                if (cell != last)
                {
                    table[last] += repeats;
                    (last, repeats) = (cell, T.Zero);
                }
            }

            table[last] += repeats;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountLeaves(Codes text, SortedPoints points, int from, int to)
    {
        for (int i = from; i < to; i++)
        {
            cells[(points.Leaves[i] * symbols) + text[points.Positions[i]]] += T.CreateTruncating(points.Weight(i));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddAll(ReadOnlySpan<byte> from, Span<T> to)
    {
        int i = 0;
        for (; typeof(T) == typeof(int) && i + Vector<byte>.Count <= from.Length; i += Vector<byte>.Count)
        {
            Span<Vector<uint>> sums = MemoryMarshal.Cast<T, Vector<uint>>(to.Slice(i, Vector<byte>.Count));
            Vector.Widen(new Vector<byte>(from[i..]), out Vector<ushort> low, out Vector<ushort> high);
            sums[0] += Vector.WidenLower(low);
            sums[1] += Vector.WidenUpper(low);
            sums[2] += Vector.WidenLower(high);
            sums[3] += Vector.WidenUpper(high);
        }

        for (; i < from.Length; i++)
        {
            to[i] += T.CreateTruncating(from[i]);
        }
    }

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
