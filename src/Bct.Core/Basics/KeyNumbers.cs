using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bct;

/// <summary>
/// Numbers keys from 0 in the order they are first met. It is an open table, for hot loops that a dictionary would
/// slow.
/// </summary>
internal sealed class KeyNumbers
{
    private Slot[] slots = new Slot[64];
    private int shift = 64 - 6;

    /// <summary>One key for two numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Pair(int first, int second) => ((long)first << 32) | (uint)second;

    public int Count { get; private set; }

    /// <summary>The key's number, which is the count before the call if the key is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NumberOf(long key)
    {
        ref Slot slot = ref Find(key);
        if (slot.Ordinal > 0)
        {
            return slot.Ordinal - 1;
        }

        slot = new Slot(key, ++Count);
        if (2L * Count > slots.Length)
        {
            Grow();
        }

        return Count - 1;
    }

    /// <summary>The key's number, or -1 if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(long key) => Find(key).Ordinal - 1;

    public void Clear()
    {
        Array.Clear(slots);
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Slot Find(long key)
    {
        Slot[] all = slots;
        int at = (int)(((ulong)key * 0x9E3779B97F4A7C15) >> shift);
        while (all[at].Ordinal > 0 && all[at].Key != key)
        {
            at = (at + 1) & (all.Length - 1);
        }

        return ref all[at];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow()
    {
        Slot[] old = slots;
        slots = new Slot[2 * old.Length];
        shift--;
        foreach (Slot slot in old)
        {
            if (slot.Ordinal > 0)
            {
                Find(slot.Key) = slot;
            }
        }
    }

    /// <param name="Ordinal">The key's number plus 1; 0 in an empty slot.</param>
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Slot(long Key, int Ordinal);
}
