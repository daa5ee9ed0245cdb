using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bct.Tries;

/// <summary>
/// Suffix arrays in linear time by induced sorting (Nong, Zhang and Chan, 2009), and their common prefixes.
/// </summary>
internal static class SuffixArray
{
    private const string Activity = "Sorting suffixes";

    /// <summary>
    /// The starts of the suffixes in order. A suffix comes before the longer ones that begin with it.
    /// </summary>
    public static int[] Of<T>(ReadOnlySpan<T> text, int arity, Work work)
        where T : unmanaged, IBinaryInteger<T>
    {
        int[] order = GC.AllocateUninitializedArray<int>(text.Length);
        if (text.Length > 0)
        {
            Sort(text, arity, order, work);
        }

        return order;
    }

    /// <summary>
    /// For each start, how many symbols its suffix shares with the one before it in order (Kärkkäinen, Manzini and
    /// Puglisi, 2009).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] SharedByStart<T>(ReadOnlySpan<T> text, int[] order, Work work)
        where T : unmanaged, IBinaryInteger<T>
    {
        int[] shared = GC.AllocateUninitializedArray<int>(text.Length);
        for (int rank = 0, before = text.Length; rank < order.Length; before = order[rank++])
        {
            Poll(work, rank, order.Length);
            Arrays.Prefetch(ref shared[order[Math.Min(rank + Arrays.FarAhead, order.Length - 1)]]);
            shared[order[rank]] = before;
        }

        for (int start = 0, length = 0; start < text.Length; start++)
        {
            Poll(work, start, text.Length);
            int other = shared[start];
            int most = text.Length - Math.Max(start, other);
            for (length = Math.Min(length, most); length < most && text[start + length] == text[other + length]; )
            {
                length++;
            }

            shared[start] = length;
            length -= length > 0 ? 1 : 0;
        }

        return shared;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Poll(Work work, int done, int total)
    {
        if ((done + 1) % StepsPerReport.Quickest == 0)
        {
            work.Report(Activity, done, total);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort<T>(ReadOnlySpan<T> text, int arity, Span<int> order, Work work)
        where T : unmanaged, IBinaryInteger<T>
    {
        int[] bucketStart = new int[arity + 1];
        foreach (T symbol in text)
        {
            bucketStart[int.CreateTruncating(symbol) + 1]++;
        }

        for (int symbol = 0; symbol < arity; symbol++)
        {
            bucketStart[symbol + 1] += bucketStart[symbol];
        }

        // A valley is a suffix smaller than both its neighbours. Their order induces that of all the rest.
        int[] valleys = Valleys(text);
        Induce(text, bucketStart, valleys, order, keepValleysOnly: true, work);
        int[] sorted = new int[valleys.Length];
        for (int rank = 0, count = 0; count < sorted.Length; rank++)
        {
            if (order[rank] > 0)
            {
                sorted[count++] = order[rank];
            }
        }

        int[] names = Name(text, valleys, sorted, order, out int distinct, work);
        if (distinct < valleys.Length)
        {
            Sort<int>(names, distinct, sorted, work);
            foreach (ref int valley in sorted.AsSpan())
            {
                valley = valleys[valley];
            }
        }

        Induce(text, bucketStart, sorted, order, keepValleysOnly: false, work);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Valleys<T>(ReadOnlySpan<T> text)
        where T : unmanaged, IBinaryInteger<T>
    {
        int[] found = GC.AllocateUninitializedArray<int>((text.Length / 2) + 1);
        int free = found.Length - 1;
        int rising = 0;
        for (int i = text.Length - 2; i >= 0; i--)
        {
            // Without branches, which random text would mispredict: rises is 1 when suffix i is below suffix i + 1.
            int rises = (int.CreateTruncating(text[i]) - int.CreateTruncating(text[i + 1]) - rising) >>> 31;
            found[free] = i + 1;
            free -= rising & ~rises;
            rising = rises;
        }

        return found[(free + 1)..];
    }

    /// <summary>Names each stretch from one valley to the next by its rank, in text order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Name<T>(
        ReadOnlySpan<T> text,
        int[] valleys,
        int[] sorted,
        Span<int> scratch,
        out int distinct,
        Work work
    )
        where T : unmanaged, IBinaryInteger<T>
    {
        // The last stretch runs off the end and equals no other; length 0 marks it.
        for (int i = 0; i < valleys.Length; i++)
        {
            scratch[valleys[i] >> 1] = i + 1 < valleys.Length ? valleys[i + 1] - valleys[i] + 1 : 0;
        }

        distinct = 0;
        ReadOnlySpan<T> before = default;
        for (int rank = 0; rank < sorted.Length; rank++)
        {
            Poll(work, rank, sorted.Length);
            ReadOnlySpan<T> stretch = text.Slice(sorted[rank], scratch[sorted[rank] >> 1]);
            distinct += stretch.IsEmpty || !stretch.SequenceEqual(before) ? 1 : 0;
            scratch[sorted[rank] >> 1] = distinct - 1;
            before = stretch;
        }

        int[] names = GC.AllocateUninitializedArray<int>(valleys.Length);
        for (int i = 0; i < names.Length; i++)
        {
            names[i] = scratch[valleys[i] >> 1];
        }

        return names;
    }

    /// <summary>
    /// Places the valleys, then falling suffixes left to right and rising ones right to left. An entry is stored
    /// complemented when the suffix before it rises, so that each pass knows whose turn it is without a table of types.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Induce<T>(
        ReadOnlySpan<T> text,
        int[] bucketStart,
        int[] valleys,
        Span<int> order,
        bool keepValleysOnly,
        Work work
    )
        where T : unmanaged, IBinaryInteger<T>
    {
        order.Clear();
        int[] next = bucketStart[1..];
        for (int i = valleys.Length - 1; i >= 0; i--)
        {
            order[--next[int.CreateTruncating(text[valleys[i]])]] = valleys[i];
        }

        bucketStart.AsSpan(0, next.Length).CopyTo(next);
        for (int rank = -1; rank < order.Length; rank++)
        {
            Poll(work, rank + 1, order.Length);
            int start = (rank < 0 ? text.Length : order[rank]) - 1;
            if (start >= 0)
            {
                int symbol = int.CreateTruncating(text[start]);
                int before = int.CreateTruncating(text[Math.Max(start - 1, 0)]);
                order[next[symbol]++] = start ^ ((before - symbol) >> 31);
                if (keepValleysOnly && rank >= 0)
                {
                    order[rank] = 0;
                }
            }
        }

        bucketStart.AsSpan(1).CopyTo(next);
        for (int rank = order.Length - 1; rank >= 0; rank--)
        {
            Poll(work, rank, order.Length);
            if (order[rank] < 0)
            {
                int start = ~order[rank] - 1;
                order[rank] = keepValleysOnly ? 0 : start + 1;
                int symbol = int.CreateTruncating(text[start]);
                order[--next[symbol]] =
                    start == 0 ? 0 : start ^ ((int.CreateTruncating(text[start - 1]) - symbol - 1) >> 31);
            }
        }
    }
}
