using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Bct.Reading;

/// <summary>Makes a message of a line of JSON: its service, level and text, and then the rest as key=value.</summary>
internal static class JsonLines
{
    private static readonly string[] LevelKeys =
    [
        "level",
        "severity",
        "lvl",
        "levelname",
        "log.level",
        "loglevel",
        "@l",
    ];
    private static readonly string[] TextKeys = ["msg", "message", "@m", "@mt", "event", "log"];

    // They differ from one line or one machine to the next, whatever happened.
    private static readonly string[] DroppedKeys =
    [
        "time",
        "timestamp",
        "ts",
        "@timestamp",
        "@t",
        "host",
        "hostname",
        "pid",
    ];

    // Pino and Bunyan number their levels in tens.
    private static readonly string[] NumberedLevels = ["TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"];

    /// <summary>Returns false if the line holds no object.</summary>
    public static bool Write(ReadOnlySpan<byte> line, ArrayBufferWriter<byte> message)
    {
        int open = line.IndexOf((byte)'{');
        if (open < 0 || line[^1] != '}')
        {
            return false;
        }

        var parts = new List<(string Key, string Value)>();
        try
        {
            var reader = new Utf8JsonReader(line[open..]);
            for (string key = ""; reader.Read(); )
            {
                if (reader.TokenType == JsonTokenType.PropertyName)
                {
                    key = reader.GetString()!;
                }
                else if (reader.TokenType >= JsonTokenType.String)
                {
                    parts.Add(
                        (
                            key,
                            reader.TokenType == JsonTokenType.String
                                ? reader.GetString()!
                                : Encoding.UTF8.GetString(reader.ValueSpan)
                        )
                    );
                }
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return false;
        }

        string? Take(string[] keys)
        {
            int at = parts.FindIndex(part => keys.Contains(part.Key, StringComparer.OrdinalIgnoreCase));
            string? value = at < 0 ? null : parts[at].Value;
            parts = at < 0 ? parts : [.. parts[..at], .. parts[(at + 1)..]];
            return value;
        }

        parts.RemoveAll(part => DroppedKeys.Contains(part.Key, StringComparer.OrdinalIgnoreCase));
        string?[] words = [Service(line[..open]), Level(Take(LevelKeys)), Take(TextKeys)];
        IEnumerable<string> all = words.OfType<string>().Concat(parts.Select(part => $"{part.Key}={part.Value}"));
        message.Write(Encoding.UTF8.GetBytes(string.Join(' ', all)));
        return message.WrittenCount > 0;
    }

    /// <summary>The name before Compose's bar, without the number of its replica.</summary>
    private static string? Service(ReadOnlySpan<byte> prefix) =>
        prefix.IndexOf((byte)'|') is > 0 and int bar
            ? Encoding.UTF8.GetString(prefix[..bar].TrimEnd(" 0123456789"u8).TrimEnd("-_"u8)) + " |"
            : null;

    private static string? Level(string? level) =>
        level is [>= '1' and <= '6' and var tens, '0'] ? NumberedLevels[tens - '1'] : level?.ToUpperInvariant();
}
