using System.Text.RegularExpressions;

namespace Bct.Data;

internal enum TracePart
{
    None,

    /// <summary>A call, or a line that opens or links traces.</summary>
    Frame,

    /// <summary>The line that names the exception.</summary>
    Exception,

    /// <summary>Part of a trace only within one, as Python's lines of source are.</summary>
    Indented,
}

/// <summary>Knows the lines of the stack traces of Java, .NET, JavaScript and Python.</summary>
internal static partial class StackTraces
{
    public static TracePart PartOf(string line) =>
        Frame().IsMatch(line) ? TracePart.Frame
        : Exception().IsMatch(line) ? TracePart.Exception
        : char.IsWhiteSpace(line.FirstOrDefault()) ? TracePart.Indented
        : TracePart.None;

    /// <summary>The name of the exception, without its namespace.</summary>
    public static string TypeIn(string line) =>
        Exception().Match(line).Groups["type"].Value is [_, ..] type ? type : "Exception";

    [GeneratedRegex(
        """
            ^\s+(?: at\ \S+\ ?\( | at\ \S+$ | \.\.\.\ \d+\ (?:more|common) | File\ " | ---\ End\ of )
            | ^(?: Traceback\ \( | ---\ End\ of | During\ handling\ of\ the\ above | The\ above\ exception\ was )
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Frame();

    [GeneratedRegex(
        @"^\s*(?:Caused by: |Suppressed: |---> )?"
            + @"(?:[\w$]+\.)*(?<type>[A-Z][\w$]*(?:Exception|Error))(?::|$| \()|^Caused by: "
    )]
    private static partial Regex Exception();
}
