using System.Text;
using Bct.Data;

namespace Bct.Checks;

/// <summary>A message, or a value of a field, that a baseline lacks.</summary>
/// <param name="IsUnheardOf">Whether the baseline itself never met a new message that was as severe.</param>
internal sealed record Novel(string Kind, bool IsError, string Reason, bool IsUnheardOf = false);

/// <summary>What a line counts as: a kind that the baseline has, or something new, or neither.</summary>
internal readonly record struct LineKind(LineShare? Share, Novel? Novel);

/// <summary>A template of a baseline, which tells from their settled fields what its lines count as.</summary>
internal sealed class KnownMessage
{
    // The values of a field whose kinds are remembered only to save time.
    private const int MostRemembered = 256;

    private readonly string template;
    private readonly Func<string, bool, LineCounts, LineShare> count;
    private readonly FieldReader reader;
    private readonly Field[] fields;
    private readonly Range?[] places;
    private readonly LineKind plain;

    /// <param name="count">
    /// Starts to count a kind of line, from its name, whether it is an error, and the baseline's.
    /// </param>
    public KnownMessage(string template, MessageSummary summary, Func<string, bool, LineCounts, LineShare> count)
    {
        (this.template, this.count, reader) = (template, count, new FieldReader(template));
        places = new Range?[reader.Count];
        fields =
        [
            .. summary
                .Fields.Select(
                    (before, place) => new Field(place, before, new FieldBaseline(reader, place, before), [])
                )
                .Where(field => field.Baseline.IsWatched && LogPair.IsSettled(field.Before.Lines)),
        ];
        plain = new(
            count(PlainText.QuoteLine(template), Severities.Of(template) == Severity.Error, summary.Lines),
            null
        );
    }

    /// <summary>The message itself, unless a field holds a failure or a value that it never had.</summary>
    /// <param name="text">The line's message, in UTF-8.</param>
    public LineKind Of(ReadOnlySpan<byte> text)
    {
        if (fields.Length == 0)
        {
            return plain;
        }

        string line = LogShape.WithSingleBlanks(Encoding.UTF8.GetString(text));
        reader.Read(line, places);
        LineKind mostSevere = plain;
        foreach (Field field in fields)
        {
            LineKind kind = places[field.Place] is { } range ? KindOf(field, line[range]) : default;
            bool isWorse = kind.Novel is null
                ? kind.Share is not null && mostSevere.Novel is null
                : mostSevere.Novel?.IsError != true;
            mostSevere = isWorse ? kind : mostSevere;
        }

        return mostSevere;
    }

    private LineKind KindOf(Field field, string written)
    {
        if (field.Kinds.TryGetValue(written, out LineKind kind))
        {
            return kind;
        }

        FieldBaseline baseline = field.Baseline;
        string value = baseline.Known(reader.Counted(field.Place, written));
        bool isFailure = baseline.IsFailure(value);
        bool isKnown = field.Before.Values.TryGetValue(value, out LineCounts? lines);
        if (isKnown && isFailure && !field.Kinds.TryGetValue(value, out kind))
        {
            // A known failure has its own count, and so is always remembered.
            string what = $"{FieldBaseline.Shown(value)} in {PlainText.QuoteLine(template)}";
            kind = field.Kinds[value] = new LineKind(count(what, true, lines!), null);
        }
        else if (!isKnown && (isFailure || baseline.IsClosed))
        {
            string reason = $"{baseline.Where} is {FieldBaseline.Shown(value)}{baseline.Against(value)}.";
            kind = new LineKind(null, new Novel($"{template}\n{field.Place}\n{value}", isFailure, reason));
        }

        return field.Kinds.Count < MostRemembered ? field.Kinds[written] = kind : kind;
    }

    private sealed record Field(
        int Place,
        FieldSummary Before,
        FieldBaseline Baseline,
        Dictionary<string, LineKind> Kinds
    );
}
