using System.Text.Json;
using System.Text.RegularExpressions;

namespace Bct.Reading;

/// <summary>
/// The replies of Prometheus and CloudWatch to a query over a range of time, as tables in time order.
/// </summary>
internal static partial class MetricReplies
{
    // A reply that is laid out a member a line names its kind within so many.
    private const int OpeningLines = 20;

    private const string Time = "Timestamp";
    private const string Metric = "Metric";
    private const string Value = "Value";

    private static readonly string[] Statistics = ["Average", "Sum", "Minimum", "Maximum", "SampleCount"];

    public static bool Opens(TextHead head) =>
        Opening().IsMatch(string.Concat(head.Lines.Where(line => !JsonItems.IsComment(line)).Take(OpeningLines)));

    public static Rows Open(SourceFile source, JsonElement root, Work work)
    {
        string[] names = [Metric, Time, Value];
        List<string[]> rows;
        try
        {
            if (root.TryGetProperty("Datapoints", out JsonElement points))
            {
                (names, rows) = OfStatistics(source, points);
            }
            else
            {
                rows = root.TryGetProperty("MetricDataResults", out JsonElement results)
                    ? OfMetricData(source, results)
                    : OfPrometheus(source, root);
            }
        }
        catch (Exception error)
            when (error is InvalidOperationException or KeyNotFoundException or IndexOutOfRangeException)
        {
            throw source.Fault(
                "MalformedJson",
                "starts as a reply of Prometheus or CloudWatch does, but does not hold plain samples. "
                    + "Pick the values with ConvertFrom-Json and pipe them.",
                error
            );
        }

        if (Has(root, "NextToken") || Has(root, "warnings"))
        {
            work.Warn($"{PlainText.Quote(source.Name)} has a NextToken or warnings, so the reply may be incomplete.");
        }

        string[] values = [.. names.Intersect([Value, .. Statistics])];
        return new ListedRows(rows.Select((cells, index) => (index + 1L, cells)), names)
        {
            Implied = new(values.Length == 1 ? values : null, names.Contains(Metric) ? [Metric] : null, [Time]),
        };
    }

    private static bool Has(JsonElement item, string member) =>
        item.TryGetProperty(member, out JsonElement value) && value.GetRawText() is not ("null" or "[]" or "\"\"");

    private static List<string[]> OfPrometheus(SourceFile source, JsonElement root)
    {
        string Text(JsonElement value) => JsonRows.Text(source, value);
        if (Has(root, "error"))
        {
            throw source.Fault(
                "NoData",
                $"is an error from Prometheus: {PlainText.Visible(Text(root.GetProperty("error")))}"
            );
        }

        JsonElement data = root.GetProperty("data");
        if (Text(data.GetProperty("resultType")) != "matrix")
        {
            throw source.Fault("NoData", "is Prometheus's reply for one instant. Ask query_range for a series.");
        }

        var rows = new List<string[]>();
        foreach (JsonElement series in data.GetProperty("result").EnumerateArray())
        {
            JsonProperty[] labels = [.. series.GetProperty("metric").EnumerateObject()];
            string name = string.Concat(
                labels.Where(label => label.Name == "__name__").Select(label => Text(label.Value))
            );
            string others = string.Join(
                ',',
                labels.Where(label => label.Name != "__name__").Select(label => $"{label.Name}=\"{Text(label.Value)}\"")
            );
            name =
                others != "" ? $"{name}{{{others}}}"
                : name != "" ? name
                : source.Name;
            foreach (JsonElement sample in series.GetProperty("values").EnumerateArray())
            {
                rows.Add([name, Text(sample[0]), Text(sample[1])]);
            }
        }

        return rows;
    }

    /// <summary>
    /// Pages of one metric share an Id. Its Label names it, unless another metric has that label too.
    /// </summary>
    private static List<string[]> OfMetricData(SourceFile source, JsonElement results)
    {
        string Member(JsonElement result, string name) =>
            result.TryGetProperty(name, out JsonElement value) ? JsonRows.Text(source, value) : "";
        var idsOf = results
            .EnumerateArray()
            .ToLookup(result => Member(result, "Label"), result => Member(result, "Id"));
        var rows = new List<string[]>();
        foreach (JsonElement result in results.EnumerateArray())
        {
            string label = Member(result, "Label");
            bool isUnique = label != "" && idsOf[label].Distinct().Count() == 1;
            string name = isUnique ? label : $"{label} {Member(result, "Id")}".Trim();
            JsonElement times = result.GetProperty("Timestamps");
            JsonElement values = result.GetProperty("Values");
            if (times.GetArrayLength() != values.GetArrayLength())
            {
                throw source.Fault(
                    "MalformedJson",
                    $"has unequal numbers of times and values for {PlainText.Quote(name)}."
                );
            }

            foreach ((JsonElement time, JsonElement value) in times.EnumerateArray().Zip(values.EnumerateArray()))
            {
                rows.Add([name, JsonRows.Text(source, time), JsonRows.Text(source, value)]);
            }
        }

        return rows;
    }

    private static (string[] Names, List<string[]> Rows) OfStatistics(SourceFile source, JsonElement points)
    {
        List<Dictionary<string, string>> items =
        [
            .. points
                .EnumerateArray()
                .Select(point =>
                    JsonRows
                        .Members(source, point, "")
                        .DistinctBy(member => member.Name)
                        .ToDictionary(member => member.Name, member => JsonRows.Text(source, member.Value))
                ),
        ];
        string[] names = [.. items.SelectMany(item => item.Keys).Distinct()];
        return (names, items.ConvertAll(item => Array.ConvertAll(names, name => item.GetValueOrDefault(name, ""))));
    }

    [GeneratedRegex(
        """^\{[^\[\]]*("resultType"\s*:|"result"\s*:\s*\[\s*\{\s*("metric"\s*:\s*\{|"values"\s*:\s*\[\s*\[)"""
            + """|"errorType"\s*:\s*"(bad_data|timeout|execution)|"MetricDataResults"\s*:"""
            + """|"Datapoints"\s*:\s*\[\s*(\]|\{[^\]]*"Timestamp"))"""
    )]
    private static partial Regex Opening();
}
