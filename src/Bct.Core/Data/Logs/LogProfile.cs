namespace Bct.Data;

/// <summary>What a log had of one template.</summary>
/// <param name="Fields">One for each masked place.</param>
/// <param name="Next">The templates that followed it.</param>
internal sealed record MessageSummary(LineCounts Lines, FieldSummary[] Fields, FieldSummary Next);

/// <summary>
/// A log as counts in a few stretches of lines. Lines come in bursts, so a check takes a stretch as its unit, and a
/// baseline's own stretches say how much a count may vary.
/// </summary>
/// <param name="Lines">All of them.</param>
internal sealed record LogProfile(LineCounts Lines, Dictionary<string, MessageSummary> Messages)
{
    /// <summary>Enough to show the variation. In a long log they are long, and so show its slow swings too.</summary>
    public const int MostStretches = 64;

    /// <summary>The lines of one burst, such as a failed request's, mostly fit in so many.</summary>
    public const int ShortestStretch = 25;

    /// <summary>
    /// Of these logs end to end; null if one has none. The shortest neighbouring stretches are joined.
    /// </summary>
    public static LogProfile? Sum(IReadOnlyList<LogProfile?> logs)
    {
        if (logs.Contains(null))
        {
            return null;
        }

        (LogProfile Log, int[] Into)[] parts = [.. logs.Zip(Regrouped(logs!), (log, into) => (log!, into))];
        MessageSummary Summed((MessageSummary Message, int[] Into)[] same) =>
            new(
                LineCounts.Sum(same.Select(one => (one.Message.Lines, (int[]?)one.Into))),
                [
                    .. Enumerable
                        .Range(0, same[0].Message.Fields.Length)
                        .Select(place =>
                            FieldSummary.Sum([.. same.Select(one => (one.Message.Fields[place], one.Into))])
                        ),
                ],
                FieldSummary.Sum([.. same.Select(one => (one.Message.Next, one.Into))])
            );
        return new LogProfile(
            LineCounts.Sum(parts.Select(part => (part.Log.Lines, (int[]?)part.Into))),
            parts
                .SelectMany(part => part.Log.Messages.Select(message => (message.Key, message.Value, part.Into)))
                .GroupBy(message => message.Key, message => (message.Value, message.Into))
                .ToDictionary(same => same.Key, same => Summed([.. same]))
        );
    }

    /// <summary>
    /// Whether a log starts with just so many of each message, as this one would if it had grown. A raw log has no
    /// clock to tell. One message alone shows nothing.
    /// </summary>
    public bool IsStartOf(Sequence log)
    {
        if (Messages.Count < 2 || log.SymbolCount < Lines.Total)
        {
            return false;
        }

        long[] counts = new long[log.Alphabet.Count];
        for (int position = 0; position < Lines.Total; position++)
        {
            counts[log.Codes[position]]++;
        }

        return Messages.All(one =>
            log.Alphabet.CodeOf(one.Key) is >= 0 and var code && counts[code] == one.Value.Lines.Total
        );
    }

    /// <summary>The same with few values for each field, as a model keeps it.</summary>
    public LogProfile Bounded() =>
        this with
        {
            Messages = Messages.ToDictionary(
                message => message.Key,
                message => new MessageSummary(
                    message.Value.Lines,
                    Array.ConvertAll(message.Value.Fields, field => field.Bounded()),
                    message.Value.Next.Bounded()
                )
            ),
        };

    /// <summary>For each log, the stretch of the whole that each of its own becomes.</summary>
    private static IEnumerable<int[]> Regrouped(IReadOnlyList<LogProfile> logs)
    {
        List<(long Lines, int Members)> groups = [];
        foreach ((_, long count) in logs.SelectMany(log => log.Lines.Entries))
        {
            groups.Add((count, 1));
            int shortest =
                groups.Count > MostStretches
                    ? Enumerable.Range(0, groups.Count - 1).MinBy(at => groups[at].Lines + groups[at + 1].Lines)
                : groups.Count > 1 && groups[^2].Lines + count <= ShortestStretch ? groups.Count - 2
                : -1;
            if (shortest >= 0)
            {
                (long lines, int members) = groups[shortest + 1];
                groups[shortest] = (groups[shortest].Lines + lines, groups[shortest].Members + members);
                groups.RemoveAt(shortest + 1);
            }
        }

        int[] all = [.. groups.SelectMany((group, number) => Enumerable.Repeat(number, group.Members))];
        int taken = 0;
        return [.. logs.Select(log => all[taken..(taken += log.Lines.Entries.Count)])];
    }
}
