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
    private const int MostLevels = 64;
    private const string ItemNumber = "(item)";

    private static readonly JsonSerializerOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        MaxDepth = MostLevels,
    };

    /// <summary>The rows, and the options by which each array within the items becomes a sequence of its own.</summary>
    public static (Rows Rows, ReadOptions Options) Open(
        SourceFile source,
        TextHead head,
        ReadOptions options,
        Work work
    )
    {
        if (MetricReplies.Opens(head))
        {
            return MetricReplies.Open(source, Guarded(source, Whole(source)).Single(), options, work);
        }

        IEnumerator<(long Line, JsonElement Item)> items = Guarded(source, Items(source, head)).GetEnumerator();
        var sample = new List<(long Line, JsonElement Item)>();
        while (sample.Count < Sampled && items.MoveNext())
        {
            sample.Add(items.Current);
        }

        JsonValueKind kind = sample
            .Select(row => row.Item.ValueKind)
            .FirstOrDefault(kind => kind != JsonValueKind.Null);
        string[] names = kind switch
        {
            JsonValueKind.Object =>
            [
                .. sample.SelectMany(row => Members(source, row.Item, "")).Select(member => member.Name).Distinct(),
            ],
            JsonValueKind.Array =>
            [
                .. Enumerable
                    .Range(1, sample.Max(row => row.Item.ValueKind == kind ? row.Item.GetArrayLength() : 0))
                    .Select(i => i.ToString(CultureInfo.InvariantCulture)),
            ],
            _ => ["value"],
        };
        var columnOf = names.Select((name, column) => (name, column)).ToDictionary();

        string[] CellsOf(long line, JsonElement item)
        {
            if (
                item.ValueKind != kind
                && item.ValueKind != JsonValueKind.Null
                && (IsNested(kind) || IsNested(item.ValueKind))
            )
            {
                throw source.Fault(
                    "MalformedJson",
                    $"mixes values, arrays and objects: item {line} is unlike the first. "
                        + "Make the items all of one kind."
                );
            }

            if (kind == JsonValueKind.Array)
            {
                return item.ValueKind == kind ? [.. item.EnumerateArray().Select(value => Text(source, value))] : [];
            }

            string[] cells = [.. names.Select(_ => "")];
            foreach (
                (string name, JsonElement value) in kind == JsonValueKind.Object
                    ? Members(source, item, "")
                    : [("value", item)]
            )
            {
                if (columnOf.TryGetValue(name, out int column))
                {
                    cells[column] = Text(source, value);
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

        IEnumerable<(long Line, string[] Cells)> rows = sample
            .Concat(Rest())
            .Select(row => (row.Line, CellsOf(row.Line, row.Item)));
        if (
            kind == JsonValueKind.Object
            && ColumnOfArrays(source, sample.Select(row => row.Item), names, options) is { } arrays
        )
        {
            return (
                new ListedRows(
                    rows.SelectMany(row => Spread(source, row.Line, row.Cells, columnOf[arrays])),
                    [.. names, ItemNumber]
                ),
                options with
                {
                    Column = [arrays],
                    GroupBy = options.GroupBy.Count > 0 ? options.GroupBy : [ItemNumber],
                    Wide = false,
                }
            );
        }

        return (
            new ListedRows(rows, names),
            kind == JsonValueKind.Array && !options.NamesColumns ? options with { Wide = true } : options
        );
    }

    /// <summary>
    /// The column of the values, if it is known and holds arrays, as "events" does in {"id": 1, "events": ["a", "b"]}.
    /// </summary>
    private static string? ColumnOfArrays(
        SourceFile source,
        IEnumerable<JsonElement> sample,
        string[] names,
        ReadOptions options
    )
    {
        string[] candidates = options.Column is [var asked]
            ? [.. names.Where(name => name.Equals(asked, StringComparison.OrdinalIgnoreCase))]
            : [.. names.Except([.. options.GroupBy, .. options.SortBy], StringComparer.OrdinalIgnoreCase)];
        return
            candidates is [var only]
            && sample
                .SelectMany(item => Members(source, item, ""))
                .Any(member => member.Name == only && member.Value.ValueKind == JsonValueKind.Array)
            ? only
            : null;
    }

    /// <summary>A row for each value of the array in one cell, with the item's number added.</summary>
    private static IEnumerable<(long, string[])> Spread(SourceFile source, long line, string[] cells, int column)
    {
        string[] values =
            cells[column].StartsWith('[') && IsWholeValue(cells[column])
                ? [.. Parse(cells[column]).EnumerateArray().Select(value => Text(source, value))]
                : [cells[column]];
        return values.Select(value =>
            (
                line,
                (string[])
                    [.. cells[..column], value, .. cells[(column + 1)..], line.ToString(CultureInfo.InvariantCulture)]
            )
        );
    }

    private static bool IsNested(JsonValueKind kind) => kind is JsonValueKind.Object or JsonValueKind.Array;

    public static string Text(SourceFile source, JsonElement value) => Decoded(source, () => value.ValueKind switch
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
            throw source.Fault(
                "BadEncoding",
                "has a string that is not valid text. Name the file's encoding with -Encoding.",
                error
            );
        }
    }

    public static IEnumerable<(string Name, JsonElement Value)> Members(
        SourceFile source,
        JsonElement item,
        string prefix
    ) =>
        item.ValueKind != JsonValueKind.Object
            ? []
            : item.EnumerateObject()
                .SelectMany(member =>
                {
                    string name = prefix + Decoded(source, () => member.Name);
                    return member.Value.ValueKind == JsonValueKind.Object
                        ? Members(source, member.Value, name + ".")
                        : [(name, member.Value)];
                });

    private static IEnumerable<(long, JsonElement)> Items(SourceFile source, TextHead head)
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

    private static JsonElement Parse(ReadOnlySpan<char> line) =>
        line.Contains("NaN", StringComparison.Ordinal) || line.Contains("Infinity", StringComparison.Ordinal)
            ? JsonSerializer.Deserialize<JsonElement>(
                new JsonConstants(new MemoryStream(TextEncodings.Utf8.GetBytes(line.ToArray()))),
                Lenient
            )
            : JsonSerializer.Deserialize<JsonElement>(line, Lenient);

    private static bool IsWholeValue(string line)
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
                return (more, line.Trim().Trim('\u001a').IsEmpty || IsComment(line) ? null : Parse(line));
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
    private static IEnumerable<JsonElement> Whole(SourceFile source)
    {
        using MemoryStream bytes = source.Load(new JsonConstants(source.Utf8Bytes()), 12);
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
}
