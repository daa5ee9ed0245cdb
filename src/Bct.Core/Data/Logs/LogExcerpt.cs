using System.Text;

namespace Bct.Data;

/// <summary>A line of a log that was kept.</summary>
/// <param name="Event">Its place among the events, the ends of cases not counted.</param>
/// <param name="Weight">How many lines it stands for; 0 if it is kept only to be quoted.</param>
/// <param name="Bytes">As UTF-8, since most lines are never looked at.</param>
/// <param name="Rewritten">What its template was made from; empty if that is the line itself.</param>
internal readonly record struct LogLine(
    int Event,
    int Weight,
    ReadOnlyMemory<byte> Bytes,
    ReadOnlyMemory<byte> Rewritten
)
{
    public string Text => Encoding.UTF8.GetString(Bytes.Span);

    public string Message => Rewritten.IsEmpty ? Text : Encoding.UTF8.GetString(Rewritten.Span);
}

/// <summary>From this event on, events stand on consecutive lines of one file.</summary>
internal readonly record struct Numbering(int Event, long Line, string? Path);

/// <summary>Where an event stands in its file, and its text if that was kept.</summary>
internal readonly record struct LogPlace(long Number, string? Text, string? Path);

/// <summary>
/// What a sequence keeps of a log's text: every line's number, all of the first lines and of rare messages, and an even
/// sample of the common ones. So its size grows only with the logarithm of a message's count.
/// </summary>
/// <param name="Lines">In the order of their events, as the numberings are.</param>
internal sealed record LogExcerpt(LogLine[] Lines, Numbering[] Numberings, int EventCount)
{
    /// <summary>Of these logs end to end; null if one of them has none.</summary>
    public static LogExcerpt? Joined(IEnumerable<LogExcerpt?> parts)
    {
        List<LogLine> lines = [];
        List<Numbering> numberings = [];
        int before = 0;
        foreach (LogExcerpt? part in parts)
        {
            if (part is null)
            {
                return null;
            }

            lines.AddRange(part.Lines.Select(line => line with { Event = line.Event + before }));
            numberings.AddRange(part.Numberings.Select(start => start with { Event = start.Event + before }));
            before += part.EventCount;
        }

        return new LogExcerpt([.. lines], [.. numberings], before);
    }

    public LogPlace PlaceOf(int @event)
    {
        Numbering from = Numberings[LastUpTo(Numberings, @event, item => item.Event)];
        return new LogPlace(from.Line + @event - from.Event, LineOf(@event)?.Text, from.Path);
    }

    /// <summary>Of just these events, in this order.</summary>
    public LogExcerpt Of(IEnumerable<int> events)
    {
        List<LogLine> lines = [];
        List<Numbering> numberings = [];
        int count = 0;
        foreach (int @event in events)
        {
            Numbering from = Numberings[LastUpTo(Numberings, @event, item => item.Event)];
            long number = from.Line + @event - from.Event;
            if (numberings is not [.., var last] || last.Line + count - last.Event != number)
            {
                numberings.Add(new Numbering(count, number, from.Path));
            }

            if (LineOf(@event) is { } line)
            {
                lines.Add(line with { Event = count });
            }

            count++;
        }

        return new LogExcerpt([.. lines], [.. numberings], count);
    }

    private static int LastUpTo<T>(T[] items, int @event, Func<T, int> eventOf)
    {
        (int low, int high) = (-1, items.Length - 1);
        while (low < high)
        {
            int middle = low + ((high - low + 1) / 2);
            (low, high) = eventOf(items[middle]) <= @event ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    private LogLine? LineOf(int @event) =>
        LastUpTo(Lines, @event, line => line.Event) is >= 0 and int at && Lines[at].Event == @event ? Lines[at] : null;
}
