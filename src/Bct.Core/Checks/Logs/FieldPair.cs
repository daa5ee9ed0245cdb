using Bct.Data;
using static Bct.PlainText;

namespace Bct.Checks;

/// <summary>One masked place in a baseline and in new data, tested by what the baseline saw there.</summary>
internal sealed class FieldPair
{
    private readonly LogPair pair;
    private readonly string template;
    private readonly FieldBaseline baseline;
    private readonly FieldSummary before;
    private readonly FieldSummary now;
    private readonly Dictionary<string, LineCounts> values;

    public FieldPair(
        LogPair pair,
        string template,
        FieldReader reader,
        int place,
        FieldSummary before,
        FieldSummary now
    )
    {
        (this.pair, this.template, this.before, this.now) = (pair, template, before, now);
        baseline = new FieldBaseline(reader, place, before);
        values = baseline.IsWatched
            ? now
                .Values.GroupBy(value => baseline.Known(value.Key), value => value.Value)
                .ToDictionary(same => same.Key, LineCounts.Sum)
            : now.Values;
    }

    public int Tests => baseline.IsWatched ? 2 + before.Values.Count : 1;

    /// <summary>Its most severe difference, if it has any.</summary>
    /// <param name="needed">The information that a test must reach.</param>
    public Difference? Changed(double needed, NewSymbolRule rule)
    {
        Difference? failures = NewFailures(rule);
        return failures is { Fails: true }
            ? failures
            : Flood() ?? (baseline.IsWatched ? OtherValues(needed) : Words(needed)) ?? failures;
    }

    private StretchContrast Among(LineCounts was, LineCounts lines) => new(was, before.Lines, lines, now.Lines);

    /// <summary>They are new errors, and a field that has no rare value allows none.</summary>
    private Difference? NewFailures(NewSymbolRule rule)
    {
        string[] found =
        [
            .. values.Keys.Where(value => !before.Values.ContainsKey(value) && baseline.IsFailure(value)),
        ];
        if (
            found.Length == 0
            || (before.Values.Count == 0 && before.Words.Total > 0 && baseline.Kind != FieldKind.Name)
        )
        {
            return null;
        }

        LineCounts lines = LineCounts.Sum(found.Select(value => values[value]));
        long usual = before.Values.Where(value => baseline.IsFailure(value.Key)).Sum(value => value.Value.Total);
        bool allowsNone =
            usual + before.Novel.Total == 0 && LogPair.IsSettled(before.Lines) && baseline.Kind != FieldKind.Name;
        bool areMany =
            LogPair.AreSeveral(lines)
            && lines.Total > StretchContrast.Denser * usual * now.Lines.Total / before.Lines.Total;
        bool fails = rule == NewSymbolRule.Fail || allowsNone || areMany;
        return Describe(found, Among(new LineCounts(), lines), Severity.Error, fails);
    }

    private Difference? Flood()
    {
        string[] failures = [.. values.Keys.Where(value => baseline.IsWatched && baseline.IsFailure(value))];
        StretchContrast contrast = Among(
            LineCounts.Sum(before.Values.Where(value => baseline.IsFailure(value.Key)).Select(value => value.Value)),
            LineCounts.Sum(failures.Select(value => values[value]))
        );
        return contrast.IsFlood ? Describe(failures, contrast, Severity.Error, fails: true) : null;
    }

    /// <summary>A free place is still a place for numbers, if that is all it ever held.</summary>
    private Difference? Words(double needed) =>
        before.Words.Total == 0
        && baseline.Kind != FieldKind.Name
        && Among(before.Words, now.Words) is var contrast
        && contrast.Information > needed
            ? Describe([.. values.Keys.Where(FieldSummary.IsWord)], contrast, Severity.Trouble, fails: true)
            : null;

    private Difference? OtherValues(double needed)
    {
        string[] unknown = [.. values.Keys.Where(value => !before.Values.ContainsKey(value))];
        StretchContrast novel = Among(before.Novel, LineCounts.Sum(unknown.Select(value => values[value])));
        (string[] Values, StretchContrast Contrast)[] tests =
        [
            .. novel.Difference > 0 ? [(unknown, novel)] : Array.Empty<(string[], StretchContrast)>(),
            .. before.Values.Select(value =>
                ((string[])[value.Key], Among(value.Value, values.GetValueOrDefault(value.Key) ?? new()))
            ),
        ];
        bool fails =
            (baseline.IsClosed && LogPair.IsReplaced(before.Lines, now.Lines.Total - novel.Now.Total, novel.Now))
            || (before.Durations is null && tests.Any(test => test.Contrast.Information > needed));

        // Shares add up to one, so whatever fell is told by what rose.
        (string[] risen, StretchContrast contrast) = tests.MaxBy(test => test.Contrast.Difference);
        return fails && contrast.Now.Total > 0 ? Describe(risen, contrast, Severities.Of(template), fails) : null;
    }

    private Difference Describe(string[] found, StretchContrast contrast, Severity severity, bool fails)
    {
        string commonest = found.MaxBy(value => values[value].Total)!;
        string others = found.Length > 1 ? $" or {Count(found.Length - 1, "other value")}" : "";
        return new Difference
        {
            Kind = DifferenceKind.Field,
            Template = template,
            Value = commonest,
            Before = contrast.Before.Total,
            Now = contrast.Now.Total,
            Fails = fails,
            Severity = severity,
            Place = pair.PlaceOf(contrast.Now),
            Evidence = contrast.Information,
            Size = contrast.Difference * now.Lines.Total / pair.Now.Lines.Total,
            Finding =
                $"{baseline.Where} is {FieldBaseline.Shown(commonest)}{others} {contrast}{baseline.Against(found)}",
        };
    }
}
