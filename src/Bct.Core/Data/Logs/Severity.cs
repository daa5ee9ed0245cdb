using System.Text.RegularExpressions;

namespace Bct.Data;

/// <summary>How bad a message sounds.</summary>
internal enum Severity
{
    Plain,

    /// <summary>It is a warning, or tells of a failure in words. Many logs have no levels.</summary>
    Trouble,

    /// <summary>It is at an error's level, has a stack trace, or is a server's reply of 500 or above.</summary>
    Error,
}

internal static partial class Severities
{
    public static Severity Of(string template) =>
        Error().IsMatch(template) || LogShape.WithoutTrace(template) != template ? Severity.Error
        : Trouble().IsMatch(template) ? Severity.Trouble
        : Severity.Plain;

    [GeneratedRegex(
        """
            \b(?:ERR|ERROR|SEVERE|CRIT|CRITICAL|ALERT|EMERG|FATAL|PANIC|FTL)\b
            | (?i:(?:^\W*|\[|:\ |\|\ ?|(?:level|severity)"?[=:]\ ?"?)
                  (?:err|error|fail|crit|critical|alert|emerg|fatal|panic)\b(?!s?=))
            | Exception\ in\ thread | Unhandled\ [Ee]xception | Segmentation\ fault
            | ^[EF]\                 # Android
            | ^\S+\ \S+\ 5\d\d$      # a web server
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Error();

    [GeneratedRegex(
        @"(?i)\b(?:warn|warning|errors?|fail\w*|abort\w*|\w*exception|fatal|panic|crash\w*|corrupt\w*"
            + @"|denied|refused|killed|timed out|cannot|could not|unable)\b"
    )]
    private static partial Regex Trouble();
}
