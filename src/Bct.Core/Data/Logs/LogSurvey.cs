using System.Runtime.CompilerServices;

namespace Bct.Data;

/// <summary>Counts a log's messages in each stretch, and reads the fields of the lines that it kept.</summary>
internal sealed class LogSurvey
{
    private readonly Sequence log;
    private readonly LogExcerpt excerpt;
    private readonly int stretches;
    private readonly LineCounts?[] tallies;

    private LogSurvey(Sequence log, LogExcerpt excerpt)
    {
        this.log = log;
        this.excerpt = excerpt;
        stretches = Math.Clamp(excerpt.EventCount / LogProfile.ShortestStretch, 1, LogProfile.MostStretches);
        tallies = new LineCounts?[log.Alphabet.OwnCount];
    }

    /// <summary>Null if the sequence is no log. Its fields have all their values.</summary>
    public static LogProfile? Of(Sequence log, Work work) =>
        log.Shapes?.Excerpt is { } excerpt ? new LogSurvey(log, excerpt).Run(work) : null;

    private LogProfile Run(Work work)
    {
        LineCounts all = CountMessages();
        var sampled = new List<(LogLine Line, int Next)>?[tallies.Length];
        int ends = 0;
        foreach (LogLine line in excerpt.Lines)
        {
            while (log.AsCases && log.Runs[ends].End - 1 <= line.Event + ends)
            {
                ends++;
            }

            int position = line.Event + ends;
            int code = log.Codes[position];
            if (line.Weight > 0)
            {
                (sampled[code] ??= []).Add((line, position + 1 < log.Codes.Length ? log.Codes[position + 1] : -1));
            }
        }

        var messages = new Dictionary<string, MessageSummary>();
        for (int code = 0; code < tallies.Length; code++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            if (tallies[code] is { } lines)
            {
                messages[log.Alphabet.Texts[code]] = Summary(log.Alphabet.Texts[code], lines, sampled[code] ?? []);
            }
        }

        return new LogProfile(all, messages);
    }

    private int StretchOf(int @event) => (int)((long)@event * stretches / excerpt.EventCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LineCounts CountMessages()
    {
        var all = new LineCounts();
        int[] counts = new int[tallies.Length];
        List<(int Code, int First)> met = [];
        Codes codes = log.Codes;
        for (int stretch = 0, position = 0, @event = 0; stretch < stretches; stretch++)
        {
            int end = (int)((((long)stretch + 1) * excerpt.EventCount + stretches - 1) / stretches);
            all.Add(stretch, end - @event, @event);
            while (@event < end)
            {
                int code = codes[position++];
                if (code < counts.Length)
                {
                    if (counts[code]++ == 0)
                    {
                        met.Add((code, @event));
                    }

                    @event++;
                }
            }

            foreach ((int code, int first) in met)
            {
                (tallies[code] ??= new LineCounts()).Add(stretch, counts[code], first);
                counts[code] = 0;
            }

            met.Clear();
        }

        return all;
    }

    /// <summary>A sampled line counts for all those that it stands for.</summary>
    private MessageSummary Summary(string template, LineCounts lines, List<(LogLine Line, int Next)> sample)
    {
        var reader = new FieldReader(template);
        Dictionary<string, LineCounts>[] values =
        [
            .. Enumerable.Range(0, reader.Count).Select(_ => new Dictionary<string, LineCounts>()),
        ];
        var durations = new Durations?[reader.Count];
        Dictionary<string, LineCounts> next = [];
        var found = new Range?[reader.Count];
        foreach ((LogLine line, int following) in sample)
        {
            string message = LogShape.WithSingleBlanks(line.Message);
            reader.Read(message, found);
            for (int place = 0; place < reader.Count; place++)
            {
                if (found[place] is not { } range)
                {
                    continue;
                }

                ReadOnlySpan<char> value = message.AsSpan(range);
                Count(values[place], reader.Counted(place, value), line);
                if (reader.Seconds(place, value) is { } seconds)
                {
                    (durations[place] ??= new Durations { Units = lines.Entries.Count }).Add(
                        seconds,
                        line.Weight,
                        line.Event
                    );
                }
            }

            if (following >= 0)
            {
                Count(next, log.Alphabet.Texts[following], line);
            }
        }

        return new MessageSummary(lines, [.. values.Zip(durations, FieldSummary.Of)], FieldSummary.Of(next));
    }

    private void Count(Dictionary<string, LineCounts> values, string value, LogLine line)
    {
        if (!values.TryGetValue(value, out LineCounts? tally))
        {
            values[value] = tally = new LineCounts();
        }

        tally.Add(StretchOf(line.Event), line.Weight, line.Event);
    }
}
