using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bct.Tries;

/// <summary>Sorts contexts as the suffixes of the reversed text.</summary>
internal static class SuffixSort
{
    public static SortedContexts Sort(TrieInput input, Work work) =>
        input.Text.Narrow is { } narrow
            ? Sort(narrow[..input.Text.Length], input, work)
            : Sort(input.Text.Wide![..input.Text.Length], input, work);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SortedContexts Sort<T>(T[] text, TrieInput input, Work work)
        where T : unmanaged, IBinaryInteger<T>
    {
        Array.Reverse(text);
        int[] order = SuffixArray.Of<T>(text, input.Arity, work);
        int[] sharedByStart = SuffixArray.SharedByStart<T>(text, order, work);

        // The suffix at start s is the context of position n - s. Complementing its entry marks it as scored.
        foreach (Stretch stretch in input.Scored)
        {
            for (int position = Math.Max(stretch.Start, 1); position < stretch.End; position++)
            {
                sharedByStart[text.Length - position] ^= -1;
            }
        }

        int[] shared = LargeArrays.Of<int>(text.Length);
        int count = 0;
        int least = 0;
        for (int rank = 0; rank < order.Length; rank++)
        {
            if (rank % StepsPerReport.Quickest == 0)
            {
                work.Report("Sorting contexts", rank, order.Length);
            }

            Arrays.Prefetch(ref sharedByStart[order[Math.Min(rank + Arrays.NearAhead, order.Length - 1)]]);
            int start = order[rank];
            int entry = sharedByStart[start];
            least = Math.Min(least, entry ^ (entry >> 31));
            if (entry < 0)
            {
                (order[count], shared[count]) = (text.Length - start, least);
                count++;
                least = input.Depth;
            }
        }

        return new SortedContexts(order, shared, count);
    }
}
