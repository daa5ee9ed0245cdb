using System.Globalization;
using System.Xml.Linq;
using Bct.Checks;
using Bct.Data;
using static Bct.PlainText;

namespace Bct.Reports;

/// <summary>
/// The parts of a report that show a log: how it differs from a baseline, and when each message came.
/// </summary>
internal sealed class LogParts(LogProfile profile, Sequence? data)
{
    // So many fill a screen or two. The rest are folded, up to a page of some megabytes.
    private const int Shown = 20;
    private const int MostListed = 500;

    // An example line may hold a whole stack trace or request body.
    private const int LongestLine = 500;

    /// <summary>Those that fail and the new errors are open; other new messages are folded.</summary>
    public static XElement?[] Differences(IReadOnlyList<Difference> differences, LogParts? log)
    {
        ILookup<bool, Difference> byWeight = differences.ToLookup(one => one.Fails || one.IsError);
        XElement Item(Difference one) =>
            Row(
                $"{one.Kind}{(one.Kind == DifferenceKind.New && one.IsError ? " error" : "")}",
                one.Severity,
                one.Template,
                $"{one.Finding}.",
                one.Place,
                one.Kind == DifferenceKind.Slower ? null : log?.Timeline(one.Template, one.Severity)
            );
        return
        [
            byWeight.Contains(true) ? Html.Text("h2", "What differs") : null,
            .. Listed([.. byWeight[true]], Item, Shown, "more"),
            .. Listed([.. byWeight[false]], Item, 0, "that the check allows"),
        ];
    }

    /// <summary>Errors first, and then the commonest.</summary>
    public XElement?[] Messages()
    {
        (string Template, LineCounts Lines, Severity Severity)[] all =
        [
            .. profile
                .Messages.Select(message => (message.Key, message.Value.Lines, Severity: Severities.Of(message.Key)))
                .OrderByDescending(message => message.Severity == Severity.Error)
                .ThenByDescending(message => message.Lines.Total)
                .ThenBy(message => message.Key, StringComparer.Ordinal),
        ];
        XElement Item((string Template, LineCounts Lines, Severity Severity) message) =>
            Row(
                message.Lines.Total.ToString("N0", CultureInfo.InvariantCulture),
                message.Severity,
                message.Template,
                null,
                data?.Shapes?.Excerpt?.PlaceOf(message.Lines.First),
                Timeline(message.Template, message.Severity)
            );
        return
        [
            Html.Text("h2", "The messages"),
            Html.Text(
                "p",
                "Errors first, then the commonest. The bars show where in the log each came, from start to end.",
                "note"
            ),
            .. Listed(all, Item, Shown, "more"),
        ];
    }

    private static XElement?[] Listed<T>(T[] all, Func<T, XElement> item, int shown, string rest) =>
        [
            all.Length == 0 || shown == 0 ? null : Html.Tag("ol", "messages", all.Take(shown).Select(item)),
            all.Length <= shown
                ? null
                : Html.Folded(
                    string.Create(CultureInfo.InvariantCulture, $"{all.Length - shown:N0} {rest}"),
                    Html.Tag("ol", "messages", all.Take(shown..MostListed).Select(item)),
                    all.Length > MostListed
                        ? Html.Text("p", $"The last {Count(all.Length - MostListed, "message")} are left out.", "note")
                        : null
                ),
        ];

    /// <summary>A template is never shortened here, so that no two look alike.</summary>
    private static XElement Row(
        string label,
        Severity severity,
        string template,
        string? finding,
        LogPlace? place,
        XElement? timeline
    ) =>
        Html.Tag(
            "li",
            null,
            Html.Text("strong", label, severity == Severity.Error ? "grave" : null),
            Html.Tag(
                "div",
                null,
                Html.Text("code", template),
                finding is null ? null : Html.Text("p", finding),
                place is { Text: { } text, Number: var number }
                    ? Html.Text(
                        "p",
                        FormattableString.Invariant($"Line {number}: {Fitted(text.Replace('\t', ' '), LongestLine)}"),
                        "line"
                    )
                    : null
            ),
            timeline
        );

    /// <summary>A bar for each stretch, as high as the message's share of it. Even one line shows.</summary>
    private XElement? Timeline(string template, Severity severity)
    {
        const int Height = 20;
        if (!profile.Messages.TryGetValue(template, out MessageSummary? message))
        {
            return null;
        }

        double Share((int Stretch, long Count) entry) =>
            (double)entry.Count / profile.Lines.Entries[entry.Stretch].Count;
        double most = message.Lines.Entries.Max(Share);
        string bars = string.Concat(
            message.Lines.Entries.Select(entry =>
                FormattableString.Invariant(
                    $"M{entry.Stretch} {Height}h1v-{Math.Max(Height * Share(entry) / most, 3):f0}h-1z"
                )
            )
        );
        XNamespace svg = "http://www.w3.org/2000/svg";
        return new XElement(
            svg + "svg",
            new XAttribute("class", severity == Severity.Error ? "timeline grave" : "timeline"),
            new XAttribute("viewBox", FormattableString.Invariant($"0 0 {profile.Lines.Entries.Count} {Height}")),
            new XAttribute("preserveAspectRatio", "none"),
            new XAttribute("role", "img"),
            new XAttribute(
                "aria-label",
                $"In {message.Lines.Entries.Count} of {profile.Lines.Entries.Count} stretches"
            ),
            new XElement(svg + "path", new XAttribute("d", bars))
        );
    }
}
