using Bct.Autoregression;
using Bct.Checks;
using Bct.Entropy;
using Bct.Forecasting;
using Bct.Inference;

namespace Bct.Plots;

/// <summary>The chart of each kind of result.</summary>
internal static class ResultCharts
{
    public const string PaleBlue = "#c7e0f0";
    public const string PaleOrange = "#fbe6bd";
    private const int HistogramBins = 60;

    // A long tail of nothing would squeeze the bars that matter, so past the first orders only likely ones are shown.
    private const int OrdersAlwaysShown = 20;
    private const double LeastOrderShown = 1e-4;

    // A lower bar could not be seen.
    private const double LeastChangeShown = 1e-6;

    // The dots of a longer forecast would run together.
    private const int MostDots = 30;

    private static string Blue => Figure.Colours[0];

    public static Figure Order(IReadOnlyList<OrderProbability> rows)
    {
        int likely = rows.Where(row => row.Probability > LeastOrderShown)
            .Select(row => row.Order)
            .DefaultIfEmpty()
            .Max();
        int last = Math.Min(rows.Max(row => row.Order), Math.Max(OrdersAlwaysShown, 3 * likely / 2));
        return new Chart("order: how many past symbols matter", "probability", fromZero: true)
            .Across(rows.Min(row => row.Order) - 0.6, last + 0.6)
            .Bars(
                rows.Where(row => row.Order <= last).Select(row => (row.Order - 0.4, row.Order + 0.4, row.Probability)),
                Blue
            )
            .Draw($"{rows[0].Name}: posterior of the order", 220);
    }

    /// <summary>What an estimate is of. Only those of one quantity share a picture.</summary>
    public static string Quantity(EntropyEstimate estimate) =>
        estimate.Method switch
        {
            EntropyMethod.MinEntropy => "min-entropy rate",
            EntropyMethod.Storage => "information storage",
            _ => "entropy rate",
        };

    /// <summary>The posterior, or the rates of many chains, with any other estimates marked.</summary>
    public static Figure Entropy(IReadOnlyList<EntropyEstimate> estimates)
    {
        EntropyEstimate? posterior = estimates.FirstOrDefault(estimate => estimate.Lower is not null);
        double[] rates =
        [
            .. estimates.Where(estimate => estimate.Method == EntropyMethod.Bct).Select(estimate => estimate.Estimate),
        ];
        bool ofChains = posterior is null && rates.Length > Figure.Colours.Length;
        double[] samples = posterior?.GetSamples() ?? (ofChains ? rates : []);
        EntropyEstimate[] marked =
        [
            .. estimates.Where(estimate =>
                estimate != posterior && !(ofChains && estimate.Method == EntropyMethod.Bct)
            ),
        ];
        string unit = estimates[0].Unit.ToString().ToLowerInvariant();
        string title = $"{estimates[0].Name}: {Quantity(estimates[0])}";
        if (samples.Length == 0)
        {
            return Ranking(
                [.. marked.Select(estimate => ($"{estimate.Method} {estimate.BlockLength}", estimate.Estimate))],
                $"{title} in {unit} a symbol"
            );
        }

        double[] all = [.. samples, .. marked.Select(estimate => estimate.Estimate)];
        double low = samples.Min();
        double width = Math.Max((samples.Max() - low) / HistogramBins, Math.Max((all.Max() - all.Min()) / 300, 1e-9));
        double margin = 0.04 * (all.Max() - all.Min());
        Chart chart = new Chart($"{unit} a symbol", "share of draws", fromZero: true, wholeSteps: false)
            .Across(all.Min() - margin, all.Max() + margin)
            .Bars(
                samples
                    .GroupBy(rate => (int)((rate - low) / width))
                    .Select(bin =>
                        (low + (bin.Key * width), low + ((bin.Key + 1) * width), (double)bin.Count() / samples.Length)
                    ),
                Blue,
                $"mean {PlainText.Number(samples.Average())}"
            );
        if (posterior is { Lower: { } lower, Upper: { } upper })
        {
            chart.Shade(lower, upper, PaleBlue, $"{PlainText.Number(100 * posterior.Level!.Value)}% interval");
        }

        for (int i = 0; i < marked.Length; i++)
        {
            chart.Mark(
                marked[i].Estimate,
                Figure.Colours[1 + (i % (Figure.Colours.Length - 1))],
                $"{marked[i].Method}{(marked[i].BlockLength is { } length ? $"({length})" : "")} "
                    + $"{PlainText.Number(marked[i].Estimate)}"
            );
        }

        return chart.Draw(title);
    }

    public static Figure Trace(IReadOnlyList<Chain> draws) =>
        Figure.Flow(
            [
                new Chart("draw", "log posterior")
                    .Line(draws.Select((draw, i) => ((double)i, draw.LogPosterior ?? double.NaN)), Blue)
                    .Draw($"{draws[0].Name}: sampler trace", 200),
                new Chart("draw", "depth", fromZero: true)
                    .Line(draws.Select((draw, i) => ((double)i, (double)draw.Depth)), Figure.Colours[2])
                    .Draw("Depth of each tree", 150),
            ],
            0
        );

    /// <summary>In the original units, after the last values seen.</summary>
    public static Figure Forecast(IReadOnlyList<Forecast> rows)
    {
        SeriesEnd end = rows[0].Past;
        bool dated = end.Times.Length > 0 && rows.All(row => row.Time is not null);
        double X(Forecast row) => dated ? DateAxis.Of(row.Time!.Value) : row.Step;
        (double X, double Y)[] past =
        [
            .. end.Values.Select((value, i) => (dated ? DateAxis.Of(new DateTime(end.Times[i])) : -end.Ages[i], value)),
        ];
        (double X, double Y)[] now = past.Length > 0 && rows[0].Step == 1 ? [past[^1]] : [];
        IEnumerable<(double, double, double)> band = rows.Select(row =>
            (X(row), row.OriginalLower ?? row.Lower, row.OriginalUpper ?? row.Upper)
        );
        return new Chart(dated ? "time" : "steps ahead", rows[0].IsTotal ? "total" : "value", dated: dated)
            .Band([.. now.Select(point => (point.X, point.Y, point.Y)), .. band], PaleBlue, "interval")
            .Line(past.TakeLast(Math.Max(48, 4 * rows.Count)), Figure.Ink, past.Length > 0 ? "seen" : null)
            .Line(
                [.. now, .. rows.Select(row => (X(row), row.OriginalMean ?? row.Mean))],
                Blue,
                "forecast",
                dots: rows.Count <= MostDots
            )
            .Draw($"{rows[0].Name}: forecast");
    }

    public static Figure Rolling(IReadOnlyList<ForecastedValue> rows)
    {
        bool dated = rows[0].Time is not null && rows.Zip(rows.Skip(1)).All(pair => pair.First.Time < pair.Second.Time);
        double X(ForecastedValue row) => dated ? DateAxis.Of(row.Time!.Value) : row.Index;
        return new Chart(dated ? "time" : "index", "value", dated: dated)
            .Band([.. rows.Select(row => (X(row), row.Lower, row.Upper))], PaleBlue, "interval")
            .Line(rows.Select(row => (X(row), row.Mean)), Blue, "forecast")
            .Line(rows.Select(row => (X(row), row.Value)), Figure.Colours[5], "seen")
            .Draw($"{rows[0].Name}: rolling forecasts");
    }

    public static Figure Changes(Segmentation result)
    {
        // The probability of a change is summed in strips, since that of a single place can be tiny or huge.
        (long Index, double Density)[] profile = result.Profile;
        double end = result.Segments[^1].EndIndex + 1;
        double width = Math.Ceiling(end / 300);
        var strips = profile
            .Select(
                (point, i) =>
                    (
                        Strip: (long)(point.Index / width),
                        Mass: point.Density
                            * (profile[Math.Min(i + 1, profile.Length - 1)].Index - profile[Math.Max(i - 1, 0)].Index)
                            / 2
                    )
            )
            .GroupBy(
                point => point.Strip,
                (strip, points) =>
                    (From: strip * width, To: (strip + 1) * width, Mass: Math.Min(1, points.Sum(point => point.Mass)))
            );
        Chart chart = new Chart("index", "probability", fromZero: true)
            .Across(0, end)
            .Bars(
                strips.Where(strip => strip.Mass > LeastChangeShown),
                Blue,
                $"a change within {width} {(result.Source is null ? "symbols" : "values")}"
            );
        chart.Intervals(
            result.ChangePoints.Select(change => ((double)change.Lower, (double)change.Upper)),
            0,
            strips.Select(strip => strip.Mass).DefaultIfEmpty().Max(),
            Figure.Colours[1],
            "credible interval"
        );

        string places =
            result.ChangeCount == 0
                ? $"no change, with probability {PlainText.Probability(result.LogNoChangeProbability)}"
                : $"changes at {string.Join(", ", result.ChangePoints.Select(change => change.Index))}";
        return chart.Draw($"{result.Name}: {places}", 220);
    }

    public static Figure Alarms(IReadOnlyList<Alarm> rows)
    {
        double tallest = rows.Select(row => row.Score).Where(double.IsFinite).DefaultIfEmpty(1).Max();
        double width = (rows.Max(row => row.Index) + 1) / 400.0;
        return new Chart("index", "score", fromZero: true)
            .Across(0, 410 * width)
            .Bars(
                rows.Select(row => ((double)row.Index, row.Index + width, Math.Min(row.Score, tallest))),
                Blue,
                "alarm"
            )
            .Draw($"{rows[0].Name}: {PlainText.Count(rows.Count, "alarm")}", 220);
    }

    public static Figure Anomalies(IReadOnlyList<Anomaly> rows)
    {
        double tallest = rows.Select(row => row.Score).Where(double.IsFinite).DefaultIfEmpty(1).Max();
        double least = rows[0].InputLength / 400.0;
        (double, double, double) Bar(Anomaly row) =>
            (row.Index, Math.Max(row.EndIndex + 1, row.Index + least), Math.Min(row.Score, tallest));
        Chart chart = new Chart("index", "score", fromZero: true).Across(0, rows[0].InputLength + least);
        foreach (var kind in rows.GroupBy(row => double.IsFinite(row.Score)))
        {
            chart.Bars(
                kind.Select(Bar),
                Figure.Colours[kind.Key ? 0 : 1],
                kind.Key ? "surprising stretch" : "symbol not in the baseline"
            );
        }

        return chart.Draw(Title(rows), 220);
    }

    public static string Title(IReadOnlyList<Anomaly> rows) =>
        $"{rows[0].Name}: {rows.Count} anomal{(rows.Count == 1 ? "y" : "ies")}";

    /// <summary>Labelled values as horizontal bars from zero.</summary>
    public static Figure Ranking(IReadOnlyList<(string Label, double Value)> items, string title)
    {
        const int Most = 60;
        const double Span = 320;
        string[] labels = ShortNames.Of([.. items.Take(Most).Select(item => item.Label)], 40);
        (string Label, double Value)[] shown = [.. labels.Zip(items, (label, item) => (label, item.Value))];
        double left = shown.Select(item => Figure.WidthOf(item.Label)).DefaultIfEmpty().Max() + 8;
        double low = shown.Select(item => item.Value).Append(0).Min();
        double scale = Span / Math.Max(shown.Select(item => item.Value).Append(0).Max() - low, double.Epsilon * 1e20);
        var figure = new Figure(0, 17 * shown.Length);
        for (int i = 0; i < shown.Length; i++)
        {
            (string label, double value) = shown[i];
            figure.Text(left - 8, (17 * i) + 8, label, anchor: "end");
            figure.Box(
                left + (scale * (Math.Min(value, 0) - low)),
                (17 * i) + 2,
                scale * Math.Abs(value),
                12,
                Figure.Colours[value < 0 ? 1 : 0]
            );
            figure.Text(left + (scale * (Math.Max(value, 0) - low)) + 6, (17 * i) + 8, PlainText.Number(value));
        }

        return figure.Titled(items.Count > Most ? $"{title} (the first {Most} of {items.Count})" : title);
    }
}
