using Bct.Data;
using static Bct.PlainText;

namespace Bct.Checks;

/// <summary>Tests the masked places of the messages that both logs have, and what follows each message.</summary>
internal static class FieldChanges
{
    // A message that is followed by one other in this share of its lines has a fixed place in the order.
    private const double FixedShare = 0.9;

    public static IEnumerable<Difference> Of(LogPair pair, NewSymbolRule rule)
    {
        List<FieldPair> fields = [];
        foreach ((string template, MessageSummary before, MessageSummary now) in pair.Shared)
        {
            var reader = new FieldReader(template);
            fields.AddRange(
                Enumerable
                    .Range(0, reader.Count)
                    .Where(place => before.Fields[place].Lines.Total > 0 && now.Fields[place].Values.Count > 0)
                    .Select(place => new FieldPair(
                        pair,
                        template,
                        reader,
                        place,
                        before.Fields[place],
                        now.Fields[place]
                    ))
            );
        }

        double needed = pair.Needed(fields.Sum(field => field.Tests));
        return fields.Select(field => field.Changed(needed, rule)).OfType<Difference>();
    }

    /// <summary>The messages whose fixed follower now mostly comes elsewhere, though both still come.</summary>
    public static IEnumerable<Difference> OfOrder(LogPair pair)
    {
        foreach ((string template, MessageSummary before, MessageSummary now) in pair.Shared)
        {
            if (before.Next.Usual is not { } next || next == template || !pair.Now.Messages.ContainsKey(next))
            {
                continue;
            }

            LineCounts kept = now.Next.Values.GetValueOrDefault(next) ?? new LineCounts();
            var contrast = new StretchContrast(before.Next.Values[next], before.Next.Lines, kept, now.Next.Lines);
            if (
                contrast.Before.Total >= FixedShare * contrast.BeforeAll.Total
                && 2 * kept.Total < contrast.NowAll.Total
                && contrast.Information > pair.Needed(pair.Shared.Length)
            )
            {
                yield return new Difference
                {
                    Kind = DifferenceKind.Order,
                    Template = template,
                    Value = next,
                    Before = contrast.Before.Total,
                    Now = kept.Total,
                    Fails = true,
                    Place = pair.PlaceOf(
                        LineCounts.Sum(now.Next.Values.Where(one => one.Key != next).Select(one => one.Value))
                    ),
                    Evidence = contrast.Information,
                    Size = -contrast.Difference * contrast.NowAll.Total / pair.Now.Lines.Total,
                    Finding = $"{QuoteLine(next)} follows a message {contrast}",
                };
            }
        }
    }
}
