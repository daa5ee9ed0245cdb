using System.Text;
using System.Text.RegularExpressions;

namespace Bct.Data;

/// <summary>
/// What is masked in a line once its numbers are, each of them being a 0: dates, addresses, ids and the header.
/// </summary>
internal static partial class LogMasks
{
    /// <summary>What starts a colour.</summary>
    public const char Escape = '\u001b';

    private const string Days = "(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:day|sday|nesday|rsday|urday)?";
    private const string Months =
        "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)(?:uary|ruary|ch|il|e|y|ust|tember|ober|ember)?";

    private const string AfterLevel = $@"(?<=^[\W0]*\b{LogShape.Levels} )";
    private const string BeforeLogger = @"(?=[\w.$]+:? |- )";
    private const string ThreadBeforeLevel = $@"(?<=^[\W0]*)\[[^\]]*\] (?={LogShape.Levels} )";

    /// <summary>The shape of a message whose numbers are masked, and what part of a stack trace it may be.</summary>
    /// <param name="isShape">Whether it needs no more masks.</param>
    public static (string Shape, TracePart Part) ShapeAndPart(string masked, bool isShape, LogLayout layout) =>
        (isShape ? masked : Shape(masked, layout), layout.IsOfFormat2 ? TracePart.None : StackTraces.PartOf(masked));

    public static string WithoutColours(string line) => Colour().Replace(line, "");

    /// <summary>Whether a line, as it was written, has a word where syslog has the host.</summary>
    public static bool HasHost(string line)
    {
        byte[] bytes = [];
        int length = NumberMask.Copy(Encoding.UTF8.GetBytes(line), ref bytes);
        return Host().IsMatch(WithVariablesMasked(Encoding.UTF8.GetString(bytes, 0, length)));
    }

    private static string Shape(string line, LogLayout layout)
    {
        line = WithVariablesMasked(line);
        line = layout.HasHosts ? Host().Replace(line, "") : line;
        line = (layout.IsOfFormat2 ? ThreadInFormat2() : Thread()).Replace(line, "");
        line = layout.IsOfFormat2 ? line : NamedHost().Replace(line, "0");
        line = !layout.IsOfFormat2 && ErrorCount().IsMatch(line) ? line : Lead().Replace(line, "");
        line = List().Replace(line, "0 0");
        return line == "" ? LogShape.Mask : line.Replace("0", LogShape.Mask);
    }

    private static string WithVariablesMasked(string line) =>
        Joined().Replace(Variable().Replace(Number().Replace(LogShape.WithSingleBlanks(line), "0"), "0"), "0");

    [GeneratedRegex(@"\e\[[0-9;]*[A-Za-z]")]
    private static partial Regex Colour();

    /// <summary>A number with the start of its word.</summary>
    [GeneratedRegex(@"(?<![A-Za-z_./\\@+-])[A-Za-z_./\\@+-]+0")]
    private static partial Regex Number();

    [GeneratedRegex(
        $"""
            \b(?:{Days},?\ )?(?:0\ )?{Months}\ 0 | \b{Days},?\ 0          # dates
            | 0\ (?:[AP]M|[A-Z][A-Z]?[SD]T|UTC|GMT|(?:[KMGT]i?)?B)\b      # zones and sizes
            | (?<![\w/])(?:[a-z]+://|[A-Za-z]:\\|/(?=[\w.-]+/))[^\s,;()\[\]"']*  # addresses and paths
            | (?<![\w.+-])[\w.+-]+@[\w-]+\.[\w.-]+                        # mail
            | (?<![\w.-])(?:[\w-]+\.)+(?:com|net|org|edu|gov|io)(?:\.[a-z][a-z])?(?![\w.-])  # hosts
            | (?<=\bfor\ user\ |\buser=)[\w.-]+ | (?<=\ \()(?=\))            # users, and brackets left empty
            | \b[a-f][a-f][a-f][a-f][a-f][a-f][a-f][a-f]+\b | \b(?:[a-f][a-f]:)+0 | 0(?::[a-f][a-f]\b)+  # hexadecimal
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Variable();

    /// <summary>The parts of a time or an address.</summary>
    [GeneratedRegex("0(?:[:,]+0)+")]
    private static partial Regex Joined();

    /// <summary>In syslog, the machine's name stands between the time and the program's.</summary>
    [GeneratedRegex(
        $@"(?<=^[\W0]*0 )(?!{LogShape.Levels} )[\w.@/-]+ (?=[^\s:]+(?: [^\s:]+)*\[0\](?: \(.*?\))?: |[^\s:]+: )"
    )]
    private static partial Regex Host();

    [GeneratedRegex(@"(?<=\b(?:host|hostname)=)[\w.-]+")]
    private static partial Regex NamedHost();

    /// <summary>
    /// In log4j and its kin, the thread's name stands in brackets beside the level. [FAIL] is no name.
    /// </summary>
    [GeneratedRegex($@"{AfterLevel}(?!\[[A-Z]+\])\[(?:[^\[\]]|\[[^\[\]]*\])*\] {BeforeLogger}|{ThreadBeforeLevel}")]
    private static partial Regex Thread();

    [GeneratedRegex($@"{AfterLevel}\[.*?\] {BeforeLogger}|{ThreadBeforeLevel}")]
    private static partial Regex ThreadInFormat2();

    /// <summary>A number that opens a line and is no time.</summary>
    [GeneratedRegex($"^0{FieldLabels.AfterCode}")]
    private static partial Regex ErrorCount();

    [GeneratedRegex(@"^(?:[^\p{L}\s|]*[ |])+|^[^\p{L}]+$")]
    private static partial Regex Lead();

    [GeneratedRegex("0(?:,? 0)(?:,? 0)+")]
    private static partial Regex List();
}
