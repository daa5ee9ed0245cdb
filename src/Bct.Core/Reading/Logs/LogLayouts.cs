using System.Text.RegularExpressions;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Tells from a log's first lines how all of them are laid out.</summary>
internal static partial class LogLayouts
{
    // Syslog has a host on every line; a few may be cut short, or continue the one above.
    private const double ShareWithHosts = 0.8;

    // Enough for a majority to show. The pattern of a host is slow, so it is tried on fewer.
    private const int Sampled = 200;
    private const int SampledForHosts = 40;

    /// <summary>A model's plan stays as it is, even if it is of a release that decided nothing.</summary>
    public static ReadingPlan Settled(ReadingPlan plan, string[] lines)
    {
        if (plan.Values != ValueKind.Templates || plan.Now.MeetsModel)
        {
            return plan;
        }

        lines = [.. lines.Where(line => line.Trim() != "").Take(Sampled).Select(LogMasks.WithoutColours)];
        LogStyle style = StyleOf(lines, isLog: true);
        return plan with { Layout = new LogLayout(style, style == LogStyle.Plain && HaveHosts(lines)) };
    }

    /// <param name="isLog">
    /// Whether that is known. If not, JSON with no prefix is a table, unless it has levels and messages.
    /// </param>
    public static LogStyle StyleOf(string[] lines, bool isLog)
    {
        lines = lines[..Math.Min(lines.Length, Sampled)];
        bool Most(Regex form) => 2 * lines.Count(form.IsMatch) > lines.Length;
        return W3cRows.FieldsIn(lines)?.Contains("sc-status") == true || Most(Request()) ? LogStyle.Access
            : Most(Syslog()) ? LogStyle.Syslog
            : Most(Composed()) || Most(isLog ? BareObject() : LevelledObject()) ? LogStyle.Json
            : LogStyle.Plain;
    }

    /// <summary>
    /// Any two words before a colon look like a host and a program, so syslog's own marks must show too.
    /// </summary>
    private static bool HaveHosts(string[] lines)
    {
        string[] timed = Array.FindAll(lines, LogFormatDetector.HasTime);
        string[] tried = [.. timed.Where((_, at) => at % (1 + (timed.Length / SampledForHosts)) == 0)];
        return timed.Any(SyslogMark().IsMatch) && tried.Count(LogMasks.HasHost) > ShareWithHosts * tried.Length;
    }

    [GeneratedRegex("""\[\d\d?/\w+/\d{4}:[^\]]*\] "[^"]*" \d{3}\b""")]
    private static partial Regex Request();

    [GeneratedRegex(@"^<\d{1,3}>1 \S+ \S+ \S+ \S+ \S")]
    private static partial Regex Syslog();

    [GeneratedRegex("""^[\w.-]+ *\| +(?:\S+ )?\{ ?".*\}\s*$""")]
    private static partial Regex Composed();

    [GeneratedRegex("""^\{ ?".*\}\s*$""")]
    private static partial Regex BareObject();

    [GeneratedRegex("""^\{(?=.*"(?:level|severity)" ?:)(?=.*"(?:msg|message)" ?:).*\}\s*$""")]
    private static partial Regex LevelledObject();

    [GeneratedRegex(@"\[\d+\]: |^(?:<\d+>)?[A-Z][a-z]{2} +\d+ \d\d:|^\S+T\d\d:\S+[+-]\d\d:?\d\d ")]
    private static partial Regex SyslogMark();
}
