using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bct.Data;

namespace Bct.Tries;

/// <summary>Sorts contexts by as many symbols as fit in 64 bits, then each group of ties by its next symbols.</summary>
internal static class PackedSort
{
    private const string Activity = "Sorting contexts";

    /// <summary>Whether one key holds a whole context.</summary>
    public static bool Suits(TrieInput input) => (long)input.Depth * Codes.BitsFor(input.Arity) <= 64;

    /// <summary>Sorts the positions in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SortedContexts Sort(TrieInput input, int[]? lengths, int[] positions, Work work)
    {
        int bits = Codes.BitsFor(input.Arity), perKey = 64 / bits;
        int[] shared = new int[positions.Length];
        ulong[] keys = GC.AllocateUninitializedArray<ulong>(positions.Length);
        var groups = new Stack<(int Start, int End, int Known)>();
        groups.Push((0, positions.Length, 0));
        while (groups.TryPop(out var group))
        {
            (int start, int end, int known) = group;
            int width = Math.Min(perKey, input.Depth - known);
            for (int i = start; i < end; i++)
            {
                if ((i & 0xFFFF) == 0)
                {
                    work.Report(Activity, i, positions.Length);
                }

                int length = lengths is null ? input.Depth : lengths[positions[i]];
                keys[i] = Key(input.Text, positions[i] - known, Math.Min(width, length - known), bits);
            }

            RadixSort.Sort(keys.AsSpan(start, end - start), positions.AsSpan(start, end - start), work);
            for (int i = start + 1, tiedFrom = start; i <= end; i++)
            {
                if (i < end && keys[i] == keys[i - 1])
                {
                    shared[i] = known + width;
                    continue;
                }

                if (i - tiedFrom > 1 && known + width < (lengths is null ? input.Depth : lengths[positions[tiedFrom]]))
                {
                    groups.Push((tiedFrom, i, known + width));
                }

                if (i < end)
                {
                    shared[i] = known + (BitOperations.LeadingZeroCount(keys[i] ^ keys[i - 1]) / bits);
                }

                tiedFrom = i;
            }
        }

        return new SortedContexts(positions, shared, positions.Length);
    }

    /// <summary>The symbols before a position, the most recent in the highest bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Key(Codes text, int position, int count, int bits)
    {
        ulong key = 0;
        int back = 0;
        if (bits == 1 && text.Narrow is { } narrow && BitConverter.IsLittleEndian)
        {
            // The product gathers the low bit of each of eight bytes into its top byte.
            for (; back + 8 <= count; back += 8)
            {
                key = (key << 8) | ((MemoryMarshal.Read<ulong>(narrow.AsSpan(position - back - 8, 8)) * 0x0102040810204080) >> 56);
            }
        }

        for (; back < count; back++)
        {
            key = (key << bits) | (uint)text[position - back - 1];
        }

        return key << (64 - (count * bits));
    }
}
