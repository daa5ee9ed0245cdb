namespace Bct.Checks;

/// <summary>The symbols or messages that a stream has had lately and its baseline lacks.</summary>
internal sealed class NewKinds(Incident incident, WatchOptions options)
{
    // A kind is normal once it has come on so many separate occasions, or all through an incident that lasts.
    private const int Occasions = 3;

    private readonly Dictionary<string, (long Last, int Times)> met = [];

    /// <summary>Notes that it came, and returns whether it still counts as new.</summary>
    public bool IsNew(string kind)
    {
        if (options.Fixed)
        {
            return true;
        }

        if (met.Count >= 2 * Incident.Memory)
        {
            foreach (string old in met.Where(one => IsForgotten(one.Value.Last)).Select(one => one.Key).ToList())
            {
                met.Remove(old);
            }
        }

        int times =
            !met.TryGetValue(kind, out (long Last, int Times) seen) || IsForgotten(seen.Last) ? 1
            : incident.Count - seen.Last > options.Quiet ? Math.Min(seen.Times, Occasions) + 1
            : seen.Times;
        met[kind] = (incident.Count, times);
        return times <= Occasions;
    }

    /// <summary>Takes the kinds of the incident that is ending for normal.</summary>
    public void Accept()
    {
        foreach ((string kind, (long last, _)) in met.Where(one => one.Value.Last >= incident.Start).ToList())
        {
            met[kind] = (last, Occasions + 1);
        }
    }

    private bool IsForgotten(long last) => incident.Count - last > Incident.Memory;
}
