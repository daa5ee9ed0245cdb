using System.Runtime.CompilerServices;

namespace Bct.Leaves;

/// <summary>
/// Counts of symbols that are listed and cleared at a cost that follows the symbols met, not the alphabet.
/// </summary>
internal sealed class Tally(int symbols)
{
    private readonly long[] counts = new long[symbols];
    private readonly int[] met = new int[symbols];
    private int distinct;

    public long Total { get; private set; }

    /// <summary>The symbols that have a count, in the order they came.</summary>
    public ReadOnlySpan<int> Symbols => met.AsSpan(0, distinct);

    public long this[int symbol] => counts[symbol];

    /// <param name="count">At least 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int symbol, long count)
    {
        if (counts[symbol] == 0)
        {
            met[distinct++] = symbol;
        }

        counts[symbol] += count;
        Total += count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        foreach (int symbol in Symbols)
        {
            counts[symbol] = 0;
        }

        distinct = 0;
        Total = 0;
    }
}
