using System.Text;
using Bct.Data;

namespace Bct.Storage;

/// <summary>What sequences and models keep of a log's lines and of the waits of cases, in the saved format.</summary>
internal static class LogCodec
{
    // Bounds that no real log reaches, and that only tell a damaged file.
    private const long MostCount = 1L << 50;
    private const int HighestBin = 1000;

    public static void Write(this PackWriter writer, LogProfile profile)
    {
        Write(writer, profile.Lines);
        writer.List(profile.Messages, message =>
        {
            writer.Text(message.Key);
            Write(writer, message.Value.Lines);
            writer.List(message.Value.Fields, field => Write(writer, field));
            Write(writer, message.Value.Next);
        });
    }

    public static LogProfile Profile(this PackReader reader)
    {
        LineCounts all = ReadCounts(reader);
        PackReader.Require(
            all.Entries is [.., var last] && last.Stretch == all.Entries.Count - 1,
            "its log has an empty stretch"
        );
        LineCounts Lines(bool mayBeEmpty)
        {
            LineCounts lines = ReadCounts(reader);
            PackReader.Require(
                lines.Entries is [.., var end] ? end.Stretch < all.Entries.Count : mayBeEmpty,
                "its lines lie outside its log"
            );
            return lines;
        }

        FieldSummary Field() =>
            new(
                Keyed(reader, reader.Text, () => Lines(false)),
                Lines(true),
                Lines(true),
                reader.Flag() ? ReadDurations(reader) : null
            );
        Dictionary<string, MessageSummary> messages = Keyed(reader, reader.Text, () =>
            new MessageSummary(Lines(false), reader.List(Field), Field())
        );
        PackReader.Require(
            messages.All(message => message.Value.Fields.Length == FieldReader.CountIn(message.Key))
                && messages.Values.Sum(message => message.Lines.Total) == all.Total,
            "its messages do not fit its log"
        );
        return new LogProfile(all, messages);
    }

    public static void Write(this PackWriter writer, Waits waits) => writer.List(waits.Steps, step =>
        {
            writer.Text(step.Key.From);
            writer.Text(step.Key.To);
            Write(writer, step.Value);
        });

    public static Waits Waits(this PackReader reader) =>
        new(Keyed(reader, () => (reader.Text(), reader.Text()), () => ReadDurations(reader)));

    public static void Write(this PackWriter writer, LogExcerpt excerpt)
    {
        writer.List(excerpt.Lines, line =>
        {
            writer.Count(line.Event);
            writer.Count(line.Weight);
            writer.Text(line.Text);
            writer.Text(line.Rewritten.IsEmpty ? "" : line.Message);
        });
        writer.List(excerpt.Numberings, from =>
        {
            writer.Count(from.Event);
            writer.Count(from.Line);
            writer.Text(from.Path ?? "");
        });
        writer.Count(excerpt.EventCount);
    }

    public static LogExcerpt Excerpt(this PackReader reader)
    {
        LogLine Line()
        {
            (int @event, int weight, string text) = (
                reader.Small(int.MaxValue),
                reader.Small(int.MaxValue),
                reader.Text()
            );
            return new LogLine(@event, weight, Encoding.UTF8.GetBytes(text), Encoding.UTF8.GetBytes(reader.Text()));
        }

        return new LogExcerpt(
            reader.List(Line),
            reader.List(() =>
                new Numbering(reader.Small(int.MaxValue), reader.Count(), reader.Text() is [_, ..] path ? path : null)
            ),
            reader.Small(int.MaxValue)
        );
    }

    private static Dictionary<TKey, TValue> Keyed<TKey, TValue>(PackReader reader, Func<TKey> key, Func<TValue> value)
        where TKey : notnull
    {
        var all = new Dictionary<TKey, TValue>();
        for (int left = reader.Length(); left > 0; left--)
        {
            PackReader.Require(all.TryAdd(key(), value()), "it lists a thing twice");
        }

        return all;
    }

    private static void Write(PackWriter writer, LineCounts tally) => writer.List(tally.Entries, entry =>
        {
            writer.Count(entry.Stretch);
            writer.Count(entry.Count);
        });

    private static LineCounts ReadCounts(PackReader reader)
    {
        var tally = new LineCounts();
        int last = -1;
        foreach (
            (int stretch, long count) in reader.List(() =>
                (reader.Small(LogProfile.MostStretches - 1), reader.Count(MostCount))
            )
        )
        {
            PackReader.Require(stretch > last && count > 0, "its stretches are out of order");
            tally.Add(last = stretch, count);
        }

        return tally;
    }

    private static void Write(PackWriter writer, FieldSummary field)
    {
        writer.List(field.Values, value =>
        {
            writer.Text(value.Key);
            Write(writer, value.Value);
        });
        Write(writer, field.Rest);
        Write(writer, field.Words);
        writer.Flag(field.Durations is not null);
        if (field.Durations is { } durations)
        {
            Write(writer, durations);
        }
    }

    private static void Write(PackWriter writer, Durations durations)
    {
        writer.Count(durations.Units);
        writer.List(durations.Bins, bin =>
        {
            writer.Count(bin.Key);
            writer.Count(bin.Value.Count);
            writer.Number(bin.Value.Seconds);
        });
    }

    private static Durations ReadDurations(PackReader reader)
    {
        var durations = new Durations { Units = reader.Count(MostCount) };
        foreach (
            (int bin, long count, double seconds) in reader.List(() =>
                (reader.Small(HighestBin), reader.Count(MostCount), reader.Number())
            )
        )
        {
            PackReader.Require(count > 0, "a bin of its durations is empty");
            durations.AddToBin(bin, count, seconds);
        }

        PackReader.Require(durations is { Count: > 0, Units: > 0 }, "its durations are empty");
        return durations;
    }
}
