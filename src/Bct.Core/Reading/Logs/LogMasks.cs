using System.Text.RegularExpressions;
using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// What is masked in a line once its numbers are, each of them being a 0: dates, addresses, ids and the header.
/// </summary>
internal static partial class LogMasks
{
    private const string Days = "(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:day|sday|nesday|rsday|urday)?";
    private const string Months =
        "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)(?:uary|ruary|ch|il|e|y|ust|tember|ober|ember)?";

    public static string Shape(string line)
    {
        line = Blanks().Replace(line, " ").Trim();
        line = Number().Replace(line, "0");
        line = Variable().Replace(line, "0");
        line = Joined().Replace(line, "0");
        line = Host().Replace(line, "");
        line = Thread().Replace(line, "");
        line = Lead().Replace(line, "");
        line = List().Replace(line, "0 0");
        return line == "" ? LogShape.Mask : line.Replace("0", LogShape.Mask);
    }

    public static string WithoutColours(string line) => Colour().Replace(line, "");

    [GeneratedRegex(@"\e\[[0-9;]*[A-Za-z]")]
    private static partial Regex Colour();

    [GeneratedRegex(@"[\s\x1a\uFEFF]+")]
    private static partial Regex Blanks();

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

    /// <summary>In log4j and its kin, the thread's name stands in brackets beside the level.</summary>
    [GeneratedRegex(
        $@"(?<=^[\W0]*\b{LogShape.Levels} )\[.*?\] (?=[\w.$]+:? |- )|(?<=^[\W0]*)\[[^\]]*\] (?={LogShape.Levels} )"
    )]
    private static partial Regex Thread();

    [GeneratedRegex(@"^(?:[^\p{L}\s|]*[ |])+|^[^\p{L}]+$")]
    private static partial Regex Lead();

    [GeneratedRegex("0(?:,? 0)(?:,? 0)+")]
    private static partial Regex List();
}
