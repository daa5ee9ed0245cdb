namespace Bct.Data;

/// <summary>What a masked place of a template held: its commonest values, and all the others as one.</summary>
/// <param name="Words">The lines whose value has no digit.</param>
/// <param name="Durations">If its values are numbers with a unit of time.</param>
internal sealed record FieldSummary(
    Dictionary<string, LineCounts> Values,
    LineCounts Rest,
    LineCounts Words,
    Durations? Durations = null
)
{
    /// <summary>Enough for the status codes of a web server.</summary>
    public const int MostValues = 16;

    // A place where more of the lines than this bring a new value holds ids or measurements.
    private const double MostNew = 0.2;

    public LineCounts Lines => field ??= LineCounts.Sum([Rest, .. Values.Values]);

    /// <summary>The lines whose value would have been new to the rest of the log.</summary>
    public LineCounts Novel => LineCounts.Sum([Rest, .. Values.Values.Where(value => value.IsAlone)]);

    /// <summary>The commonest value; null if it keeps none.</summary>
    public string? Usual => Values.Count == 0 ? null : Values.MaxBy(value => value.Value.Total).Key;

    /// <summary>Whether it kept meeting new values, or each gave way to the next for good, as a counter's do.</summary>
    public bool IsFree
    {
        get
        {
            LineCounts[] inTurn = [.. Values.Values.OrderBy(value => value.Entries[0].Stretch)];
            bool takeTurns = inTurn
                .Zip(inTurn.Skip(1))
                .All(pair => pair.First.Entries[^1].Stretch <= pair.Second.Entries[0].Stretch);
            return Novel.Total > MostNew * Lines.Total || (takeTurns && inTurn.Count(value => !value.IsAlone) > 1);
        }
    }

    /// <summary>Of all these values.</summary>
    public static FieldSummary Of(Dictionary<string, LineCounts> values, Durations? durations = null) =>
        new(
            values,
            new LineCounts(),
            LineCounts.Sum(values.Where(value => IsWord(value.Key)).Select(value => value.Value)),
            durations
        );

    public static bool IsWord(string value) => value != LogShape.Mask && !value.Any(char.IsAsciiDigit);

    public static FieldSummary Sum(IReadOnlyList<(FieldSummary Field, int[] Into)> parts) =>
        new FieldSummary(
            parts
                .SelectMany(part => part.Field.Values.Select(value => (value.Key, value.Value, part.Into)))
                .GroupBy(value => value.Key)
                .ToDictionary(
                    same => same.Key,
                    same => LineCounts.Sum(same.Select(one => (one.Value, (int[]?)one.Into)))
                ),
            LineCounts.Sum(parts.Select(part => (part.Field.Rest, (int[]?)part.Into))),
            LineCounts.Sum(parts.Select(part => (part.Field.Words, (int[]?)part.Into))),
            Durations.Sum(parts.Select(part => part.Field.Durations))
        ).Bounded();

    /// <summary>With at most <see cref="MostValues"/> values, and none if they are too many to mean anything.</summary>
    public FieldSummary Bounded()
    {
        KeyValuePair<string, LineCounts>[] ranked =
        [
            .. Values.OrderByDescending(value => value.Value.Total).ThenBy(value => value.Key, StringComparer.Ordinal),
        ];
        LineCounts rest = LineCounts.Sum([Rest, .. ranked.Skip(MostValues).Select(value => value.Value)]);
        return rest.Total > MostNew * Lines.Total
            ? new FieldSummary([], Lines, Words, Durations)
            : new FieldSummary(ranked.Take(MostValues).ToDictionary(), rest, Words, Durations);
    }
}
