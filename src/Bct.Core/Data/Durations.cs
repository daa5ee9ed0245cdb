namespace Bct.Data;

/// <summary>Lengths of time, in bins of equal ratio. They can be added up, and their number is bounded.</summary>
internal sealed class Durations
{
    // Bins are 9% wide, and span from a nanosecond to a century.
    private const int BinsToDouble = 8;
    private const double Shortest = 1e-9;
    private const double Longest = 3e9;

    private readonly List<(double Seconds, int Event)> runningMaxima = [];

    /// <summary>How many each bin holds, and their sum in seconds.</summary>
    public Dictionary<int, (long Count, double Seconds)> Bins { get; } = [];

    public long Count { get; private set; }

    /// <summary>How many independent pieces of evidence they are: stretches of a log, or steps of cases.</summary>
    public long Units { get; set; }

    /// <summary>Null if none is given.</summary>
    public static Durations? Sum(IEnumerable<Durations?> parts)
    {
        Durations? sum = null;
        foreach (Durations part in parts.OfType<Durations>())
        {
            sum ??= new Durations();
            sum.Units += part.Units;
            foreach ((int bin, (long count, double seconds)) in part.Bins)
            {
                sum.AddToBin(bin, count, seconds);
            }
        }

        return sum;
    }

    /// <param name="event">In a log, that of its line. Events must come in order.</param>
    public void Add(double seconds, long count = 1, int? @event = null)
    {
        seconds = Math.Clamp(seconds, 0, Longest);
        AddToBin((int)(BinsToDouble * Math.Log2(Math.Max(seconds / Shortest, 1))), count, count * seconds);
        if (@event is { } at && (runningMaxima.Count == 0 || seconds > runningMaxima[^1].Seconds))
        {
            runningMaxima.Add((seconds, at));
        }
    }

    /// <summary>The first event that took at least so long, if events are known. They are not saved.</summary>
    public int? FirstFrom(double seconds) =>
        runningMaxima.Count == 0
            ? null
            : runningMaxima.FirstOrDefault(maximum => maximum.Seconds >= seconds, runningMaxima[^1]).Event;

    public void AddToBin(int bin, long count, double seconds)
    {
        (long had, double sum) = Bins.GetValueOrDefault(bin);
        Bins[bin] = (had + count, sum + seconds);
        Count += count;
    }

    /// <summary>The mean of the bin that holds a quantile, in seconds.</summary>
    public double Quantile(double share)
    {
        long below = 0;
        (long count, double seconds) = Bins.OrderBy(bin => bin.Key)
            .First(bin => (below += bin.Value.Count) >= share * Count)
            .Value;
        return seconds / count;
    }

    /// <summary>The share in a bin or a later one.</summary>
    public double ShareFrom(int bin) => (double)Bins.Where(one => one.Key >= bin).Sum(one => one.Value.Count) / Count;
}
