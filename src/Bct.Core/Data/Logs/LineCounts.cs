namespace Bct.Data;

/// <summary>How many lines of some kind each stretch of a log has.</summary>
internal sealed class LineCounts
{
    private readonly List<(int Stretch, long Count)> entries = [];

    /// <summary>The stretches that have any, in order.</summary>
    public IReadOnlyList<(int Stretch, long Count)> Entries => entries;

    public long Total { get; private set; }

    /// <summary>The event of the first line. It is not saved.</summary>
    public int First { get; private set; } = int.MaxValue;

    /// <summary>Whether its lines are all in one stretch, and so would be new to the rest of the log.</summary>
    public bool IsAlone => entries.Count == 1;

    public static LineCounts Sum(IEnumerable<LineCounts> tallies) =>
        Sum(tallies.Select(tally => (tally, (int[]?)null)));

    /// <summary>Each comes with the stretch that each of its own becomes, or null if they stay.</summary>
    public static LineCounts Sum(IEnumerable<(LineCounts LineCounts, int[]? Into)> tallies)
    {
        var sum = new LineCounts();
        long[] counts = new long[LogProfile.MostStretches];
        foreach ((LineCounts tally, int[]? into) in tallies)
        {
            tally.entries.ForEach(entry => counts[into?[entry.Stretch] ?? entry.Stretch] += entry.Count);
            sum.First = Math.Min(sum.First, tally.First);
        }

        for (int stretch = 0; stretch < counts.Length; stretch++)
        {
            sum.Add(stretch, counts[stretch]);
        }

        return sum;
    }

    /// <summary>Stretches must come in order.</summary>
    public void Add(int stretch, long count, int @event = int.MaxValue)
    {
        if (entries is [.., var last] && last.Stretch == stretch)
        {
            entries[^1] = (stretch, last.Count + count);
        }
        else if (count > 0)
        {
            entries.Add((stretch, count));
        }

        Total += count;
        First = Math.Min(First, @event);
    }
}
