using System.Text.RegularExpressions;

namespace Bct.Data;

/// <summary>
/// A log line with its times, numbers, addresses and ids masked, or a template of such lines, in words.
/// </summary>
internal sealed partial class LogShape
{
    public const string Mask = "<*>";

    /// <summary>What stands in a message for text that the user masked. Being a number, it becomes a mask.</summary>
    public const string UserMask = "00000000000";

    // It joins the type of an exception to the shape of the line above its trace.
    private const string TraceMark = " <- ";

    /// <summary>A pattern for the words that say how grave a message is.</summary>
    public const string Levels =
        "(?i:trace|debug|verbose|info|information|notice|warn|warning"
        + "|err|error|severe|crit|critical|alert|emerg|fatal)";

    private LogShape(string[] words, string[] gaps)
    {
        Words = words;
        Gaps = gaps;
        Skeleton = string.Join('\n', gaps);
    }

    public static ReadOnlySpan<byte> MaskBytes => "<*>"u8;

    public string[] Words { get; }

    /// <summary>The blanks and punctuation before each word, and after the last.</summary>
    public string[] Gaps { get; }

    /// <summary>Only shapes with the same gaps can share a template.</summary>
    public string Skeleton { get; }

    public int LiteralCount => Words.Count(word => word != Mask);

    public static bool HasUserMask(ReadOnlySpan<char> value) => value.Contains(UserMask, StringComparison.Ordinal);

    public static string WithTrace(string shape, string exception) => shape + TraceMark + exception;

    public static string WithoutTrace(string template) =>
        template.LastIndexOf(TraceMark, StringComparison.Ordinal) is >= 0 and int at
        && ExceptionType().IsMatch(template.AsSpan(at + TraceMark.Length))
            ? template[..at]
            : template;

    public static string WithSingleBlanks(string line) => Blanks().Replace(line, " ").Trim();

    public static LogShape Parse(string text)
    {
        string[] parts = Word().Split(text);
        return new LogShape([.. parts.Where((_, i) => i % 2 == 1)], [.. parts.Where((_, i) => i % 2 == 0)]);
    }

    /// <summary>Whether this, as a template, stands for another shape of the same skeleton.</summary>
    public bool Covers(LogShape other)
    {
        for (int i = 0; i < Words.Length; i++)
        {
            if (Words[i] != Mask && Words[i] != other.Words[i])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The first word of the message: that after the level, or after the name of a program or logger.
    /// </summary>
    public int MessageStart()
    {
        const int LongestHeader = 8;
        int start = 0;
        for (int i = 0; i + 1 < Words.Length && i < LongestHeader; i++)
        {
            string gap = Gaps[i + 1];
            bool endsName = gap.EndsWith(": ", StringComparison.Ordinal) || gap == "|" || Words[i] == "-";
            if (endsName || Level().IsMatch(Words[i]))
            {
                start = i + 1;
            }

            if (endsName && gap != "|" && Words[i] != "-")
            {
                break;
            }
        }

        return start;
    }

    /// <summary>Whether a word says what kind of event this is, however many kinds there are.</summary>
    public bool NamesKind(int word) =>
        Level().IsMatch(Words[word])
        || (word > 0 && Words[word - 1] == "<-" && ExceptionType().IsMatch(Words[word]))
        || (word > 0 && Gaps[word].Contains('=') && KindKey().IsMatch(Words[word - 1]));

    public override string ToString() => string.Concat(Gaps.Zip([.. Words, ""], (gap, word) => gap + word));

    [GeneratedRegex("""([^\s=,;:()\[\]{}"'|]+)""")]
    private static partial Regex Word();

    /// <summary>Any but a single space, which needs no change.</summary>
    [GeneratedRegex(@"[\s\x1a\uFEFF]{2,}|[\s\x1a\uFEFF-[ ]]")]
    private static partial Regex Blanks();

    [GeneratedRegex(@"^[\w$]*(?:Exception|Error)$")]
    private static partial Regex ExceptionType();

    [GeneratedRegex($"^{Levels}$")]
    private static partial Regex Level();

    [GeneratedRegex("(?i)^(?:event|action|msg|message|type|op|operation|method|status|state|result)$")]
    private static partial Regex KindKey();
}
