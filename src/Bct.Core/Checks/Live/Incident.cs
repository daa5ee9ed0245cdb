using Bct.Autoregression;

namespace Bct.Checks;

/// <summary>The course of the incidents in a stream of events. Only a worse fault within one is news.</summary>
/// <param name="quiet">It is over after so many items with nothing wrong.</param>
/// <param name="seen">The items before the first.</param>
internal sealed class Incident(WatchOptions options, int quiet, long seen = 0)
{
    /// <summary>What has not come for so many items is forgotten.</summary>
    public const int Memory = History.Kept;

    private long lastWrong;
    private int mostSevere;

    /// <summary>The items so far.</summary>
    public long Count { get; private set; } = seen;

    /// <summary>The count at which the last one opened.</summary>
    public long Start { get; private set; }

    public bool IsOpen => mostSevere > 0;

    /// <summary>Whether it has lasted so long that it is the new normal.</summary>
    public bool IsLasting => IsOpen && !options.Fixed && lastWrong - Start >= options.Patience;

    /// <summary>Whether it has gone quiet or become normal, and must be closed.</summary>
    public bool IsOver => IsLasting || (IsOpen && Count - lastWrong >= quiet);

    /// <summary>Goes on to the next item. Returns whether an incident was over before it.</summary>
    public bool Advance()
    {
        bool wasOver = IsOver;
        Count++;
        return wasOver;
    }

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
