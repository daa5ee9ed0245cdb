using System.Globalization;
using System.Text.Json;
using Bct.Data;

namespace Bct.Reading;

/// <summary>
/// JSON as a table. The rows are the items of an array, the lines of JSON Lines, or an object's arrays side by side.
/// A row may be a value, an array or an object, whose nested members get names such as user.id.
/// </summary>
internal static class JsonRows
{
    private const int Sampled = 1000;
    private const string ItemNumber = "(item)";

    public static bool IsJsonExtension(string extension) => extension is ".json" or ".jsonl" or ".ndjson";

    /// <summary>Each array within the items becomes a sequence of its own.</summary>
    public static Rows Open(SourceFile source, TextHead head, ReadingPlan plan, Work work)
    {
        if (MetricReplies.Opens(head))
        {
            return MetricReplies.Open(source, JsonItems.Guarded(source, JsonItems.Whole(source)).Single(), work);
        }

        IEnumerator<(long Line, JsonElement Item)> items = JsonItems
            .Guarded(source, JsonItems.Items(source, head))
            .GetEnumerator();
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
                && (JsonItems.IsNested(kind) || JsonItems.IsNested(item.ValueKind))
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
            && ColumnOfArrays(source, sample.Select(row => row.Item), names, plan) is { } arrays
        )
        {
            return new ListedRows(
                rows.SelectMany(row => Spread(source, row.Line, row.Cells, columnOf[arrays])),
                [.. names, ItemNumber]
            )
            {
                Implied = new([arrays], GroupKeys: [ItemNumber], Wide: false),
            };
        }

        return new ListedRows(rows, names)
        {
            Implied = new(Wide: kind == JsonValueKind.Array && !plan.NamesColumns ? true : null),
        };
    }

    /// <summary>
    /// The column of the values, if it is known and holds arrays, as "events" does in {"id": 1, "events": ["a", "b"]}.
    /// </summary>
    private static string? ColumnOfArrays(
        SourceFile source,
        IEnumerable<JsonElement> sample,
        string[] names,
        ReadingPlan plan
    )
    {
        string[] candidates = plan.Columns is [var asked]
            ? [.. names.Where(name => name.Equals(asked, StringComparison.OrdinalIgnoreCase))]
            :
            [
                .. names.Except(
                    [.. plan.GroupKeys, .. plan.SortKeys, .. plan.GivenColumns],
                    StringComparer.OrdinalIgnoreCase
                ),
            ];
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
            cells[column].StartsWith('[') && JsonItems.IsWholeValue(cells[column])
                ? [.. JsonItems.Parse(cells[column]).EnumerateArray().Select(value => Text(source, value))]
                : [cells[column]];
        return values.Select(value =>
            (
                line,
                (string[])
                    [.. cells[..column], value, .. cells[(column + 1)..], line.ToString(CultureInfo.InvariantCulture)]
            )
        );
    }

    public static string Text(SourceFile source, JsonElement value) =>
        JsonItems.Decoded(source, () => value.ValueKind switch
            {
                JsonValueKind.String => value.GetString()!,
                JsonValueKind.Null => "",
                JsonValueKind.True or JsonValueKind.False => value.GetBoolean().ToString(),
                _ => value.GetRawText(),
            });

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
                    string name = prefix + JsonItems.Decoded(source, () => member.Name);
                    return member.Value.ValueKind == JsonValueKind.Object
                        ? Members(source, member.Value, name + ".")
                        : [(name, member.Value)];
                });
}
