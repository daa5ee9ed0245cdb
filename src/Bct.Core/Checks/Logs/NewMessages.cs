using Bct.Data;
using MathNet.Numerics;
using static Bct.PlainText;

namespace Bct.Checks;

/// <summary>
/// Judges the messages that a baseline lacks, by how often it met one itself: a message that only one of its stretches
/// has would have been new to the rest. Errors have a rate of their own, so that noise in the rest cannot hide them.
/// </summary>
internal sealed class NewMessages
{
    // If a message was as likely before, all of k bursts fall in the new half with chance 2^-k. For a warning that must
    // be under 1%; for an error, missing it costs more than one false alarm in 16.
    private const int RecurringWarnings = 7;
    private const int RecurringErrors = 4;

    // The prior's count of one-off errors. With none in the baseline, it lets as long a log have three bursts at 1%.
    private const double PriorBursts = 0.25;

    // Enough to tell one sentence from another.
    private const int EndingWords = 4;

    private readonly LogPair pair;
    private readonly Bursts errors = new();
    private readonly Message[] found;
    private readonly (LineCounts Lines, Severity Severity)[] oneOffs;

    public NewMessages(LogPair pair)
    {
        this.pair = pair;
        found =
        [
            .. pair
                .Now.Messages.Where(message => !pair.Before.Messages.ContainsKey(message.Key))
                .Select(message => new Message(message.Key, message.Value.Lines, Severities.Of(message.Key))),
        ];
        oneOffs =
        [
            .. pair
                .Before.Messages.Where(message => found.Length > 0 && message.Value.Lines.IsAlone)
                .Select(message => (message.Value.Lines, Severities.Of(message.Key))),
        ];
    }

    /// <summary>Whether the messages are a web server's, which all differ from one another in a word or two.</summary>
    private bool IsOfRequests => pair.Log.Plan.Layout is { Style: LogStyle.Access };

    /// <summary>All of them, each with whether it fails.</summary>
    public IEnumerable<Difference> Judged(NewSymbolRule rule)
    {
        if (found.Length == 0)
        {
            return [];
        }

        if (rule == NewSymbolRule.Judge)
        {
            CountBursts();
            if (!IsOfRequests)
            {
                FindReplaced();
            }
        }

        bool allFail =
            rule == NewSymbolRule.Fail || (rule == NewSymbolRule.Judge && (HasNoRareMessage() || AreTooMany()));
        bool errorsFail = rule == NewSymbolRule.Judge && AreTooManyErrors();
        return found.Select(message =>
        {
            double information = pair.AmongAll(new LineCounts(), message.Lines).Information;
            bool standsOut =
                information > pair.Needed(found.Length)
                || message.InPlaceOf is not null
                || (
                    message.Severity > Severity.Plain
                    && (message.Bursts?.Lines ?? message.Lines.Total) >= LogPair.Settled
                )
                || message.Bursts?.Count >= (message.Severity == Severity.Error ? RecurringErrors : RecurringWarnings)
                || (message is { Severity: Severity.Error, Bursts: not null } && errorsFail);
            return Describe(message, allFail || (rule == NewSymbolRule.Judge && standsOut), information);
        });
    }

    private bool HasNoRareMessage() =>
        !pair.Before.Messages.Values.Any(message =>
            Novelty.IsRare(message.Lines.Entries.Count, pair.Before.Lines.Entries.Count)
        );

    private bool AreTooMany() =>
        pair.AmongAll(
            LineCounts.Sum(oneOffs.Select(one => one.Lines)),
            LineCounts.Sum(found.Select(message => message.Lines))
        )
            is { Difference: > 0 } contrast
        && contrast.Information > pair.Needed(1);

    /// <summary>The count is negative binomial, as in <see cref="Novelty"/>.</summary>
    private bool AreTooManyErrors()
    {
        int own = LineCounts
            .Sum(oneOffs.Where(one => one.Severity == Severity.Error).Select(one => one.Lines))
            .Entries.Count;
        double shape = PriorBursts + (own / 2.0);
        double expected = (PriorBursts + own) * pair.Now.Lines.Total / pair.Before.Lines.Total;
        return errors.Count > 0
            && SpecialFunctions.BetaRegularized(errors.Count, shape, expected / (expected + shape))
                < LogCheck.Families * pair.Alpha;
    }

    /// <summary>
    /// One error may come from several components, so those that end in the same words recur together.
    /// </summary>
    private void CountBursts()
    {
        var byCode = new Message?[pair.Log.Alphabet.Count];
        Message[] severe = Array.FindAll(found, message => message.Severity > Severity.Plain);
        if (IsOfRequests)
        {
            // A status that the server has given before is no new error on another path.
            HashSet<string> met = [.. pair.Before.Messages.Keys.Select(Status)];
            severe = Array.FindAll(severe, message => !met.Contains(Status(message.Template)));
        }

        foreach (IEnumerable<Message> alike in severe.GroupBy(Ending))
        {
            var bursts = new Bursts();
            foreach (Message message in alike)
            {
                message.Bursts = bursts;
                byCode[pair.Log.Alphabet.CodeOf(message.Template)] = message;
            }
        }

        Codes codes = pair.Log.Codes;
        for (int position = 0, end = severe.Length > 0 ? codes.Length : 0; position < end; position++)
        {
            if (byCode[codes[position]] is { } message)
            {
                message.Bursts!.Add(position);
                (message.Severity == Severity.Error ? errors : null)?.Add(position);
            }
        }
    }

    private static string Status(string request) => request[(request.LastIndexOf(' ') + 1)..];

    private static (Severity, string) Ending(Message message) =>
        (
            message.Severity,
            string.Join(
                ' ',
                LogShape.Parse(message.Template).Words.Where(word => word != LogShape.Mask).TakeLast(EndingWords)
            )
        );

    /// <summary>
    /// A word of a template is a place that was constant, and is judged as one once it mostly differs.
    /// </summary>
    private void FindReplaced()
    {
        ILookup<string, (Message Message, LogShape Shape)> alike = found
            .Select(message => (message, Shape: LogShape.Parse(message.Template)))
            .ToLookup(one => one.Shape.Skeleton);
        foreach (
            (string template, MessageSummary before) in pair
                .Before.Messages.Where(message => LogPair.IsSettled(message.Value.Lines))
                .OrderBy(message => message.Value.Lines.Total)
        )
        {
            var shape = LogShape.Parse(template);
            long kept = pair.Now.Messages.GetValueOrDefault(template)?.Lines.Total ?? 0;
            Message[] twins =
            [
                .. alike[shape.Skeleton]
                    .Where(one => one.Shape.Words.Zip(shape.Words).Count(words => words.First != words.Second) == 1)
                    .Select(one => one.Message),
            ];
            LineCounts replacing = LineCounts.Sum(twins.Select(twin => twin.Lines));
            if (
                replacing.Total > kept
                && 2.0 * kept / pair.Now.Lines.Total < (double)before.Lines.Total / pair.Before.Lines.Total
                && LogPair.IsReplaced(before.Lines, kept, replacing)
            )
            {
                Array.ForEach(twins, twin => twin.InPlaceOf = template);
            }
        }
    }

    private Difference Describe(Message message, bool fails, double information)
    {
        LogPlace? place = pair.PlaceOf(message.Lines);
        bool needsTemplate = place?.Text is null || LogShape.WithoutTrace(message.Template) != message.Template;
        return new Difference
        {
            Kind = DifferenceKind.New,
            Template = message.Template,
            Now = message.Lines.Total,
            Fails = fails,
            Severity = message.Severity,
            Place = place,
            Evidence = information,
            Size = (double)message.Lines.Total / pair.Now.Lines.Total,
            Finding =
                $"A new {(message.Severity == Severity.Error ? "error" : "message")}"
                + (needsTemplate ? $", {QuoteLine(message.Template)}," : "")
                + $" is in {Count(message.Lines.Total, "line")}"
                + (message.InPlaceOf is { } old ? $", in place of {QuoteLine(old)}" : ""),
        };
    }

    private sealed record Message(string Template, LineCounts Lines, Severity Severity)
    {
        public Bursts? Bursts { get; set; }

        public string? InPlaceOf { get; set; }
    }

    /// <summary>A burst starts at each line that is past the last one's reach.</summary>
    private sealed class Bursts
    {
        private int reach;

        public int Count { get; private set; }

        public int Lines { get; private set; }

        public void Add(int position)
        {
            Lines++;
            if (position >= reach)
            {
                (Count, reach) = (Count + 1, position + LogProfile.ShortestStretch);
            }
        }
    }
}
