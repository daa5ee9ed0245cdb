using Bct.Data;
using static Bct.PlainText;

namespace Bct.Checks;

/// <summary>
/// Judges a log line by line. A new error raises an alarm at once. Any other kind of line does when it is more common
/// in the last stretch than the baseline's worst stretch allows: each message, each failure in a field, and all that is
/// new.
/// </summary>
internal sealed class LogDetector
{
    private const int Flood = 1;
    private const int New = 2;
    private const int ErrorFlood = 3;
    private const int NewError = 4;

    // Shapes and values that are remembered only to save time.
    private const int MostRemembered = 1 << 16;

    private readonly LogProfile profile;
    private readonly WatchOptions options;
    private readonly Incident incident;
    private readonly NewKinds kinds;
    private readonly Func<string, string?> find;
    private readonly Func<string, string?> findHead;
    private readonly Dictionary<string, KnownMessage> messages = [];
    private readonly Dictionary<string, Shape> shapes = [];
    private readonly List<LineShare> shares = [];
    private readonly Queue<LineShare?> stretch = new();
    private readonly LineShare unknown;
    private readonly LineShare unknownErrors;

    // Of the messages that the baseline had in one stretch alone, and so would have met as new; null if it had none.
    private readonly Severity? mostSevereNew;
    private readonly int span;
    private readonly double threshold;

    public LogDetector(LogProfile profile, WatchOptions options)
    {
        (this.profile, this.options) = (profile, options);
        incident = new Incident(options, options.Quiet);
        kinds = new NewKinds(incident, options);
        find = Templates.Finder(profile.Messages.Keys);
        findHead = Templates.Finder(profile.Messages.Keys.Select(LogShape.WithoutTrace));
        LineCounts Alone(bool errors) =>
            LineCounts.Sum(
                profile
                    .Messages.Where(one =>
                        one.Value.Lines.IsAlone && (!errors || Severities.Of(one.Key) == Severity.Error)
                    )
                    .Select(one => one.Value.Lines)
            );
        unknown = Share("Messages or values that the baseline lacks", New, Alone(errors: false));
        unknownErrors = Share("Errors that the baseline lacks", ErrorFlood, Alone(errors: true));

        mostSevereNew = profile
            .Messages.Where(one => one.Value.Lines.IsAlone)
            .Max(one => (Severity?)Severities.Of(one.Key));

        // Counts are compared over as many lines as the baseline's were.
        span = (int)
            Math.Max(options.Window, Math.Min(profile.Lines.Total / profile.Lines.Entries.Count, Incident.Memory));
        threshold = RatioScan.Threshold(profile.Messages.Count + 2, options.Per, options.Alpha);
    }

    /// <param name="text">The message in UTF-8, of which that is the shape.</param>
    public Alert? Judge(string shape, ReadOnlySpan<byte> text)
    {
        if (incident.Advance())
        {
            Close();
        }

        Shape known = ShapeOf(shape);
        (LineShare? share, Novel? novel) =
            known.Message is { } message ? message.Of(text)
            : known.IsHead ? default
            : new LineKind(null, known.Novel);
        Alert? alert = null;
        if (novel is not null && options.NewSymbol != NewSymbolRule.Ignore)
        {
            bool isNew = kinds.IsNew(novel.Kind);
            share =
                novel.IsError ? unknownErrors
                : isNew ? unknown
                : null;
            bool fails = isNew && (novel.IsError || novel.IsUnheardOf || options.NewSymbol == NewSymbolRule.Fail);
            alert =
                fails && incident.Raises(novel.IsError ? NewError : New)
                    ? new Alert(double.PositiveInfinity, novel.Reason)
                    : null;
        }

        return Counted(share) is { } flood && alert is null
            ? flood with
            {
                Reason = novel is null ? flood.Reason : $"{flood.Reason} {novel.Reason}",
            }
            : alert;
    }

    private Alert? Counted(LineShare? share)
    {
        stretch.Enqueue(share);
        if (stretch.Count > span && stretch.Dequeue() is { } old)
        {
            old.Count--;
        }

        if (share is null)
        {
            return null;
        }

        share.Count++;
        return share.Excess(span, threshold, incident.Count) is > 0 and var excess && incident.Raises(share.Severity)
            ? new Alert(excess, share.Describe(span))
            : null;
    }

    /// <summary>A burst of a harmless message is normal from now on. Errors are only if they last.</summary>
    private void Close()
    {
        bool isLasting = incident.IsLasting;
        if (isLasting)
        {
            kinds.Accept();
        }

        shares.ForEach(share => share.Close(isLasting || (share.Severity == Flood && !options.Fixed)));
        stretch.Clear();
        incident.Close();
    }

    private LineShare Share(string what, int severity, LineCounts lines)
    {
        shares.Add(new LineShare(what, severity, LineShare.WorstShare(lines, profile.Lines)));
        return shares[^1];
    }

    private Shape ShapeOf(string shape)
    {
        if (shapes.TryGetValue(shape, out Shape? known))
        {
            return known;
        }

        if (shapes.Count == MostRemembered)
        {
            shapes.Clear();
        }

        if (find(shape) is { } template)
        {
            return shapes[shape] = new Shape(messages.GetValueOrDefault(template) ?? MessageOf(template), false, null);
        }

        bool isError = Severities.Of(shape) == Severity.Error;
        string reason = $"{(isError ? "An error" : "A message")} that the baseline lacks: {QuoteLine(shape)}.";
        return shapes[shape] = new Shape(
            null,
            findHead(shape) is not null,
            new Novel(shape, isError, reason, !(mostSevereNew >= Severities.Of(shape)))
        );
    }

    private KnownMessage MessageOf(string template) =>
        messages[template] = new KnownMessage(template, profile.Messages[template], (what, isError, lines) =>
            Share(what, isError ? ErrorFlood : Flood, lines)
        );

    /// <param name="IsHead">
    /// Whether the baseline has it only above a stack trace, whose exception will then be judged.
    /// </param>
    private sealed record Shape(KnownMessage? Message, bool IsHead, Novel? Novel);
}
