using Bct.Checks;
using Bct.Data;

namespace Bct.Plots;

/// <summary>A series of real values, with its changes and anomalies marked.</summary>
internal static class SeriesChart
{
    // A mark is at least this share of the chart's width, so that one value among many can be seen.
    private const double NarrowestMark = 1 / 150.0;

    // Times that go back once in so many values, or more often, would tangle the line, so the index is used.
    private const long ValuesPerReversal = 1000;

    public static Figure Anomalies(IReadOnlyList<Anomaly> rows) =>
        Of(rows[0].Source!, null, rows, ResultCharts.Title(rows));

    public static Figure Changes(Segmentation found) =>
        Figure.Flow([Of(found.Source!, found, [], found.Name), ResultCharts.Changes(found)], 0);

    public static Figure Verdict(CheckResult check) =>
        Of(
            check.Source!,
            null,
            [],
            $"{check.Name}: {(check.Passed ? "passed" : "failed")}, "
                + $"effect size {PlainText.Number(check.EffectSize ?? 0, 2)}"
        );

    public static Figure Of(Series series, Segmentation? changes, IReadOnlyList<Anomaly> anomalies, string title)
    {
        long[]? ticks = series.Times?.Ticks;
        bool dated =
            ticks is not null
            && ticks[0] < ticks[^1]
            && ticks.Zip(ticks.Skip(1)).Count(pair => pair.Second < pair.First) * ValuesPerReversal < ticks.Length;
        double X(long index) => dated ? DateAxis.Of(series.Times!.At(index)) : index;
        (double X, double Y)[] points =
        [
            .. series.Runs.SelectMany(run =>
                Enumerable.Range(0, run.Length).Select(i => (X(run.Origin + i), series.Values[run.Start + i]))
            ),
        ];
        double margin = NarrowestMark * (points[^1].X - points[0].X) / 2;
        Chart chart = new Chart(
            dated ? "time" : "index",
            series.Transform == Transform.None ? "value" : "change",
            dated: dated
        )
            .Across(points[0].X - margin, points[^1].X + margin)
            .Line(points, Figure.Ink);
        ChangePoint[] found = [.. changes?.ChangePoints.AsEnumerable() ?? []];
        Array.ForEach(found, change => chart.Mark(X(change.Index), Figure.Colours[0]));
        chart.Intervals(
            found.Select(change => (X(change.Lower), X(change.Upper))),
            series.Values.Min(),
            series.Values.Max(),
            Figure.Colours[0],
            "a change and its interval"
        );
        foreach (Anomaly anomaly in anomalies)
        {
            chart.Shade(X(anomaly.Index) - margin, X(anomaly.EndIndex) + margin, ResultCharts.PaleOrange, "anomaly");
        }

        return chart.Draw(title);
    }
}
