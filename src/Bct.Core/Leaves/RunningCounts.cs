using System.Runtime.CompilerServices;

namespace Bct.Leaves;

/// <summary>
/// Nodes' counts as running totals, made when first asked for, so that an observation is picked by a search.
/// </summary>
internal sealed class RunningCounts(CountTable counts)
{
    private readonly KeyNumbers nodes = new();
    private Row[] rows = new Row[64];
    private SymbolCount[] entries = new SymbolCount[64];
    private int used;

    /// <summary>Of a node; empty for -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row Of(int node)
    {
        if (node < 0)
        {
            return default;
        }

        int known = nodes.Count;
        int number = nodes.NumberOf(node);
        return number < known ? rows[number] : Add(node, number);
    }

    /// <summary>The symbol of a row's observation, these being numbered from 0 in the order of their symbols.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SymbolAt(Row row, long observation)
    {
        int low = row.Start;
        for (int high = row.Start + row.Length - 1; low < high; )
        {
            int middle = (low + high) >>> 1;
            if (entries[middle].Count <= observation)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return entries[low].Symbol;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CountInto(Tally tally, Row row)
    {
        long before = 0;
        foreach ((int symbol, long upTo) in entries.AsSpan(row.Start, row.Length))
        {
            tally.Add(symbol, upTo - before);
            before = upTo;
        }
    }

    private Row Add(int node, int number)
    {
        SymbolCount[] own = counts.Row(node);
        Arrays.Reserve(ref entries, (long)used + own.Length);
        Arrays.Reserve(ref rows, number + 1);
        long total = 0;
        foreach ((int symbol, long count) in own)
        {
            total += count;
            entries[used++] = new SymbolCount(symbol, total);
        }

        return rows[number] = new Row(used - own.Length, own.Length, total);
    }

    public readonly record struct Row(int Start, int Length, long Total);
}
