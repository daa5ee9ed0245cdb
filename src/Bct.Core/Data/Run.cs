using System.Runtime.CompilerServices;

namespace Bct.Data;

/// <summary>A stretch of data with no gap. No context reaches across two runs.</summary>
/// <param name="Start">Where its first item is stored.</param>
/// <param name="Length">How many items it has; at least one.</param>
/// <param name="Origin">The index of its first item in the input, where missing values count too.</param>
internal readonly record struct Run(int Start, int Length, long Origin)
{
    public int End => Start + Length;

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

    public long MissingCount { get; private set; }

    /// <summary>Whether the last thing recorded was a missing value.</summary>
    public bool EndsInGap => lastGap == start;

    public Run[] Runs => [.. runs];

    /// <summary>Ends the run, so many items having been stored in all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void End(int stored)
    {
        if (stored > start)
        {
            runs.Add(new Run(start, stored - start, start + MissingCount));
            start = stored;
        }
    }

    public void Gap(int stored)
    {
        End(stored);
        MissingCount++;
        lastGap = stored;
    }
}
