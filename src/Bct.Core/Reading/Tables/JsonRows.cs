using System.Globalization;
using System.Text.Json;

namespace Bct.Reading;

/// <summary>
/// JSON as a table. The rows are the items of an array, the lines of JSON Lines, or an object's arrays side by side.
/// A row may be a value, an array or an object, whose nested members get names such as user.id.
/// </summary>
internal static class JsonRows
{
    private const int Sampled = 1000;

    private static readonly JsonSerializerOptions Lenient = new() { AllowTrailingCommas = true, ReadCommentHandling = JsonCommentHandling.Skip };

    /// <summary>The rows, and whether they are arrays, each a sequence of its own.</summary>
    public static (Rows Rows, bool AreArrays) Open(SourceFile source, TextHead head, ReadOptions options)
    {
        IEnumerator<(long Line, JsonElement Item)> items = Guarded(source, Items(source, head)).GetEnumerator();
        var sample = new List<(long Line, JsonElement Item)>();
        while (sample.Count < Sampled && items.MoveNext())
        {
            sample.Add(items.Current);
        }

        JsonValueKind kind = sample.Select(row => row.Item.ValueKind).FirstOrDefault(kind => kind != JsonValueKind.Null);
        string[] names = kind switch
        {
            JsonValueKind.Object => [.. sample.SelectMany(row => Members(source, row.Item, "")).Select(member => member.Name).Distinct()],
            JsonValueKind.Array => [.. Enumerable.Range(1, sample.Max(row => row.Item.ValueKind == kind ? row.Item.GetArrayLength() : 0)).Select(i => i.ToString(CultureInfo.InvariantCulture))],
            _ => ["value"],
        };
        var columnOf = names.Select((name, column) => (name, column)).ToDictionary();

        string[] CellsOf(long line, JsonElement item)
        {
            if (item.ValueKind != kind && item.ValueKind != JsonValueKind.Null && (IsNested(kind) || IsNested(item.ValueKind)))
            {
                throw source.Fault("MalformedJson", $"mixes values, arrays and objects: item {line} is unlike the first. Make the items all of one kind.");
            }

            if (kind == JsonValueKind.Array)
            {
                return item.ValueKind == kind ? [.. item.EnumerateArray().Select(value => Text(source, value))] : [];
            }

            string[] cells = [.. names.Select(_ => "")];
            foreach ((string name, string text) in kind == JsonValueKind.Object ? Members(source, item, "") : [("value", Text(source, item))])
            {
                if (columnOf.TryGetValue(name, out int column))
                {
                    cells[column] = text;
                }
            }

            return cells;
        }

        IEnumerable<(long Line, JsonElement Item)> Rest()
        {
            while (items.MoveNext())
            {
                yield return items.Current;
            }
        }

        return (new ListedRows(sample.Concat(Rest()).Select(row => (row.Line, CellsOf(row.Line, row.Item))), names), kind == JsonValueKind.Array && !options.NamesColumns);
    }

    private static bool IsNested(JsonValueKind kind) => kind is JsonValueKind.Object or JsonValueKind.Array;

    private static string Text(SourceFile source, JsonElement value) => Decoded(source, () => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Null => "",
        JsonValueKind.True or JsonValueKind.False => value.GetBoolean().ToString(),
        _ => value.GetRawText(),
    });

    /// <summary>The parser checks a string's bytes only when it is asked for the string.</summary>
    private static string Decoded(SourceFile source, Func<string> text)
    {
        try
        {
            return text();
        }
        catch (InvalidOperationException error)
        {
            throw source.Fault("BadEncoding", "has a string that is not valid text. Name the file's encoding with -Encoding.", error);
        }
    }

    private static IEnumerable<(string Name, string Text)> Members(SourceFile source, JsonElement item, string prefix) =>
        item.ValueKind != JsonValueKind.Object ? [] : item.EnumerateObject().SelectMany(member =>
        {
            string name = prefix + Decoded(source, () => member.Name);
            return member.Value.ValueKind == JsonValueKind.Object ? Members(source, member.Value, name + ".") : [(name, Text(source, member.Value))];
        });

    private static IEnumerable<(long, JsonElement)> Items(SourceFile source, TextHead head)
    {
        if (head.Lines.Length > 1 && IsWholeValue(head.Lines[0]) || (source.Extension is ".jsonl" or ".ndjson" && head.Lines is [not ['[', ..], ..]))
        {
            return Lines(source);
        }

        IEnumerable<JsonElement> items = head.Lines is [['[', ..], ..]
            ? JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(source.Utf8Bytes(), Lenient).ToBlockingEnumerable()
            : Unwrapped(source);
        return items.Select((item, index) => (index + 1L, item));
    }

    private static bool IsWholeValue(string line)
    {
        try
        {
            JsonDocument.Parse(line).Dispose();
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
                return (more, line.Trim().Trim('\u001a').IsEmpty ? null : JsonSerializer.Deserialize<JsonElement>(line, Lenient));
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

    /// <summary>An object's one array, or its arrays of equal length as the columns of rows.</summary>
    private static IEnumerable<JsonElement> Unwrapped(SourceFile source)
    {
        JsonElement root = JsonSerializer.Deserialize<JsonElement>(source.Load(source.Utf8Bytes(), 12), Lenient);
        (string Name, JsonElement[] Items)[] arrays = root.ValueKind != JsonValueKind.Object ? [] : [.. root.EnumerateObject()
            .Where(member => member.Value.ValueKind == JsonValueKind.Array).Select(member => (Decoded(source, () => member.Name), member.Value.EnumerateArray().ToArray())).DistinctBy(array => array.Item1)];
        if (arrays.Length == 0 || arrays.Any(array => array.Items.Length != arrays[0].Items.Length))
        {
            throw source.Fault("MalformedJson", "is not an array, JSON Lines, or an object whose arrays have one length. Pick the array with ConvertFrom-Json and pipe it.");
        }

        bool bare = arrays is [{ Items: [var first, ..] }] && IsNested(first.ValueKind);
        for (int row = 0; row < arrays[0].Items.Length; row++)
        {
            yield return bare ? arrays[0].Items[row] : JsonSerializer.SerializeToElement(arrays.ToDictionary(array => array.Name, array => array.Items[row]));
        }
    }

    private static IEnumerable<T> Guarded<T>(SourceFile source, IEnumerable<T> items)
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

    private static BctException Malformed(SourceFile source, long? line, JsonException error) =>
        source.Fault("MalformedJson", $"is not valid JSON at line {line}, column {error.BytePositionInLine + 1}, or is truncated there. Correct it, or if it is not JSON, say what it is with -Format.", error);
}
