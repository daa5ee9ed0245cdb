using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Bct.Data;
using Bct.Tries;

namespace Bct.Leaves;

/// <summary>For each node, just the symbols that occur, so that nothing costs nodes times symbols.</summary>
internal sealed class SparseCounts(int nodes, int symbols) : WritableCounts
{
    private const string Activity = "Counting";

    // An entry is a symbol above a 44-bit count, so entries sort by symbol.
    private const int CountBits = 44;
    private const ulong CountMask = (1UL << CountBits) - 1;

    private Slice[] rows = new Slice[nodes];
    private ulong[] entries = new ulong[2L * nodes < Array.MaxLength ? 2 * nodes : nodes];
    private int used;

    public override bool ScoresQuickly => false;

    public override long Total(int node) => rows[node].Total;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Increment(int node, int symbol)
    {
        if (Find(EntriesOf(node), symbol) is >= 0 and int at)
        {
            rows[node].Total++;
            return (long)(entries[rows[node].Start + at]++ & CountMask);
        }

        Add(node, symbol, 1);
        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (long Count, int Kinds) Find(int node, int symbol)
    {
        Span<ulong> row = EntriesOf(node);
        int at = Find(row, symbol);
        return (at < 0 ? 0 : (long)(row[at] & CountMask), row.Length);
    }

    public override SymbolCount[] Row(int node)
    {
        Span<ulong> packed = EntriesOf(node);
        var row = new SymbolCount[packed.Length];
        for (int i = 0; i < row.Length; i++)
        {
            row[i] = new SymbolCount((int)(packed[i] >> CountBits), (long)(packed[i] & CountMask));
        }

        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Score(int first, int nodes, CountScore score)
    {
        double all = 0;
        for (int node = first; node < first + nodes; node++)
        {
            double sum = 0;
            foreach (ulong entry in EntriesOf(node))
            {
                sum += score.Cell.Of((long)(entry & CountMask));
            }

            all += sum - score.Total.Of(rows[node].Total);
        }

        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vector512<double> Score(int node, LaneScore score, out long total)
    {
        Vector512<double> sum = default;
        foreach (ulong entry in EntriesOf(node))
        {
            sum += score.Cell.Of((long)(entry & CountMask));
        }

        total = rows[node].Total;
        return sum - score.Total.Of(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(int node, int symbol, long amount)
    {
        ref Slice row = ref rows[node];
        int at = Find(EntriesOf(node), symbol);
        if (at < 0)
        {
            at = ~at;
            if (row.Length == row.Capacity)
            {
                Move(ref row, Math.Max(1, 2 * row.Length));
            }

            EntriesOf(node)[at..].CopyTo(entries.AsSpan(row.Start + at + 1));
            entries[row.Start + at] = (ulong)symbol << CountBits;
            row.Length++;
        }

        row.Total += amount;
        if (((entries[row.Start + at] += (ulong)amount) & CountMask) == 0)
        {
            EntriesOf(node)[(at + 1)..].CopyTo(entries.AsSpan(row.Start + at));
            row.Length--;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddTo(Span<double> sums, int node, double weight)
    {
        foreach (ulong entry in EntriesOf(node))
        {
            sums[(int)(entry >> CountBits)] += weight * (long)(entry & CountMask);
        }
    }

    /// <summary>Needs a linked trie fresh from a bulk build, where children are numbered before their parent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SumUp(ContextTrie trie, Work work)
    {
        long[] sums = new long[symbols];
        int[] touched = new int[symbols];
        for (int node = 0; node < trie.NodeCount; node++)
        {
            if (node % StepsPerReport.Quick == 0)
            {
                work.Report(Activity, node, trie.NodeCount);
            }

            int distinct = 0;
            foreach (int child in trie.Children(node))
            {
                foreach (ulong entry in EntriesOf(child))
                {
                    int symbol = (int)(entry >> CountBits);
                    if (sums[symbol] == 0)
                    {
                        touched[distinct++] = symbol;
                    }

                    sums[symbol] += (long)(entry & CountMask);
                }
            }

            if (distinct == 0)
            {
                continue;
            }

            ref Slice row = ref rows[node];
            Move(ref row, distinct);
            touched.AsSpan(0, distinct).Sort();
            foreach (int symbol in touched.AsSpan(0, distinct))
            {
                entries[row.Start + row.Length++] = ((ulong)symbol << CountBits) | (ulong)sums[symbol];
                row.Total += sums[symbol];
                sums[symbol] = 0;
            }
        }
    }

    public override void AddNode(int node, int copyOf)
    {
        Arrays.Reserve(ref rows, node + 1L);
        if (copyOf >= 0)
        {
            rows[node] = rows[copyOf];
            Move(ref rows[node], rows[node].Length);
        }
    }

    public override WritableCounts Clone() =>
        new SparseCounts(0, symbols)
        {
            rows = [.. rows],
            entries = entries[..used],
            used = used,
        };

    public override void CopyFrom(WritableCounts clone)
    {
        var other = (SparseCounts)clone;
        other.rows.CopyTo(rows, 0);
        other.entries.CopyTo(entries, 0);
        used = other.used;
    }

    public override WritableCounts WithRoomFor(long total)
    {
        Limits.RequireObservations(total);
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void CountLeaves(Codes text, SortedPoints points, Work work)
    {
        for (int i = 0; i < points.Count; i++)
        {
            if (i % StepsPerReport.Quick == 0)
            {
                work.Report(Activity, i, points.Count);
            }

            Add(points.Leaves[i], text[points.Positions[i]], points.Weight(i));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void CountLeaves(TrieInput input, int[] leafAt, Work work)
    {
        foreach (Stretch piece in input.Pieces(work, Activity))
        {
            for (int position = piece.Start; position < piece.End; position++)
            {
                Increment(leafAt[position], input.Text[position]);
            }
        }
    }

    /// <summary>Where a symbol's entry is, or the complement of where it belongs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Find(ReadOnlySpan<ulong> row, int symbol)
    {
        int low = 0;
        for (int high = row.Length; low < high; )
        {
            int middle = (low + high) >>> 1;
            (low, high) = (int)(row[middle] >> CountBits) < symbol ? (middle + 1, high) : (low, middle);
        }

        return low < row.Length && (int)(row[low] >> CountBits) == symbol ? low : ~low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ulong> EntriesOf(int node) => entries.AsSpan(rows[node].Start, rows[node].Length);

    /// <summary>Moves a row to fresh space at the end.</summary>
    private void Move(ref Slice row, int capacity)
    {
        Arrays.Reserve(ref entries, (long)used + capacity);
        entries.AsSpan(row.Start, row.Length).CopyTo(entries.AsSpan(used));
        (row.Start, row.Capacity) = (used, capacity);
        used += capacity;
    }

    private struct Slice
    {
        public int Start;
        public int Length;
        public int Capacity;
        public long Total;
    }
}
