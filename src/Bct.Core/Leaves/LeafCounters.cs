using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Tries;

namespace Bct.Leaves;

/// <summary>
/// The counts at the leaves of a complete trie, by leaf index * m + symbol, in a byte each. What the few full bytes
/// cannot hold is kept aside.
/// </summary>
internal sealed class LeafCounters
{
    public const byte Full = byte.MaxValue;

    // A core's own table must be cleared and added up, which only enough points repay.
    private const int CellsPerPoint = 4;
    private const int FewestPerCore = 1 << 17;

    private readonly Dictionary<int, int> excess = [];

    private LeafCounters(byte[] bytes) => Bytes = bytes;

    public byte[] Bytes { get; }

    /// <summary>For some of the full bytes, by how much the count exceeds them.</summary>
    public IReadOnlyDictionary<int, int> Excess => excess;

    public int this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Bytes[cell] < Full ? Bytes[cell] : Beyond(cell);
    }

    /// <summary>Each core counts a share of the points into a table of its own.</summary>
    public static LeafCounters Of(CompleteLayout layout, TrieInput input, Work work)
    {
        int size = (layout.NodeCount - layout.FirstLeaf) * layout.Symbols;
        long points = input.Points;
        int parts = (int)
            Math.Clamp(points / Math.Max(size / CellsPerPoint, FewestPerCore), 1, Environment.ProcessorCount);
        var tables = new byte[parts][];
        var wrapped = new List<int>[parts];
        Cores.For(parts, part =>
        {
            tables[part] = part == 0 ? LargeArrays.Of<byte>(size) : ArrayPool<byte>.Shared.Rent(size);
            tables[part].AsSpan(0, size).Clear();
            TrieInput share = input.Slice(points * part / parts, points * (part + 1) / parts);
            wrapped[part] = Count(layout, share, tables[part], work);
        });

        var counters = new LeafCounters(tables[0]);
        foreach (byte[] table in tables.AsSpan(1))
        {
            counters.Add(table.AsSpan(0, size));
            ArrayPool<byte>.Shared.Return(table);
        }

        foreach (List<int> cells in wrapped)
        {
            foreach (int cell in cells)
            {
                counters.Add(cell, Full + 1);
            }
        }

        return counters;
    }

    /// <returns>A cell for each time that its byte wrapped round to 0.</returns>
    private static List<int> Count(CompleteLayout layout, TrieInput input, byte[] table, Work work)
    {
        var wrapped = new List<int>();
        Codes text = input.Text;
        foreach (Stretch piece in input.Pieces(work, "Counting"))
        {
            int index = layout.IndexAt(text, piece.Start);
            if (text.Narrow is { } narrow)
            {
                layout.Count<byte>(narrow.AsSpan(piece.Start, piece.Length), index, table, wrapped.Add);
            }
            else
            {
                layout.Count<int>(text.Wide.AsSpan(piece.Start, piece.Length), index, table, wrapped.Add);
            }
        }

        return wrapped;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<byte> table)
    {
        int width = Vector<byte>.Count;
        for (int start = 0; start < table.Length; start += width)
        {
            if (start + width <= table.Length)
            {
                var own = new Vector<byte>(Bytes, start);
                Vector<byte> sum = own + new Vector<byte>(table[start..]);
                if (!Vector.LessThanAny(sum, own))
                {
                    sum.CopyTo(Bytes, start);
                    continue;
                }
            }

            for (int cell = start; cell < Math.Min(start + width, table.Length); cell++)
            {
                Add(cell, table[cell]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int cell, int amount)
    {
        int count = this[cell] + amount;
        Bytes[cell] = (byte)Math.Min(count, Full);
        if (count > Full)
        {
            excess[cell] = count - Full;
        }
    }

    private int Beyond(int cell) => excess.TryGetValue(cell, out int more) ? Full + more : Full;
}
