using System.Text;
using System.Xml.Linq;
using Bct.Checks;

namespace Bct.Display;

public enum CheckNotation
{
    /// <summary>A job summary.</summary>
    Markdown,

    /// <summary>A JUnit file of test results.</summary>
    JUnit,

    /// <summary>The workflow commands that annotate a run of GitHub Actions.</summary>
    GitHub,
}

/// <summary>Check results and anomalies as text for a CI system. Users' text stays text in each notation.</summary>
public static class CheckText
{
    // A job summary may be 1 MiB, and nobody reads more rows than this.
    private const int MostRows = 200;

    public static string Of(
        IReadOnlyList<CheckResult> checks,
        IReadOnlyList<Anomaly> anomalies,
        CheckNotation notation
    ) => Of(checks, anomalies, [], notation);

    internal static string Of(
        IReadOnlyList<CheckResult> checks,
        IReadOnlyList<Anomaly> anomalies,
        IReadOnlyList<Segmentation> changes,
        CheckNotation notation
    )
    {
        Entry[] entries = [.. checks.Select(EntryOf), .. anomalies.Select(EntryOf), .. changes.Select(EntryOf)];
        return notation switch
        {
            CheckNotation.JUnit => JUnit(entries),
            CheckNotation.GitHub => string.Join('\n', entries.Select(Annotation)),
            _ => Markdown(checks, anomalies, changes),
        };
    }

    private static Entry EntryOf(CheckResult check) => new("check", PlainText.Visible(check.Name), [.. check.Reasons]);

    private static Entry EntryOf(Anomaly anomaly) =>
        new("anomaly", $"{PlainText.Visible(anomaly.Name)}, {anomaly.Place}", [anomaly.Reason]);

    private static Entry EntryOf(Segmentation found) =>
        new(
            "change",
            PlainText.Visible(found.Name),
            [.. found.ChangePoints.Select(change => $"It changes at {change.Place}.")]
        );

    private static string JUnit(Entry[] entries)
    {
        XAttribute[] Totals() =>
            [
                new("name", "Bct"),
                new("tests", entries.Length),
                new("failures", entries.Count(entry => entry.Failed)),
                new("errors", 0),
            ];

        IEnumerable<XElement> cases = entries.Select(entry => new XElement(
            "testcase",
            new XAttribute("classname", $"Bct.{entry.Kind}"),
            new XAttribute("name", entry.Title),
            entry.Failed
                ? new XElement("failure", new XAttribute("message", entry.Reasons[0]), string.Join('\n', entry.Reasons))
                : null
        ));
        return new XElement("testsuites", Totals(), new XElement("testsuite", Totals(), cases)).ToString();
    }

    /// <summary>A message escapes the percent sign and line breaks; a property also the colon and the comma.</summary>
    private static string Annotation(Entry entry)
    {
        static string Message(string text) => text.Replace("%", "%25").Replace("\r", "%0D").Replace("\n", "%0A");
        string level =
            !entry.Failed ? "notice"
            : entry.Kind == "check" ? "error"
            : "warning";
        string title = Message($"Bct {entry.Kind}: {entry.Title}").Replace(":", "%3A").Replace(",", "%2C");
        return $"::{level} title={title}::{Message(entry.Failed ? string.Join('\n', entry.Reasons) : "Passed.")}";
    }

    private static string Markdown(
        IReadOnlyList<CheckResult> checks,
        IReadOnlyList<Anomaly> anomalies,
        IReadOnlyList<Segmentation> changes
    )
    {
        var lines = new List<string>();
        if (checks.Count > 0)
        {
            int failed = checks.Count(check => !check.Passed);
            lines.AddRange([$"## Checks: {checks.Count - failed} passed, {failed} failed", ""]);
            lines.AddRange(
                Table(
                    ["Data", "Verdict", "Effect size"],
                    [
                        .. checks
                            .OrderBy(check => check.Passed)
                            .Select(check =>
                                new[]
                                {
                                    Escaped(check.Name),
                                    check.Passed ? "passed" : "**failed**",
                                    Figure(check.EffectSize),
                                }
                            ),
                    ]
                )
            );
            foreach (CheckResult check in checks.Where(check => !check.Passed).Take(MostRows))
            {
                lines.AddRange([
                    $"### {Escaped(check.Name)}",
                    "",
                    .. check.Reasons.Select(reason => $"- {Escaped(reason)}"),
                    "",
                ]);
            }
        }

        if (anomalies.Count > 0)
        {
            lines.AddRange([$"## Anomalies: {anomalies.Count}", ""]);
            lines.AddRange(
                Table(
                    ["Data", "Where", "Score", "Reason"],
                    [
                        .. anomalies.Select(row =>
                            new[] { Escaped(row.Name), Escaped(row.Place), Figure(row.Score), Escaped(row.Reason) }
                        ),
                    ]
                )
            );
        }

        if (changes.Count > 0)
        {
            static string Places(Segmentation found) =>
                found.ChangeCount == 0 ? "none" : string.Join(", ", found.ChangePoints.Select(change => change.Place));
            lines.AddRange([$"## Changes: {changes.Sum(found => found.ChangeCount)}", ""]);
            lines.AddRange(
                Table(
                    ["Data", "Where"],
                    [.. changes.Select(found => new[] { Escaped(found.Name), Escaped(Places(found)) })]
                )
            );
        }

        return lines.Count == 0 ? "Nothing was found.\n" : string.Join('\n', lines);
    }

    private static IEnumerable<string> Table(string[] headings, string[][] rows)
    {
        static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";
        string[] rest = rows.Length > MostRows ? [$"{rows.Length - MostRows} more are not shown.", ""] : [];
        return [Row(headings), Row(headings.Select(_ => "---")), .. rows.Take(MostRows).Select(Row), "", .. rest];
    }

    private static string Figure(double? value) =>
        value switch
        {
            null => "",
            double.PositiveInfinity => "new symbol",
            { } number => PlainText.Number(number, 3),
        };

    /// <summary>
    /// Escapes CommonMark's inline markup, and what GitHub adds: cells, strikes, maths, emoji and bare links.
    /// </summary>
    private static string Escaped(string text)
    {
        text = PlainText.Visible(text);
        var escaped = new StringBuilder();
        for (int i = 0; i < text.Length; i++)
        {
            bool startsLink = text[i] == '.' && text.AsSpan(0, i).EndsWith("www", StringComparison.OrdinalIgnoreCase);
            escaped.Append(
                text[i] switch
                {
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '&' => "&amp;",
                    var mark when startsLink || @"\`*_[]|~#$!:@".Contains(mark) => $"\\{mark}",
                    var plain => plain.ToString(),
                }
            );
        }

        return escaped.ToString();
    }

    /// <summary>One test of a CI system. Its text holds no control characters.</summary>
    private sealed record Entry(string Kind, string Title, string[] Reasons)
    {
        public bool Failed => Reasons.Length > 0;
    }
}
