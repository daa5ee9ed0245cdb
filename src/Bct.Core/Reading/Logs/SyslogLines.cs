using System.Buffers;
using System.Buffers.Text;

namespace Bct.Reading;

/// <summary>
/// Makes the level, the program and the rest of a line of RFC 5424 its message: no time, host or process.
/// </summary>
internal static class SyslogLines
{
    private static readonly byte[][] Levels =
    [
        .. "EMERG ALERT CRIT ERROR WARN NOTICE INFO DEBUG".Split(' ').Select(System.Text.Encoding.ASCII.GetBytes),
    ];

    /// <summary>Returns false if the line has no such header.</summary>
    public static bool Write(ReadOnlySpan<byte> line, ArrayBufferWriter<byte> message)
    {
        const int Program = 3;
        const int HeaderWords = 5;
        if (line is not [(byte)'<', ..] || !Utf8Parser.TryParse(line[1..], out byte priority, out _))
        {
            return false;
        }

        message.Write(Levels[priority % Levels.Length]);
        for (int word = 0; word < HeaderWords; word++)
        {
            int blank = line.IndexOf((byte)' ');
            if (blank < 0)
            {
                return false;
            }

            if (word == Program)
            {
                message.Write(" "u8);
                message.Write(line[..blank]);
            }

            line = line[(blank + 1)..];
        }

        // A dash stands for no message id, or no structured data.
        for (int word = 0; word < 2 && line.StartsWith("- "u8); word++)
        {
            line = line[2..];
        }

        message.Write(": "u8);
        message.Write(line);
        return true;
    }
}
