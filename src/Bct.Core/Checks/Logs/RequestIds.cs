using System.Text.RegularExpressions;
using Bct.Data;

namespace Bct.Checks;

/// <summary>Finds a field that looks like the id of a request, whose lines lie among those of other requests.</summary>
internal static partial class RequestIds
{
    // The first so many lines are enough to show an id that most lines have.
    private const int Sampled = 1000;

    // Fewer values are workers or partitions.
    private const int FewestIds = 20;

    // A request is soon over, while a value such as a duration comes again at any time.
    private const double MostSpan = 0.1;

    /// <summary>A sentence with the parameters that follow each request; null if there is no such field.</summary>
    public static string? Advice(Sequence log)
    {
        if (log is not { AsCases: false, Plan.NamesColumns: false, Shapes.Excerpt.Lines: var lines })
        {
            return null;
        }

        lines = lines[..Math.Min(lines.Length, Sampled)];
        string? label = lines
            .SelectMany(line =>
                Labelled()
                    .Matches(line.Text)
                    .Select(match => (Label: match.Groups[1].Value, Id: match.Groups[2].Value, line.Event))
                    .DistinctBy(use => use.Label)
            )
            .GroupBy(use => use.Label, use => (use.Id, use.Event))
            .Where(uses => 2 * uses.Count() > lines.Length && AreRequests(log, [.. uses]))
            .MaxBy(uses => uses.Count())
            ?.Key;
        string pattern = $@"^(?=.*?\b{Regex.Escape(label ?? "")}(?<id>[\w-]+))(?<message>.*)";
        return label is null
            ? null
            : $"{PlainText.Quote(log.Name)} interleaves requests, by the id after {PlainText.Quote(label)}, "
                + "so the order of its lines is not checked. To follow each request, import it with "
                + $"-Pattern '{pattern}' -Column message -GroupBy id -Format Log -AsCases.";
    }

    /// <summary>Whether there are many ids, most of them in several messages, and some with others between.</summary>
    private static bool AreRequests(Sequence log, (string Id, int Event)[] uses)
    {
        ILookup<string, int> events = uses.ToLookup(use => use.Id, use => use.Event);
        int changes = uses.Zip(uses.Skip(1)).Count(pair => pair.First.Id != pair.Second.Id);
        return events.Count >= FewestIds
            && changes >= events.Count
            && events.Average(same => same.Max() - same.Min()) < MostSpan * uses.Length
            && 2 * events.Count(same => same.DistinctBy(@event => log.Codes[@event]).Count() > 1) > events.Count;
    }

    [GeneratedRegex("""\b([A-Za-z_]+"?(?:=|: ?| ?[\[#]| )"?)((?=[A-Za-z_-]*\d)[\w-]+)(?![\w.:-]*\d)""")]
    private static partial Regex Labelled();
}
