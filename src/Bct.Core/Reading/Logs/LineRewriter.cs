using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Drops the lines that a plan ignores, frees what it masks, and makes a message of the rest.</summary>
internal sealed class LineRewriter
{
    private readonly Regex[] ignored;
    private readonly Regex[] masks;
    private readonly LogStyle style;
    private readonly AccessLines access = new();
    private readonly ArrayBufferWriter<byte> written = new();

    private LineRewriter(ReadingPlan plan)
    {
        ignored = Array.ConvertAll(plan.IgnorePatterns, pattern => UserPatterns.Of(pattern, "-Ignore"));
        masks = Array.ConvertAll(plan.MaskPatterns, pattern => UserPatterns.Of(pattern, "-Mask"));
        style = plan.Layout?.Style ?? LogStyle.Plain;
    }

    /// <summary>Null if the lines are the messages.</summary>
    public static LineRewriter? For(ReadingPlan plan) =>
        plan.FiltersLines || plan.Layout is { Style: not LogStyle.Plain } ? new LineRewriter(plan) : null;

    public bool Ignores(ReadOnlySpan<char> line)
    {
        string text = ignored.Length == 0 ? "" : new string(line);
        return Array.Exists(ignored, pattern => UserPatterns.Timed("-Ignore", () => pattern.IsMatch(text)));
    }

    /// <summary>Returns false if the line is no event. The message is valid until the next call.</summary>
    /// <param name="isWanted">Whether the line has passed <see cref="Ignores"/> already.</param>
    /// <param name="isShape">Whether the message needs no masks.</param>
    public bool Rewrite(ref ReadOnlySpan<byte> line, bool isWanted, out bool isShape)
    {
        isShape = false;
        if (style == LogStyle.Access && !isWanted && access.IsDirective(line))
        {
            return false;
        }

        if (ignored.Length + masks.Length > 0)
        {
            string text = TextEncodings.Utf8.GetString(line);
            if (!isWanted && Ignores(text))
            {
                return false;
            }

            line = masks.Length == 0 ? line : Encoding.UTF8.GetBytes(masks.Aggregate(text, Freed));
        }

        written.ResetWrittenCount();
        bool isRewritten = style switch
        {
            LogStyle.Access => isShape = access.Write(line, written),
            LogStyle.Syslog => SyslogLines.Write(line, written),
            LogStyle.Json => JsonLines.Write(line, written),
            _ => false,
        };
        line = isRewritten ? written.WrittenSpan : line;
        return true;
    }

    private static string Freed(string text, Regex mask) =>
        UserPatterns.Timed("-Mask", () => mask.Replace(text, match => match.Length == 0 ? "" : LogShape.Freed));
}
