using System.Buffers;
using System.Text;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Makes a message of each line that passes the user's filter, by the style of its log.</summary>
internal sealed class LineRewriter(LogStyle style, LineFilter? filter)
{
    private readonly AccessLines access = new();
    private readonly ArrayBufferWriter<byte> written = new();

    /// <summary>Null if the lines are the messages.</summary>
    public static LineRewriter? For(LogLayout layout, LineFilter? filter) =>
        filter is null && layout.Style == LogStyle.Plain ? null : new LineRewriter(layout.Style, filter);

    /// <summary>Returns false if the line is no event. The message is valid until the next call.</summary>
    /// <param name="isWanted">Whether the line has passed -Ignore already.</param>
    /// <param name="isShape">Whether the message needs no masks.</param>
    public bool Rewrite(ref ReadOnlySpan<byte> line, bool isWanted, out bool isShape)
    {
        isShape = false;
        if (style == LogStyle.Access && !isWanted && access.IsDirective(line))
        {
            return false;
        }

        if (filter is not null)
        {
            string text = TextEncodings.Utf8.GetString(line);
            if (!isWanted && filter.Ignores(text))
            {
                return false;
            }

            line = filter.HasMasks ? Encoding.UTF8.GetBytes(filter.Masked(text)) : line;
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
}
