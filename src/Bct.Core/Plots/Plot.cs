using System.Text;
using System.Xml;
using System.Xml.Linq;
using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Entropy;
using Bct.Fields;
using Bct.Forecasting;
using Bct.Groups;
using Bct.Inference;
using Bct.Leaves;
using Bct.Pairs;
using Bct.Prediction;

namespace Bct.Plots;

/// <summary>Draws results as SVG.</summary>
public static class Plot
{
    // More would not be taken in as one picture.
    private const int MostPanels = 12;

    // More draws of a sampler are shown as its trace, and not tree by tree.
    private const int MostDrawnTrees = MostPanels / 2;

    private const double PageWidth = 1900;

    /// <summary>
    /// One picture of all the results: a panel for each tree, and one for the rows of each kind and name.
    /// </summary>
    public static void Write(IEnumerable<object> results, Stream stream, Work? work = null)
    {
        work ??= Work.None;
        List<Func<Figure>> panels =
        [
            .. results.GroupBy(result => result.GetType()).SelectMany(kind => Panels([.. kind], work)),
        ];
        if (panels.Count > MostPanels)
        {
            work.Warn(
                $"A picture holds {MostPanels} panels, so the last {panels.Count - MostPanels:N0} were left out."
            );
        }

        XElement svg = Figure
            .Flow(panels.Take(MostPanels).Select(draw => draw()), PageWidth)
            .ToSvg("Bayesian context tree results");
        using var writer = XmlWriter.Create(stream, new XmlWriterSettings { Encoding = new UTF8Encoding(false) });
        WithUniqueIds(svg, "p").Save(writer);
    }

    /// <summary>
    /// Each chart numbers its clipping paths from 1, and ids must differ within a page. A path comes before its uses.
    /// </summary>
    internal static XElement WithUniqueIds(XElement svg, string prefix)
    {
        int count = 0;
        foreach (XElement element in svg.Descendants())
        {
            element.Attribute("id")?.SetValue($"{prefix}{++count}");
            element.Attribute("clip-path")?.SetValue($"url(#{prefix}{count})");
        }

        return svg;
    }

    private static IEnumerable<Func<Figure>> Panels(object[] results, Work work)
    {
        IEnumerable<Func<Figure>> Each<T>(Func<T, Figure> draw) =>
            results.Cast<T>().Select(Func<Figure> (result) => () => draw(result));
        IEnumerable<Func<Figure>> ByName<T>(Func<T, string> name, Func<T[], Figure> draw) =>
            results.Cast<T>().GroupBy(name).Select(Func<Figure> (rows) => () => draw([.. rows]));
        IEnumerable<Func<Figure>> Ranked<T>(string title, Func<T, (string, double)> item) =>
            [() => ResultCharts.Ranking([.. results.Cast<T>().Select(item)], title)];
        Figure Best(TreeModel model) => TreePicture.Of(model.GetMapTrees(1, work).First());

        return results[0] switch
        {
            Chain { Index: not null } when results.Length > MostDrawnTrees => ByName<Chain>(
                draw => draw.Name,
                ResultCharts.Trace
            ),
            ContextTree => Each<ContextTree>(TreePicture.Of),
            Segment => Each<Segment>(segment => TreePicture.Of(segment.GetTree())),
            TreeModel => Each<TreeModel>(Best),
            Sequence => Each<Sequence>(sequence => Best(Model.Fit(sequence, null, work))),
            Series => Each<Series>(series => Best(ArModel.Fit(series, null, work))),
            OrderProbability => ByName<OrderProbability>(row => row.Name, ResultCharts.Order),
            EntropyEstimate => ByName<EntropyEstimate>(
                row => row.Name + row.Unit + ResultCharts.Quantity(row),
                ResultCharts.Entropy
            ),
            PredictedSymbol => [() => LossCharts.Cumulative([.. results.Cast<PredictedSymbol>()])],
            Influence => [() => MatrixPictures.Of([.. results.Cast<Influence>()])],
            SequenceDistance => [() => MatrixPictures.Of([.. results.Cast<SequenceDistance>()])],
            Forecast => ByName<Forecast>(row => row.Name, ResultCharts.Forecast),
            ForecastedValue => ByName<ForecastedValue>(row => row.Name, ResultCharts.Rolling),
            Segmentation => Each<Segmentation>(found =>
                found.Source is null ? ResultCharts.Changes(found) : SeriesChart.Changes(found)
            ),
            Anomaly => ByName<Anomaly>(
                row => row.Name,
                rows => rows[0].Source is null ? ResultCharts.Anomalies(rows) : SeriesChart.Anomalies(rows)
            ),
            Alarm => ByName<Alarm>(row => row.Name, ResultCharts.Alarms),
            Neighborhood => Each<Neighborhood>(GridPictures.Of),
            Lattice => Each<Lattice>(GridPictures.Of),
            SymbolPrediction => ByName<SymbolPrediction>(
                row => $"{row.Name} {row.Method} {row.Step}",
                rows =>
                    ResultCharts.Ranking(
                        [
                            .. rows.OrderByDescending(row => row.Probability)
                                .Select(row => (SymbolText.Of(row.Symbol), row.Probability)),
                        ],
                        $"{rows[0].Name}: probabilities at step {rows[0].Step}"
                    )
            ),
            CheckResult => Each<CheckResult>(check =>
                check.Source is not null
                    ? SeriesChart.Verdict(check)
                    : ResultCharts.Ranking(
                        [.. check.Changes.Select(Change)],
                        $"{check.Name}: {(check.Passed ? "passed" : "failed")}; contexts that changed most"
                    )
            ),
            ContextChange => Ranked<ContextChange>("Contexts that changed most", Change),
            PredictionScore => [() => LossCharts.Scores([.. results.Cast<PredictionScore>()])],
            ForecastScore => Each<ForecastScore>(row =>
                ResultCharts.Ranking(
                    [
                        ("context trees", row.Mse),
                        ("single autoregression", row.ArMse),
                        ("last value", row.LastValueMse),
                    ],
                    $"{row.Name}: mean squared error"
                )
            ),
            ArCandidate => Ranked<ArCandidate>("Posterior of each order and thresholds", row =>
                (row.ToString(), row.Posterior)
            ),
            PolicyState => Ranked<PolicyState>("Value and best action after each context", row =>
                ($"{row.Context}: {row.Action}", row.Value)
            ),
            MarginalEffect => Ranked<MarginalEffect>("Marginal effect", row =>
                ($"{row.Symbol} after {row.History} against {row.Versus}", row.Effect)
            ),
            ContextRow => Ranked<ContextRow>("How often each context was seen", row =>
                (ContextAlphabet.Shown(row.Context), row.Observations)
            ),
            ChangePoint => throw BctException.Argument(
                "UnsupportedInput",
                "Change points are drawn with their posterior. Pipe the whole result of Find-BctChangePoint."
            ),
            var other => throw BctException.Argument(
                "UnsupportedInput",
                $"A {other.GetType().Name} cannot be drawn. Pipe a result of a Bct cmdlet as it is, "
                    + "before any Select-Object or Format command."
            ),
        };
    }

    private static (string, double) Change(ContextChange change) =>
        (ContextAlphabet.Shown(change.Context), change.Score);
}
