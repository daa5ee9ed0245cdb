using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bct.Tries;

/// <summary>Sorts keys and their items by the highest byte in which they differ, then each bucket likewise.</summary>
internal static class RadixSort
{
    // So few keys are sorted by insertion sooner than 256 buckets are counted.
    private const int Few = 40;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(Span<ulong> keys, Span<int> items, Work work)
    {
        if (keys.Length <= Few)
        {
            Insert(keys, items);
            return;
        }

        ulong[] spareKeys = ArrayPool<ulong>.Shared.Rent(keys.Length);
        int[] spareItems = ArrayPool<int>.Shared.Rent(keys.Length);
        Sort(keys, items, spareKeys, spareItems, work);
        ArrayPool<ulong>.Shared.Return(spareKeys);
        ArrayPool<int>.Shared.Return(spareItems);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(Span<ulong> keys, Span<int> items, Span<ulong> spareKeys, Span<int> spareItems, Work work)
    {
        if (keys.Length <= Few)
        {
            Insert(keys, items);
            return;
        }

        work.Cancellation.ThrowIfCancellationRequested();
        ulong differing = 0;
        foreach (ulong key in keys)
        {
            differing |= key ^ keys[0];
        }

        if (differing == 0)
        {
            return;
        }

        int shift = Math.Max(0, BitOperations.Log2(differing) - 7);
        Span<int> next = stackalloc int[256];
        foreach (ulong key in keys)
        {
            next[(byte)(key >> shift)]++;
        }

        for (int bucket = 0, start = 0; bucket < next.Length; bucket++)
        {
            (next[bucket], start) = (start, start + next[bucket]);
        }

        for (int i = 0; i < keys.Length; i++)
        {
            int to = next[(byte)(keys[i] >> shift)]++;
            (spareKeys[to], spareItems[to]) = (keys[i], items[i]);
        }

        spareKeys[..keys.Length].CopyTo(keys);
        spareItems[..keys.Length].CopyTo(items);
        for (int bucket = 0, start = 0; bucket < next.Length; start = next[bucket++])
        {
            if (next[bucket] - start > 1)
            {
                Sort(keys[start..next[bucket]], items[start..next[bucket]], spareKeys, spareItems, work);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Insert(Span<ulong> keys, Span<int> items)
    {
        for (int i = 1; i < keys.Length; i++)
        {
            ulong key = keys[i];
            int item = items[i];
            int to = i;
            for (; to > 0 && keys[to - 1] > key; to--)
            {
                (keys[to], items[to]) = (keys[to - 1], items[to - 1]);
            }

            (keys[to], items[to]) = (key, item);
        }
    }
}
