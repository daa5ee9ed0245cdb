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
    ) => Of([.. checks.Select(CheckEntry.Of), .. anomalies.Select(CheckEntry.Of)], notation);

    internal static string Of(IEnumerable<CheckEntry> results, CheckNotation notation)
    {
        CheckEntry[] entries = [.. results.OrderBy(entry => entry.Kind)];
        return notation switch
        {
            CheckNotation.JUnit => JUnit(entries),
            CheckNotation.GitHub => string.Join('\n', entries.SelectMany(Annotations)),
            _ => Markdown(entries.ToLookup(entry => entry.Kind)),
        };
    }

    private static string KindOf(CheckEntry entry) => entry.Kind.ToString().ToLowerInvariant();

    private static string[] ReasonsOf(CheckEntry entry) => Array.ConvertAll(entry.Reasons, PlainText.Visible);

    private static string JUnit(CheckEntry[] entries)
    {
        XAttribute[] Totals() =>
            [
                new("name", "Bct"),
                new("tests", entries.Length),
                new("failures", entries.Count(entry => entry.Failed && !entry.IsError)),
                new("errors", entries.Count(entry => entry.IsError)),
            ];

        IEnumerable<XElement> cases = entries.Select(entry => new XElement(
            "testcase",
            new XAttribute("classname", $"Bct.{KindOf(entry)}"),
            new XAttribute("name", entry.Title),
            ReasonsOf(entry) is [var first, ..] reasons
                ? new XElement(
                    entry.IsError ? "error" : "failure",
                    new XAttribute("message", first),
                    string.Join('\n', reasons)
                )
                : null
        ));
        return new XElement("testsuites", Totals(), new XElement("testsuite", Totals(), cases)).ToString();
    }

    /// <summary>A message escapes the percent sign and line breaks; a property also the colon and the comma.</summary>
    private static IEnumerable<string> Annotations(CheckEntry entry)
    {
        static string Property(string text) => Message(text).Replace(":", "%3A").Replace(",", "%2C");
        static string Message(string text) => text.Replace("%", "%25").Replace("\r", "%0D").Replace("\n", "%0A");
        string level =
            !entry.Failed ? "notice"
            : entry.Kind == EntryKind.Check ? "error"
            : "warning";
        string title = Property($"Bct {KindOf(entry)}: {entry.Title}");
        LineReason[] lines = Array.FindAll(entry.Lines, line => entry.Reasons.Contains(line.Reason));
        foreach ((string path, long line, string reason) in lines)
        {
            string place = FormattableString.Invariant($"file={Property(InWorkspace(path))},line={line}");
            yield return $"::{level} {place},title={title}::{Message(PlainText.Visible(reason))}";
        }

        string[] rest =
        [
            .. entry.Reasons.Where(reason => !lines.Any(line => line.Reason == reason)).Select(PlainText.Visible),
        ];
        if (rest.Length > 0 || !entry.Failed)
        {
            yield return $"::{level} title={title}::{Message(entry.Failed ? string.Join('\n', rest) : "Passed.")}";
        }
    }

    /// <summary>GitHub finds a file by its path from the root of the checkout.</summary>
    private static string InWorkspace(string path) =>
        PlainText.Visible(
            Environment.GetEnvironmentVariable("GITHUB_WORKSPACE") is [_, ..] root
                ? Path.GetRelativePath(root, path).Replace('\\', '/')
                : path
        );

    private static string Markdown(ILookup<EntryKind, CheckEntry> entries)
    {
        var lines = new List<string>();
        if (entries[EntryKind.Check].ToArray() is [_, ..] checks)
        {
            CheckEntry[] failed = Array.FindAll(checks, check => check.Failed);
            static string[] Row(CheckEntry check) =>
                [
                    Cell(check.Name),
                    check.IsError ? "**not checked**"
                    : check.Failed ? "**failed**"
                    : "passed",
                    Figure(check.Figure),
                ];
            lines.AddRange([$"## Checks: {checks.Length - failed.Length} passed, {failed.Length} failed", ""]);
            lines.AddRange(
                Table(["Data", "Verdict", "Effect size"], [.. checks.OrderBy(check => !check.Failed).Select(Row)])
            );
            foreach (CheckEntry check in failed.Take(MostRows))
            {
                lines.AddRange([
                    $"### {Code(check.Name)}",
                    "",
                    .. check.Reasons.Select(reason => $"- {Code(reason)}"),
                    "",
                ]);
            }
        }

        if (entries[EntryKind.Anomaly].ToArray() is [_, ..] anomalies)
        {
            static string[] Row(CheckEntry row) =>
                [Cell(row.Name), Cell(row.Places[0]), Figure(row.Figure), Cell(row.Reasons[0])];
            lines.AddRange([$"## Anomalies: {anomalies.Length}", ""]);
            lines.AddRange(Table(["Data", "Where", "Score", "Reason"], Array.ConvertAll(anomalies, Row)));
        }

        if (entries[EntryKind.Change].ToArray() is [_, ..] changes)
        {
            static string[] Row(CheckEntry found) =>
                [Cell(found.Name), found.Failed ? Cell(string.Join(", ", found.Places)) : "none"];
            lines.AddRange([$"## Changes: {changes.Sum(found => found.Places.Length)}", ""]);
            lines.AddRange(Table(["Data", "Where"], Array.ConvertAll(changes, Row)));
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
    /// A code span, the only place where GitHub makes no mention, link or emoji; a backslash does not stop it. The
    /// fence is longer than any run of backticks within, and the one blank on each side is not shown.
    /// </summary>
    private static string Code(string text)
    {
        text = PlainText.Visible(text);
        string fence = "`";
        while (text.Contains(fence, StringComparison.Ordinal))
        {
            fence += '`';
        }

        return $"{fence} {text} {fence}";
    }

    /// <summary>A table is cut into cells before its code spans are found.</summary>
    private static string Cell(string text) => Code(text).Replace("|", "\\|");
}
