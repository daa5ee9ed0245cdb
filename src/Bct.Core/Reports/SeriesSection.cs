using System.Xml.Linq;
using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Forecasting;
using Bct.Inference;
using Bct.Leaves;
using Bct.Plots;

namespace Bct.Reports;

/// <summary>The report on a model of real values.</summary>
internal sealed class SeriesSection(Page page, ArModel model, Work work)
{
    // A year of monthly values, from enough paths to draw a band and few enough to be quick.
    private const int ForecastSteps = 12;
    private const int ForecastPaths = 2000;

    /// <param name="series">Its data, if that is known, whose anomalies are judged by the baseline.</param>
    public void Add(
        CheckResult? check,
        Series? series = null,
        ArModel? baseline = null,
        double alpha = CheckOptions.DefaultAlpha
    )
    {
        var trees = new TreeParts(model, work);
        int steps = Math.Min(ForecastSteps, model.Effects?.StepsKnown ?? ForecastSteps);
        IReadOnlyList<Forecast> forecasts =
            model.CanForecast && steps > 0
                ? Forecaster.Forecast(model, steps, count: ForecastPaths, seed: 0, work: work)
                : [];
        IReadOnlyList<Anomaly>? anomalies = series is null
            ? null
            : UnlessTooShort(() => SeriesCheck.FindAnomalies(series, baseline, alpha: alpha, work: work.Quiet));
        series = check?.Source ?? (series is null ? null : SeriesCheck.Adjusted(series, baseline, work.Quiet));
        Segmentation? changes = series is null
            ? null
            : UnlessTooShort(() => ChangePointSearch.FindInSeries(series, work: work.Quiet));
        bool manyChanges = changes?.ChangeCount == ChangePointSearch.DefaultMaxCount;
        string?[] findings =
        [
            changes is null ? null
            : manyChanges ? Findings.ManyChanges
            : Findings.Changes(changes),
            anomalies is null ? null : Findings.Anomalies(anomalies),
            forecasts.Count == 0 ? null : Findings.Next(forecasts[0]),
            .. model.Given.Select(column => Findings.Effect(column, "value")),
            Findings.Treatment(model),
            Findings.Regimes(model, trees.Top[0]),
        ];
        page.Add(
            model.Name,
            Html.Text("p", series is null ? Findings.Size(model) : PlainText.Count(series.ValueCount, "value"), "note"),
            check is null ? null : Findings.Verdict(check, check.Reasons),
            series is null
                ? null
                : page.Picture(
                    SeriesChart.Of(series, manyChanges ? null : changes, anomalies ?? [], series.Name),
                    "The series, with its changes and anomalies"
                ),
            Html.Tag("div", "verdict", Html.List(findings)),
            Html.Tag(
                "div",
                "more",
                anomalies is { Count: > 0 } ? Anomalies(anomalies) : null,
                forecasts.Count == 0
                    ? null
                    : Html.Folded(
                        "What comes next",
                        page.Picture(ResultCharts.Forecast(forecasts), "The forecast with its 95% band"),
                        forecasts[0].Basis is { } basis ? Html.Text("p", basis, "note") : null
                    ),
                Regimes(trees.Top[0]),
                trees.Tree(page),
                trees.Order(page)
            ),
            Html.Text("p", Findings.Scope(model), "note")
        );
    }

    private static XElement Anomalies(IReadOnlyList<Anomaly> anomalies) =>
        Html.Folded(
            "The anomalies",
            Html.Table(["Where", "What happened"], anomalies.Select(row => new object[] { row.Place, row.Reason }))
        );

    private XElement Regimes(Tree best)
    {
        IEnumerable<object[]> rows = best.GetContexts()
            .Cast<Regime>()
            .OrderByDescending(row => row.Observations)
            .Select(row =>
                new object[]
                {
                    row.Condition,
                    row.Observations,
                    row.Equation,
                    Html.Interval(row.Sigma, row.SigmaLower, row.SigmaUpper),
                }
            );
        return Html.Folded(
            "The commonest regimes",
            Html.Table(["When", "Seen", "Equation", "Noise (95% interval)"], rows),
            Html.Text(
                "p",
                model.Filter is null
                    ? "x[t-1] is the value one step before."
                    : "e[t-1] is how far the value one step before lay from what its level, trend and season gave"
                        + (model.Link.IsLog ? ", as a share of that." : "."),
                "note"
            )
        );
    }

    private static T? UnlessTooShort<T>(Func<T> find)
        where T : class
    {
        try
        {
            return find();
        }
        catch (BctException error) when (error.Id == "TooShort")
        {
            return null;
        }
    }
}
