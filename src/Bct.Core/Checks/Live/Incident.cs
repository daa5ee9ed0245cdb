using Bct.Autoregression;

namespace Bct.Checks;

/// <summary>The course of the incidents in a stream of events. Only a graver fault within one is news.</summary>
/// <param name="quiet">It is over after so many items with nothing wrong.</param>
internal sealed class Incident(WatchOptions options, int quiet)
{
    /// <summary>What has not come for so many items is forgotten.</summary>
    public const int Memory = History.Kept;

    private long lastWrong;
    private int mostSevere;

    /// <summary>The items so far.</summary>
    public long Count { get; private set; }

    /// <summary>The count at which the last one opened.</summary>
    public long Start { get; private set; }

    public bool IsOpen => mostSevere > 0;

    /// <summary>Whether it has lasted so long that it is the new normal.</summary>
    public bool IsLasting => IsOpen && !options.Fixed && lastWrong - Start >= options.Patience;

    /// <summary>Goes on to the next item. Returns whether that ends an incident, which must then be closed.</summary>
    public bool Advance() => (++Count - lastWrong > quiet && IsOpen) || IsLasting;

    public void Close() => mostSevere = 0;

    /// <summary>Notes that something is wrong at this item, and returns whether that is news.</summary>
    /// <param name="severity">From 1 up.</param>
    public bool Raises(int severity)
    {
        bool isNews = severity > mostSevere;
        Start = IsOpen ? Start : Count;
        (mostSevere, lastWrong) = (Math.Max(mostSevere, severity), Count);
        return isNews;
    }
}
