using Bct.Data;
using static Bct.PlainText;

namespace Bct.Checks;

/// <summary>One masked place in a baseline and in new data, tested by what the baseline saw there.</summary>
internal sealed class FieldPair
{
    // A number within this share of one that the baseline had is the same reading, as 42 days of uptime are after 41.
    private const double Nearby = 0.2;

    private readonly LogPair pair;
    private readonly string template;
    private readonly string label;
    private readonly FieldKind kind;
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
        (label, kind) = (reader.Label(place).Trim(), reader.KindOf(place));

        // A measured time varies by nature, but a constant one of some size is a setting.
        IsWatched =
            kind != FieldKind.Name
            && before.Usual is not (null or LogShape.Mask)
            && !before.IsFree
            && (before.Durations is null || (IsConstant && int.TryParse(before.Usual, out int setting) && setting > 1));
        values = IsWatched
            ? now
                .Values.GroupBy(value => Known(value.Key), value => value.Value)
                .ToDictionary(same => same.Key, LineCounts.Sum)
            : now.Values;
    }

    public int Tests => IsWatched ? 2 + before.Values.Count : 1;

    private bool IsWatched { get; }

    private bool IsConstant => before is { Values.Count: 1, Rest.Total: 0 };

    /// <summary>Whether it held one value, or a few numbers of which none was rare.</summary>
    private bool IsClosed => IsConstant || (before.Novel.Total == 0 && before.Words.Total == 0);

    /// <summary>Its gravest difference, if it has any.</summary>
    /// <param name="needed">The information that a test must reach.</param>
    public Difference? Changed(double needed, NewSymbolRule rule)
    {
        Difference? failures = NewFailures(rule);
        return failures is { Fails: true }
            ? failures
            : Flood() ?? (IsWatched ? OtherValues(needed) : Words(needed)) ?? failures;
    }

    private static double? AsNumber(string value) =>
        double.TryParse(value, System.Globalization.CultureInfo.InvariantCulture, out double number) ? number : null;

    private string Known(string value) =>
        kind == FieldKind.Code || before.Values.ContainsKey(value) || AsNumber(value) is not { } number
            ? value
            : before.Values.Keys.FirstOrDefault(known => Math.Abs((number / AsNumber(known) ?? 0) - 1) < Nearby)
                ?? value;

    /// <summary>A word of failure, a server's error, or any other exit code than the usual 0 or the only one.</summary>
    private bool IsFailure(string value)
    {
        if (char.IsAsciiLetter(value.FirstOrDefault()))
        {
            return Gravities.Of(value) > Gravity.Plain;
        }

        bool hasGoodCode = before.Usual?.Trim('0', 'x') == "" || (IsConstant && before.Usual is [_]);
        bool isServerError = value is ['5', >= '0' and <= '2', >= '0' and <= '9'] && !before.IsFree;
        return kind == FieldKind.Code
            && value != LogShape.Mask
            && (isServerError || (hasGoodCode && value != before.Usual));
    }

    private StretchContrast Among(LineCounts was, LineCounts lines) => new(was, before.Lines, lines, now.Lines);

    /// <summary>They are new errors, and a field that has no rare value allows none.</summary>
    private Difference? NewFailures(NewSymbolRule rule)
    {
        string[] found = [.. values.Keys.Where(value => !before.Values.ContainsKey(value) && IsFailure(value))];
        if (found.Length == 0 || (before.Values.Count == 0 && before.Words.Total > 0 && kind != FieldKind.Name))
        {
            return null;
        }

        LineCounts lines = LineCounts.Sum(found.Select(value => values[value]));
        long usual = before.Values.Where(value => IsFailure(value.Key)).Sum(value => value.Value.Total);
        bool allowsNone = usual + before.Novel.Total == 0 && LogPair.IsSettled(before.Lines) && kind != FieldKind.Name;
        bool areMany =
            LogPair.AreSeveral(lines)
            && lines.Total > StretchContrast.Denser * usual * now.Lines.Total / before.Lines.Total;
        bool fails = rule == NewSymbolRule.Fail || allowsNone || areMany;
        return Told(found, Among(new LineCounts(), lines), Gravity.Error, fails);
    }

    private Difference? Flood()
    {
        string[] failures = [.. values.Keys.Where(value => IsWatched && IsFailure(value))];
        StretchContrast contrast = Among(
            LineCounts.Sum(before.Values.Where(value => IsFailure(value.Key)).Select(value => value.Value)),
            LineCounts.Sum(failures.Select(value => values[value]))
        );
        return contrast.IsFlood ? Told(failures, contrast, Gravity.Error, fails: true) : null;
    }

    /// <summary>A free place is still a place for numbers, if that is all it ever held.</summary>
    private Difference? Words(double needed) =>
        before.Words.Total == 0
        && kind != FieldKind.Name
        && Among(before.Words, now.Words) is var contrast
        && contrast.Information > needed
            ? Told([.. values.Keys.Where(FieldSummary.IsWord)], contrast, Gravity.Trouble, fails: true)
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
            (IsClosed && LogPair.IsReplaced(before.Lines, now.Lines.Total - novel.Now.Total, novel.Now))
            || (before.Durations is null && tests.Any(test => test.Contrast.Information > needed));

        // Shares add up to one, so whatever fell is told by what rose.
        (string[] risen, StretchContrast contrast) = tests.MaxBy(test => test.Contrast.Difference);
        return fails && contrast.Now.Total > 0 ? Told(risen, contrast, Gravities.Of(template), fails) : null;
    }

    private Difference Told(string[] found, StretchContrast contrast, Gravity gravity, bool fails)
    {
        static string Shown(string value) => value == LogShape.Mask ? "an id" : Quote(value);
        string commonest = found.MaxBy(value => values[value].Total)!;
        string where =
            label == "" ? "A field" : $"The field after {Quote(label.Length > 30 ? "..." + label[^27..] : label)}";
        string usual =
            before.Usual is { } was && !found.Contains(was)
                ? $" (it was {(IsConstant ? "always" : "most often")} {Shown(was)})"
                : "";
        string others = found.Length > 1 ? $" or {Count(found.Length - 1, "other value")}" : "";
        return new Difference
        {
            Kind = DifferenceKind.Field,
            Template = template,
            Value = commonest,
            Before = contrast.Before.Total,
            Now = contrast.Now.Total,
            Fails = fails,
            Gravity = gravity,
            Place = pair.PlaceOf(contrast.Now),
            Evidence = contrast.Information,
            Size = contrast.Difference * now.Lines.Total / pair.Now.Lines.Total,
            Finding = $"{where} is {Shown(commonest)}{others} {contrast}{usual}",
        };
    }
}
