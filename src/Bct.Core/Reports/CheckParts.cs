using System.Xml.Linq;
using Bct.Checks;
using Bct.Plots;

namespace Bct.Reports;

/// <summary>What a report says of a check of symbols.</summary>
internal static class CheckParts
{
    private const int ShownChanges = 5;

    // A change far smaller than the greatest is likely noise.
    private const double LeastChange = 0.1;

    public static XElement?[] Of(CheckResult check, Palette palette, LogParts? log)
    {
        ContextChange[] changes =
        [
            .. check.Changes.Take(ShownChanges).Where(change => change.Score >= LeastChange * check.Changes[0].Score),
        ];
        string[] below =
        [
            .. changes.Select(change => change.ToString()),
            .. check.Differences.Select(one => one.Reason),
        ];
        IEnumerable<string> reasons = check.Reasons.Except(below).Where(reason => !BaselineCheck.CountsTheRest(reason));
        XElement?[] opening = [Findings.Verdict(check, reasons), .. LogParts.Differences(check.Differences, log)];
        XElement? next = log is null ? Html.Text("h2", "The data itself") : null;

        // A check that failed only for new symbols or a bound has shown no context to have changed.
        bool shown = changes.Length > 0 && check.Reasons.Contains(changes[0].ToString());
        if (changes.Length == 0 || (log is not null && !shown))
        {
            return [.. opening, next];
        }

        var told = new ContextSentences(changes[0].Told.Alphabet, palette);
        XElement list = Html.Tag("ol", "contexts", changes.Select(told.Of));
        return shown
            ? [.. opening, Html.Text("h2", "What changed"), list, next]
            : [.. opening, Html.Folded("The largest differences, none of which fails the check", list), next];
    }
}
