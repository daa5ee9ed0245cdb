using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Bct.Tries;

namespace Bct.Leaves;

/// <summary>
/// The counts of a large complete trie in a quarter of the memory. Its leaves have a byte for each symbol. Their
/// parents, the twigs, are summed when they are asked for, and only the levels above have counters of their own.
/// </summary>
internal sealed class NarrowCounts : CountTable
{
    // A smaller trie takes too little memory to be worth the slower counts.
    private const int LeastNodes = 1 << 15;

    // Smaller tasks would spread better over the cores, and spend more on starting.
    private const int NodesPerTask = 1 << 12;

    private readonly CompleteLayout layout;
    private readonly LeafCounters leaves;
    private readonly DenseCounts<int> upper;
    private readonly int symbols;
    private readonly int firstTwig;
    private readonly int firstLeaf;

    public NarrowCounts(CompleteLayout layout, LeafCounters leaves, Work work)
    {
        this.layout = layout;
        this.leaves = leaves;
        symbols = layout.Symbols;
        firstTwig = layout.LevelStart(layout.Depth - 1);
        firstLeaf = layout.FirstLeaf;

        var above = new CompleteLayout(symbols, layout.Depth - 2);
        upper = new DenseCounts<int>(above.NodeCount, symbols);
        Cores.ForRanges(above.FirstLeaf, above.NodeCount, NodesPerTask, SumTwigs);
        upper.SumUp(new ContextTrie(above), work);
    }

    public override bool ScoresQuickly => true;

    public static bool Suits(CompleteLayout layout) =>
        layout.Symbols <= WritableCounts.DenseSymbols && layout.NodeCount >= LeastNodes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Total(int node)
    {
        if (node < firstTwig)
        {
            return upper.Total(node);
        }

        int cells = node < firstLeaf ? symbols * symbols : symbols;
        int first = (node - (node < firstLeaf ? firstTwig : firstLeaf)) * cells;
        long total = 0;
        for (int cell = first; cell < first + cells; cell++)
        {
            total += leaves[cell];
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override SymbolCount[] Row(int node)
    {
        Span<SymbolCount> row = stackalloc SymbolCount[WritableCounts.DenseSymbols];
        int kinds = 0;
        for (int symbol = 0; symbol < symbols; symbol++)
        {
            row[kinds] = new SymbolCount(symbol, Count(node, symbol));
            kinds += row[kinds].Count > 0 ? 1 : 0;
        }

        return row[..kinds].ToArray();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (long Count, int Kinds) Find(int node, int symbol)
    {
        int kinds = 0;
        for (int other = 0; other < symbols; other++)
        {
            kinds += Count(node, other) > 0 ? 1 : 0;
        }

        return (Count(node, symbol), kinds);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Score(int first, int nodes, CountScore score) =>
        symbols switch
        {
            // A constant lets the compiler unroll the loops.
            2 => Score(first, nodes, score, 2),
            3 => Score(first, nodes, score, 3),
            4 => Score(first, nodes, score, 4),
            _ => Score(first, nodes, score, symbols),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vector512<double> Score(int node, LaneScore score, out long total)
    {
        Vector512<double> sum = default;
        long all = 0;
        for (int symbol = 0; symbol < symbols; symbol++)
        {
            int count = Count(node, symbol);
            sum += score.Cell.Of(count);
            all += count;
        }

        total = all;
        return sum - score.Total.Of(all);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddTo(Span<double> sums, int node, double weight)
    {
        for (int symbol = 0; symbol < symbols; symbol++)
        {
            sums[symbol] += weight * Count(node, symbol);
        }
    }

    public override WritableCounts WithRoomFor(long total)
    {
        var wide = new DenseCounts<int>(layout.NodeCount, symbols);
        wide.AddLeaves(layout, leaves);
        wide.SumUp(new ContextTrie(layout), Work.None);
        return wide.WithRoomFor(total);
    }

    /// <summary>Scores straight from the bytes, unless they add up to so much that one may be full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Score(int first, int nodes, CountScore score, int m)
    {
        ReadOnlySpan<double> cell = score.Cell.Small;
        double all = 0;
        for (int node = first; node < first + nodes; node++)
        {
            double sum = 0;
            int total = 0;
            if (node >= firstLeaf)
            {
                ReadOnlySpan<byte> row = leaves.Bytes.AsSpan((node - firstLeaf) * m, m);
                for (int symbol = 0; symbol < m; symbol++)
                {
                    sum += cell[row[symbol]];
                    total += row[symbol];
                }
            }
            else if (node >= firstTwig)
            {
                ReadOnlySpan<byte> rows = leaves.Bytes.AsSpan((node - firstTwig) * m * m, m * m);
                for (int symbol = 0; symbol < m; symbol++)
                {
                    int count = Column(rows, symbol, m);
                    sum += cell[count];
                    total += count;
                }
            }

            all += node < firstTwig || total >= LeafCounters.Full ? Score(node, score) : sum - score.Total.Small[total];
        }

        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Column(ReadOnlySpan<byte> rows, int symbol, int m)
    {
        int sum = 0;
        for (int row = 0; row < m; row++)
        {
            sum += rows[(row * m) + symbol];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Score(int node, CountScore score)
    {
        double sum = 0;
        long total = 0;
        for (int symbol = 0; symbol < symbols; symbol++)
        {
            int count = Count(node, symbol);
            sum += score.Cell.Of(count);
            total += count;
        }

        return sum - score.Total.Of(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Count(int node, int symbol)
    {
        if (node >= firstLeaf)
        {
            return leaves[((node - firstLeaf) * symbols) + symbol];
        }

        return node >= firstTwig ? Sum((node - firstTwig) * symbols, symbols, symbol) : upper.CellsOf(node)[symbol];
    }

    /// <summary>A symbol's count over so many leaves, from the one with this index on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Sum(int index, int count, int symbol)
    {
        int sum = 0;
        int end = (index + count) * symbols;
        for (int cell = (index * symbols) + symbol; cell < end; cell += symbols)
        {
            sum += leaves[cell];
        }

        return sum;
    }

    /// <summary>Fills the counters of some parents of twigs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumTwigs(int from, int to)
    {
        int below = symbols * symbols;
        int first = layout.LevelStart(layout.Depth - 2);
        for (int node = from; node < to; node++)
        {
            Span<int> counts = upper.CellsOf(node);
            ReadOnlySpan<byte> rows = leaves.Bytes.AsSpan((node - first) * below * symbols, below * symbols);
            bool plain = !rows.Contains(LeafCounters.Full);
            for (int symbol = 0; symbol < counts.Length; symbol++)
            {
                int sum = 0;
                for (int cell = symbol; plain && cell < rows.Length; cell += counts.Length)
                {
                    sum += rows[cell];
                }

                counts[symbol] = plain ? sum : Sum((node - first) * below, below, symbol);
            }
        }
    }
}
