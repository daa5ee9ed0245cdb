using System.Buffers;
using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Tries;

/// <summary>
/// Sorts contexts by as many symbols as fit in 64 bits, then each group of ties by its next symbols. Many contexts are
/// first dealt into buckets, which fit in the cache and go to different cores.
/// </summary>
internal sealed class PackedSort(ContextKeys keys, int[] positions, int[] shared, long budget, Work work)
{
    private const string Activity = "Sorting contexts";
    private const int BucketBits = 12;
    private const int Buckets = 1 << BucketBits;

    // Fewer contexts fit in the cache as they are.
    private const int Many = 1 << 15;

    // Each piece that is dealt has counters of its own for all the buckets.
    private const int MostPieces = 32;

    private long budget = budget;

    /// <summary>Whether one key holds a whole context.</summary>
    public static bool Suits(TrieInput input) => (long)input.Depth * Codes.BitsFor(input.Arity) <= 64;

    /// <summary>
    /// Sorts the positions, whose array it uses up; or gives up and returns null once ties have cost so many further
    /// keys.
    /// </summary>
    public static SortedContexts? Sort(TrieInput input, int[]? lengths, int[] positions, long budget, Work work)
    {
        var keys = new ContextKeys(input, lengths);
        int count = positions.Length;
        int[] other = LargeArrays.Touched<int>(count);
        if (count < Many)
        {
            var whole = new PackedSort(keys, positions, other, budget, work);
            return whole.Sort(0, count) ? new SortedContexts(positions, other, count) : null;
        }

        int[] starts = Deal(keys, positions, other, work);
        var sorter = new PackedSort(keys, other, positions, budget, work);
        return sorter.SortBuckets(starts) ? new SortedContexts(other, positions, count) : null;
    }

    /// <summary>Deals positions by the first bits of their keys, and returns where each bucket starts.</summary>
    private static int[] Deal(ContextKeys keys, int[] positions, int[] dealt, Work work)
    {
        int size = Math.Max(Many, (positions.Length / MostPieces) + 1);
        var next = new int[((positions.Length - 1) / size) + 1][];
        Cores.ForRanges(0, positions.Length, size, (from, to) =>
        {
            work.Report(Activity, from, 4L * positions.Length);
            Deal(keys, positions.AsSpan(from..to), next[from / size] = new int[Buckets], null);
        });

        int[] starts = new int[Buckets + 1];
        for (int bucket = 0, start = 0; bucket < Buckets; starts[++bucket] = start)
        {
            foreach (int[] piece in next)
            {
                (piece[bucket], start) = (start, start + piece[bucket]);
            }
        }

        Cores.ForRanges(0, positions.Length, size, (from, to) =>
        {
            work.Cancellation.ThrowIfCancellationRequested();
            Deal(keys, positions.AsSpan(from..to), next[from / size], dealt);
        });
        return starts;
    }

    /// <summary>Counts each position in its bucket and, if there is an array for them, puts it at that count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Deal(ContextKeys keys, ReadOnlySpan<int> positions, int[] next, int[]? dealt)
    {
        int width = keys.Filling(BucketBits);
        foreach (int position in positions)
        {
            int to = next[keys.Of(position, 0, width) >> (64 - BucketBits)]++;
            if (dealt is not null)
            {
                dealt[to] = position;
            }
        }
    }

    private bool SortBuckets(int[] starts)
    {
        Cores.For(Buckets, bucket =>
        {
            if (starts[bucket] < starts[bucket + 1] && budget >= 0)
            {
                work.Report(Activity, starts[bucket], positions.Length);
                Sort(starts[bucket], starts[bucket + 1]);
            }
        });

        int width = keys.Width(0);
        for (int bucket = 1; bucket < Buckets; bucket++)
        {
            int first = starts[bucket];
            if (first > 0 && first < starts[bucket + 1])
            {
                shared[first] = keys.Shared(
                    keys.Of(positions[first - 1], 0, width),
                    keys.Of(positions[first], 0, width)
                );
            }
        }

        return budget >= 0;
    }

    /// <returns>Whether the budget sufficed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Sort(int from, int to)
    {
        ulong[] room = ArrayPool<ulong>.Shared.Rent(to - from);
        var groups = new Stack<(int Start, int End, int Known)>();
        groups.Push((from, to, 0));
        long spent = from - to;
        while (groups.TryPop(out var group) && spent <= budget)
        {
            (int start, int end, int known) = group;
            Span<int> items = positions.AsSpan(start..end);
            Span<ulong> sorted = room.AsSpan(0, items.Length);
            int width = keys.Width(known);
            for (int i = 0; i < items.Length; i++)
            {
                if (i % StepsPerReport.Quick == 0)
                {
                    work.Cancellation.ThrowIfCancellationRequested();
                }

                keys.Prefetch(items[Math.Min(i + Arrays.NearAhead, items.Length - 1)] - known);
                sorted[i] = keys.Of(items[i], known, width);
            }

            spent += items.Length;
            RadixSort.Sort(sorted, items, work);
            for (int i = 1, tiedFrom = 0; i <= items.Length; i++)
            {
                if (i < items.Length && sorted[i] == sorted[i - 1])
                {
                    shared[start + i] = known + width;
                    continue;
                }

                if (i - tiedFrom > 1 && known + width < keys.Length(items[tiedFrom]))
                {
                    groups.Push((start + tiedFrom, start + i, known + width));
                }

                if (i < items.Length)
                {
                    shared[start + i] = known + keys.Shared(sorted[i], sorted[i - 1]);
                }

                tiedFrom = i;
            }
        }

        ArrayPool<ulong>.Shared.Return(room);
        return Interlocked.Add(ref budget, -spent) >= 0;
    }
}
