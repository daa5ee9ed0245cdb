using System.Runtime.CompilerServices;

namespace Bct.Data;

/// <summary>A stretch of data with no gap. No context reaches across two runs.</summary>
/// <param name="Start">Where its first item is stored.</param>
/// <param name="Length">How many items it has; at least one.</param>
/// <param name="Origin">The index of its first item in the input, where missing values count too.</param>
internal readonly record struct Run(int Start, int Length, long Origin)
{
    public int End => Start + Length;

    /// <summary>
    /// The items of its record or group that come before it, missing ones included. A period counts on across a gap.
    /// </summary>
    public long Lead { get; init; }

    /// <summary>The index in the input of the item stored at a position.</summary>
    public static long OriginOf(Run[] runs, int position)
    {
        Run run = runs[NumberAt(runs, position)];
        return run.Origin + position - run.Start;
    }

    /// <summary>Which of the runs holds the item stored at a position.</summary>
    public static int NumberAt(Run[] runs, int position)
    {
        int low = 0;
        for (int high = runs.Length; high - low > 1; )
        {
            int middle = (low + high) >>> 1;
            (low, high) = runs[middle].Start <= position ? (middle, high) : (low, middle);
        }

        return low;
    }
}

/// <summary>Notes where runs begin and end while items are stored.</summary>
internal sealed class RunRecorder
{
    private readonly List<Run> runs = [];
    private int start;
    private int lastGap = -1;
    private long recordOrigin;

    public long MissingCount { get; private set; }

    /// <summary>Whether the last thing recorded was a missing value.</summary>
    public bool EndsInGap => lastGap == start;

    public Run[] Runs => [.. runs];

    /// <summary>Ends a record or group, so many items having been stored in all.</summary>
    public void End(int stored)
    {
        Close(stored);
        recordOrigin = stored + MissingCount;
    }

    public void Gap(int stored)
    {
        Close(stored);
        MissingCount++;
        lastGap = stored;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Close(int stored)
    {
        if (stored > start)
        {
            runs.Add(
                new Run(start, stored - start, start + MissingCount) { Lead = start + MissingCount - recordOrigin }
            );
            start = stored;
        }
    }
}
