using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bct.Tries;

/// <summary>
/// Sorts the contexts of data that is mostly one symbol, the rest, as a spike train is. A context is k rests and then
/// the context of an anchor: the position after another symbol. So only the anchors are sorted, and for each k those
/// whose run of rests is long enough are listed in that same order.
/// </summary>
internal sealed class RunSort
{
    // It pays only in long data of which this share is rests, as so many samples show.
    private const int LeastPoints = 1 << 14;
    private const int Sampled = 1 << 9;
    private const double LeastShare = 0.8;

    // Steps by its fractional part meet no period.
    private const double GoldenRatio = 0.6180339887498949;

    private readonly int depth;
    private readonly int[] positions;
    private readonly int[] shared;
    private readonly int[] weights;
    private int count;

    // How many symbols the next context shares with the last one listed.
    private int common;

    private RunSort(int depth, int room)
    {
        this.depth = depth;
        positions = LargeArrays.Of<int>(room);
        shared = LargeArrays.Of<int>(room);
        weights = LargeArrays.Of<int>(room);
    }

    public static bool Suits(TrieInput input) =>
        input is { Padded: false, Points: >= LeastPoints, Text.Narrow: not null }
        && Commonest(input).Share >= LeastShare;

    /// <summary>
    /// Returns null if sorting the anchors takes more than so many further keys; see <see cref="PackedSort"/>.
    /// </summary>
    public static SortedContexts? Sort(TrieInput input, long budget, Work work)
    {
        List<Run> runs = RunsOf(input, Commonest(input).Symbol, work);
        if (Sorted(input, runs, budget, work) is not { } live)
        {
            return null;
        }

        var sorter = new RunSort(input.Depth, input.Points);
        for (int rests = 0, alive = live.Length; rests < input.Depth && alive > 0; rests++)
        {
            work.Report("Sorting contexts", sorter.count, input.Points);
            alive = sorter.List(live.AsSpan(0, alive), rests);
        }

        sorter.ListRestsAlone(CollectionsMarshal.AsSpan(runs));
        return new SortedContexts(sorter.positions, sorter.shared, sorter.count, sorter.weights);
    }

    /// <summary>From an even sample of the text between the first point and the last.</summary>
    private static (byte Symbol, double Share) Commonest(TrieInput input)
    {
        long start = input.Scored[0].Start;
        long length = input.Scored[^1].End - start;
        int[] counts = new int[256];
        for (int i = 0; i < Sampled; i++)
        {
            counts[input.Text[(int)(start + (i * GoldenRatio % 1 * length))]]++;
        }

        int most = counts.Max();
        return ((byte)Array.IndexOf(counts, most), (double)most / Sampled);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Run> RunsOf(TrieInput input, byte rest, Work work)
    {
        byte[] text = input.Text.Narrow!;
        var runs = new List<Run>();
        foreach (Stretch stretch in input.Scored)
        {
            int oldest = stretch.Start - input.Depth;
            int anchor = oldest + 1 + text.AsSpan(oldest, input.Depth).LastIndexOfAnyExcept(rest);
            for (int start = stretch.Start; start < stretch.End; anchor = start)
            {
                if (runs.Count % StepsPerReport.Quick == 0)
                {
                    work.Cancellation.ThrowIfCancellationRequested();
                }

                int other = text.AsSpan(start..stretch.End).IndexOfAnyExcept(rest);
                int last = other < 0 ? stretch.End - 1 : start + other;
                runs.Add(
                    new Run
                    {
                        Anchor = anchor,
                        First = start - anchor,
                        Last = last - anchor,
                    }
                );
                start = last + 1;
            }
        }

        return runs;
    }

    /// <summary>
    /// The runs that have a context with another symbol in it, in the order of their anchors' contexts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Run[]? Sorted(TrieInput input, List<Run> runs, long budget, Work work)
    {
        var live = new List<Run>(runs.Count);
        foreach (Run run in runs)
        {
            if (run.First < input.Depth)
            {
                live.Add(run);
            }
        }

        int[] anchors = new int[live.Count];
        for (int i = 0; i < anchors.Length; i++)
        {
            anchors[i] = live[i].Anchor;
        }

        if (PackedSort.Sort(input, null, [.. anchors], budget, work) is not { } order)
        {
            return null;
        }

        // Two stretches may share an anchor. Each use of an anchor takes its next run.
        int[] used = new int[anchors.Length];
        var sorted = new Run[anchors.Length];
        for (int i = 0; i < sorted.Length; i++)
        {
            int first = FirstAt(anchors, order.Positions[i]);
            sorted[i] = live[first + used[first]++] with { Shared = i == 0 ? 0 : order.Shared[i] };
        }

        return sorted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstAt(int[] anchors, int anchor)
    {
        int low = 0;
        for (int length = anchors.Length; length > 1; length -= length / 2)
        {
            low += (length / 2) & ((anchors[low + (length / 2) - 1] - anchor) >> 31);
        }

        return low;
    }

    /// <summary>Lists the contexts that start with so many rests, and moves the runs that go on to the front.</summary>
    /// <returns>How many runs go on.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int List(Span<Run> runs, int rests)
    {
        int kept = 0;
        int sinceKept = depth;
        int lastRest = -1;
        int next = count;
        int since = Math.Min(common, Math.Max(rests - 1, 0));
        foreach (Run run in runs)
        {
            since = Math.Min(since, rests + run.Shared);
            sinceKept = Math.Min(sinceKept, run.Shared);
            lastRest = since < depth ? -1 : lastRest;
            if (rests < run.Last && rests >= run.First && lastRest >= 0)
            {
                weights[lastRest]++;
            }
            else if (rests >= run.First)
            {
                lastRest = rests < run.Last ? next : lastRest;
                positions[next] = run.Anchor + rests;
                shared[next] = since;
                weights[next++] = 1;
                since = depth;
            }

            if (rests < run.Last)
            {
                runs[kept++] = run with { Shared = sinceKept };
                sinceKept = depth;
            }
        }

        count = next;
        common = Math.Min(since, rests);
        return kept;
    }

    /// <summary>Lists the points whose whole context is rests.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListRestsAlone(ReadOnlySpan<Run> runs)
    {
        foreach (Run run in runs)
        {
            int first = Math.Max(run.First, depth);
            if (first < run.Last)
            {
                ListAlike(run.Anchor + first, run.Last - first);
            }

            if (first <= run.Last)
            {
                ListAlike(run.Anchor + run.Last, 1);
            }
        }
    }

    private void ListAlike(int position, int weight)
    {
        positions[count] = position;
        shared[count] = common;
        weights[count++] = weight;
        common = depth;
    }

    /// <summary>The points from First to Last rests after an anchor. All but the last are rests themselves.</summary>
    private struct Run
    {
        public int Anchor;
        public int First;
        public int Last;

        /// <summary>How many symbols the anchor's context shares with that of the run before, once sorted.</summary>
        public int Shared;
    }
}
