using System.Globalization;
using System.Text.Json;

namespace Bct.Reading;

/// <summary>The items of a JSON file as they are parsed, and what is said when it is malformed.</summary>
internal static class JsonItems
{
    /// <summary>The memory to allow for each byte of JSON that is parsed whole.</summary>
    public const int MemoryPerByte = 12;

    private const int MostLevels = 64;

    private static readonly JsonSerializerOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        MaxDepth = MostLevels,
    };

    public static IEnumerable<(long, JsonElement)> Items(SourceFile source, TextHead head)
    {
        string[] lines = [.. head.Lines.Where(line => !IsComment(line))];
        bool opensArray = lines is [['[', ..], ..];
        bool isValueALine = lines.Length > 1 && IsWholeValue(lines[0]);
        if (isValueALine || (source.Extension is ".jsonl" or ".ndjson" && !opensArray))
        {
            return Lines(source);
        }

        IEnumerable<JsonElement> items = opensArray
            ? JsonSerializer
                .DeserializeAsyncEnumerable<JsonElement>(new JsonConstants(source.Utf8Bytes()), Lenient)
                .ToBlockingEnumerable()
            : Unwrapped(source);
        return items.Select((item, index) => (index + 1L, item));
    }

    public static bool IsComment(ReadOnlySpan<char> line) => line.TrimStart().StartsWith("//");

    public static JsonElement Parse(ReadOnlySpan<char> line) =>
        line.Contains("NaN", StringComparison.Ordinal) || line.Contains("Infinity", StringComparison.Ordinal)
            ? JsonSerializer.Deserialize<JsonElement>(
                new JsonConstants(new MemoryStream(TextEncodings.Utf8.GetBytes(line.ToArray()))),
                Lenient
            )
            : JsonSerializer.Deserialize<JsonElement>(line, Lenient);

    public static bool IsWholeValue(string line)
    {
        try
        {
            Parse(line);
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static IEnumerable<(long, JsonElement)> Lines(SourceFile source)
    {
        var reader = new LineReader(source);
        (bool More, JsonElement? Item) Next()
        {
            try
            {
                bool more = reader.NextLine(out ReadOnlySpan<char> line);
                return (more, LineReader.IsBlank(line) || IsComment(line) ? null : Parse(line));
            }
            catch (JsonException error)
            {
                throw Malformed(source, reader.Line, error);
            }
        }

        while (Next() is (true, var item))
        {
            if (item is not null)
            {
                yield return (reader.Line, item.Value);
            }
        }
    }

    /// <summary>The file as one value, parsed when it is asked for.</summary>
    public static IEnumerable<JsonElement> Whole(SourceFile source)
    {
        using MemoryStream bytes = source.Load(new JsonConstants(source.Utf8Bytes()), MemoryPerByte);
        yield return JsonSerializer.Deserialize<JsonElement>(bytes, Lenient);
    }

    /// <summary>An object's one array, or its arrays of equal length as the columns of rows.</summary>
    private static IEnumerable<JsonElement> Unwrapped(SourceFile source)
    {
        JsonElement root = Whole(source).Single();
        (string Name, JsonElement[] Items)[] arrays =
            root.ValueKind != JsonValueKind.Object
                ? []
                :
                [
                    .. root.EnumerateObject()
                        .Where(member => member.Value.ValueKind == JsonValueKind.Array)
                        .Select(member => (Decoded(source, () => member.Name), member.Value.EnumerateArray().ToArray()))
                        .DistinctBy(array => array.Item1),
                ];
        if (arrays.Length == 0 || arrays.Any(array => array.Items.Length != arrays[0].Items.Length))
        {
            throw source.Fault(
                "MalformedJson",
                "is not an array, JSON Lines, or an object whose arrays have one length. "
                    + "Pick the array with ConvertFrom-Json and pipe it."
            );
        }

        bool bare = arrays is [{ Items: [var first, ..] }] && IsNested(first.ValueKind);
        for (int row = 0; row < arrays[0].Items.Length; row++)
        {
            yield return bare
                ? arrays[0].Items[row]
                : JsonSerializer.SerializeToElement(
                    arrays.ToDictionary(array => array.Name, array => array.Items[row])
                );
        }
    }

    public static IEnumerable<T> Guarded<T>(SourceFile source, IEnumerable<T> items)
    {
        using IEnumerator<T> next = items.GetEnumerator();
        bool Advance()
        {
            try
            {
                return next.MoveNext();
            }
            catch (JsonException error)
            {
                throw Malformed(source, error.LineNumber + 1, error);
            }
        }

        while (Advance())
        {
            yield return next.Current;
        }
    }

    private static BctException Malformed(SourceFile source, long? line, JsonException error)
    {
        string place = $"line {line}{(error.BytePositionInLine is { } before ? $", column {before + 1}" : "")}";
        if (IsTooDeep(error))
        {
            return BctException.Limit(
                "JsonTooDeep",
                $"{PlainText.Quote(source.Name)} is nested past the limit of {MostLevels} levels at {place}. "
                    + "Pick the values with ConvertFrom-Json and pipe them."
            );
        }

        return source.Fault(
            "MalformedJson",
            $"is not valid JSON at {place}, or is truncated there. "
                + "Correct it, or if it is not JSON, say what it is with -Format.",
            error
        );
    }

    /// <summary>The parser has one type of exception, so only its message tells.</summary>
    private static bool IsTooDeep(Exception? error) =>
        error is not null && (error.Message.Contains($"depth of {MostLevels}") || IsTooDeep(error.InnerException));

    public static bool IsNested(JsonValueKind kind) => kind is JsonValueKind.Object or JsonValueKind.Array;

    /// <summary>The parser checks a string's bytes only when it is asked for the string.</summary>
    public static string Decoded(SourceFile source, Func<string> text)
    {
        try
        {
            return text();
        }
        catch (InvalidOperationException error)
        {
            throw source.Fault(
                "BadEncoding",
                "has a string that is not valid text. Name the file's encoding with -Encoding.",
                error
            );
        }
    }
}
