using System.Numerics;
using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Tries;

/// <summary>
/// The complete tree numbered level by level, which needs no links: the children of node i start at m i + 1.
/// A context's leaf follows from the one before by a rolling index.
/// </summary>
internal sealed class CompleteLayout
{
    /// <summary>The most counters (leaves times symbols) of a complete trie.</summary>
    public const int MostCells = 1 << 26;

    // Each point may pay for so many counters, and a few are free. More would be mostly empty, and cost memory.
    private const double CellsPerPoint = 12;
    private const int FreeCells = 256;

    private readonly int[] levelStart;
    private readonly int newestWeight;
    private readonly ulong reciprocal;
    private readonly int shift;

    public CompleteLayout(int symbols, int depth)
    {
        Symbols = symbols;
        Depth = depth;
        levelStart = new int[depth + 2];
        for (int level = 0; level <= depth; level++)
        {
            levelStart[level + 1] = (levelStart[level] * symbols) + 1;
        }

        newestWeight = (NodeCount - FirstLeaf) / symbols;

        // Division by a constant as a multiplication; exact below 2^31 (Granlund and Montgomery, 1994).
        shift = 31 + Codes.BitsFor(symbols);
        reciprocal = ((1UL << shift) + (ulong)symbols - 1) / (ulong)symbols;
    }

    public int Symbols { get; }

    public int Depth { get; }

    public int NodeCount => levelStart[Depth + 1];

    public int FirstLeaf => levelStart[Depth];

    /// <summary>
    /// Whether a counter for every context and symbol costs no more than finding the contexts that occur.
    /// </summary>
    public static bool Suits(int symbols, int depth, bool padded, long points) =>
        !padded
        && symbols > 1
        && Math.Pow(symbols, depth + 1) <= Math.Min(MostCells, (CellsPerPoint * points) + FreeCells);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LevelStart(int level) => levelStart[level];

    public int DepthOf(int node)
    {
        int depth = Depth;
        while (node < levelStart[depth])
        {
            depth--;
        }

        return depth;
    }

    /// <summary>The index among the leaves of the context at a position.</summary>
    public int IndexAt(Codes text, int position)
    {
        int index = 0;
        for (int back = 1; back <= Depth; back++)
        {
            index = (index * Symbols) + text[position - back];
        }

        return index;
    }

    /// <summary>The index, within its level, of a context without its oldest symbol.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Shorten(int index) => (int)(((ulong)index * reciprocal) >> shift);

    /// <summary>The index of the context that follows once a symbol is seen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Roll(int index, int symbol) => Shorten(index) + (symbol * newestWeight);

    /// <summary>
    /// Adds one to the counter at leaf index * m + symbol for each symbol. Counters are bytes, which keeps a large
    /// table in the cache; where one wraps round to 0, <paramref name="carry"/> hears of it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count<T>(ReadOnlySpan<T> symbols, int index, byte[] counters, Action<int> carry)
        where T : IBinaryInteger<T>
    {
        // A batch of counters is fetched while their indexes are worked out, and only then touched.
        Span<int> batch = stackalloc int[256];
        int m = Symbols;
        int weight = newestWeight;
        ulong times = reciprocal;
        int right = shift;
        int bits = BitOperations.IsPow2(m) ? BitOperations.Log2((uint)m) : 0;
        for (; !symbols.IsEmpty; symbols = symbols[batch.Length..])
        {
            batch = batch[..Math.Min(batch.Length, symbols.Length)];
            for (int i = 0; i < batch.Length; i++)
            {
                int symbol = int.CreateTruncating(symbols[i]);
                int cell = (index * m) + symbol;
                batch[i] = cell;
                Arrays.Prefetch(ref counters[cell]);
                index = (bits > 0 ? index >> bits : (int)(((uint)index * times) >> right)) + (symbol * weight);
            }

            foreach (int cell in batch)
            {
                if (++counters[cell] == 0)
                {
                    carry(cell);
                }
            }
        }
    }
}
