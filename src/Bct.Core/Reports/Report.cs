using System.Text;
using System.Xml;
using System.Xml.Linq;
using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Entropy;
using Bct.Forecasting;
using Bct.Inference;
using Bct.Leaves;
using Bct.Plots;

namespace Bct.Reports;

/// <summary>One HTML page that needs no network and runs no script. It is built as XML, so users' text stays text.</summary>
public sealed class Report(Work? work = null)
{
    private const int MostRows = 20;
    private const int ForecastSteps = 12;
    private const string Style = """
        body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 64rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
        h1 { font-size: 1.6rem; margin-bottom: 0 } h2 { font-size: 1.15rem; margin: 2rem 0 .5rem }
        .scope { color: #595959; margin-top: .2rem } li { margin: .35rem 0 }
        .passed, .failed { border-left: 6px solid #009e73; background: #f4f4f4; padding: .5rem 1rem; margin: 1rem 0 } .failed { border-color: #d55e00 }
        figure, .table { margin: .5rem 0; overflow-x: auto }
        table { border-collapse: collapse; font-size: .9rem } th, td { text-align: left; padding: .2rem .9rem .2rem 0; border-bottom: 1px solid #ddd; overflow-wrap: break-word }
        """;

    private readonly Work work = work ?? Work.None;
    private readonly List<XElement> sections = [];
    private readonly List<string> names = [];
    private int figures;

    /// <summary>Adds the findings of a model. With its data, rival entropy estimates are marked; with a check, its verdict comes first.</summary>
    public void Add(TreeModel model, Sequence? data = null, CheckResult? check = null) => Add(model, data, check, null);

    /// <summary>Adds the findings of a series' model, and draws the series with its changes and anomalies. With a baseline, its verdict comes first.</summary>
    public void AddSeries(ArModel model, Series series, ArModel? baseline = null, double alpha = CheckOptions.DefaultAlpha, double tolerance = 0)
    {
        CheckResult? check = baseline is null ? null : SeriesCheck.Run(series, baseline, alpha, tolerance, work);
        Add(model, null, check, Course(check?.Source ?? series, baseline, alpha));
    }

    private void Add(TreeModel model, Sequence? data, CheckResult? check, XElement? course)
    {
        IReadOnlyList<OrderProbability> orders = model.GetOrder(work.Quiet);
        int? memory = DepthUse.ShorterMemory(model, orders, work);
        Tree[] top = BestTrees(model);
        (string[] findings, XElement?[] details) = model is Model symbols
            ? OfSymbols(symbols, data, memory is null ? Findings.Memory(orders, "symbol") : Findings.Needed(memory.Value), top)
            : OfValues((ArModel)model, top[0]);
        names.Add(model.Name);
        sections.Add(new XElement(
            "section",
            Text("h1", model.Name),
            Text("p", Findings.Scope(model), "scope"),
            check is null ? null : Verdict(check),
            Text("h2", "Findings"),
            new XElement("ul", findings.Append(Findings.Certainty(top)).Select(finding => Text("li", finding))),
            course,
            check is { Passed: false, Changes.Count: > 0 } ? Changes(check) : null,
            top.Length == 0 ? null : Part("The most probable tree", Picture(TreePicture.Of(top[0]), "The most probable tree")),
            memory is not null ? null : Part(
                model is Model ? "How much of the past matters" : "How many past values choose the regime",
                Picture(ResultCharts.Order(orders), "The posterior of the order")),
            details,
            top.Length == 0 ? null : Part("The best trees", Ranking(top))));
    }

    public void Write(Stream stream)
    {
        var head = new XElement(
            "head",
            new XElement("meta", new XAttribute("charset", "utf-8")),
            new XElement("meta", new XAttribute("http-equiv", "Content-Security-Policy"), new XAttribute("content", "default-src 'none'; style-src 'unsafe-inline'")),
            new XElement("meta", new XAttribute("name", "viewport"), new XAttribute("content", "width=device-width, initial-scale=1")),
            Text("title", $"Bct report: {string.Join(", ", names.Take(3))}"),
            new XElement("style", Style));
        stream.Write("<!DOCTYPE html>\n"u8);
        using var writer = XmlWriter.Create(stream, new XmlWriterSettings { Encoding = new UTF8Encoding(false), OmitXmlDeclaration = true });
        new XElement("html", new XAttribute("lang", "en"), head, new XElement("body", "", sections)).Save(writer);
    }

    private static XElement Text(string tag, string text, string? style = null) => new(tag, style is null ? null : new XAttribute("class", style), PlainText.Visible(text));

    private static XElement Table(string[] headings, IEnumerable<object[]> rows) => new("div", new XAttribute("class", "table"), new XElement(
        "table",
        new XElement("tr", headings.Select(heading => Text("th", heading))),
        rows.Take(MostRows).Select(row => new XElement("tr", row.Select(cell => Text("td", cell is double number ? PlainText.Number(number) : SymbolText.Of(cell)))))));

    private static XElement[] Part(string heading, XElement content) => [Text("h2", heading), content];

    private static XElement Ranking(Tree[] top) => Table(
        ["Rank", "Posterior", "Odds against", "Depth", "Contexts"],
        top.Select(tree => new object[]
        {
            tree.Rank!, PlainText.Probability(tree.LogPosterior), PlainText.Probability(tree.LogOdds), tree.Depth, tree.LeafCount,
        }));

    private static XElement Verdict(CheckResult check) => new(
        "div",
        new XAttribute("class", check.Passed ? "passed" : "failed"),
        Text("strong", check.Passed ? "Passed: no drift from the baseline that matters." : "Failed: the data has drifted from the baseline."),
        check.Passed
            ? Text("p", Findings.Steady(check))
            : new XElement("ul", check.Reasons.Select(reason => Text("li", reason))));

    private static XElement Changes(CheckResult check) => new("div", Text("h2", "The contexts that changed most"), Table(
        ["Context", "Symbol", "Expected", "Observed", "Seen"],
        check.Changes.Select(change => new object[] { ContextAlphabet.Shown(change.Context), change.Symbol, change.Expected, change.Observed, change.Observations })));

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

    private static string Interval(double value, double lower, double upper) => $"{PlainText.Number(value, 3)} ({PlainText.Number(lower, 3)} to {PlainText.Number(upper, 3)})";

    private XElement Course(Series series, ArModel? baseline, double alpha)
    {
        Segmentation? changes = UnlessTooShort(() => ChangePointSearch.FindInSeries(series, work: work.Quiet));
        IReadOnlyList<Anomaly> anomalies = UnlessTooShort(() => SeriesCheck.FindAnomalies(series, baseline, alpha: alpha, work: work.Quiet)) ?? [];
        return new XElement(
            "div",
            Text("h2", "Changes and anomalies"),
            Picture(SeriesChart.Of(series, changes, anomalies, series.Name), "The series, with its changes and anomalies"),
            changes is null ? null : Text("p", Findings.Changes(changes)),
            anomalies.Count == 0 ? null : Table(["Anomaly", "What happened"], anomalies.Select(row => new object[] { row.Place, row.Reason })));
    }

    private XElement Picture(Figure figure, string description) => new("figure", Plot.WithUniqueIds(figure.ToSvg(description), $"f{++figures}-"));

    /// <summary>None if the best is too large to list, as a tuned tree of thousands of symbols can be.</summary>
    private Tree[] BestTrees(TreeModel model)
    {
        try
        {
            return [.. model.GetMapTrees(5, work)];
        }
        catch (BctException error) when (error.Id == "TreeTooLarge" && model is Model)
        {
            return [];
        }
    }

    private (string[], XElement?[]) OfSymbols(Model model, Sequence? data, string memory, Tree[] top)
    {
        // Large trees get fewer draws, so that a report takes seconds.
        double parameters = (double)(top.FirstOrDefault()?.LeafCount ?? Limits.Leaves) * model.Alphabet.Count;
        var options = new EntropyOptions { MostCount = (int)Math.Clamp(2e7 / parameters, 200, 4000), Seed = 0, Unit = InformationUnit.Bits };
        EntropyEstimate rate = EntropyPosterior.Of(model, options, work);
        EntropyEstimate[] estimates = [rate, RivalEstimators.Ctw(model, rate.Unit), .. data is { RunCount: 1, SymbolCount: >= 100 and <= 2_000_000 }
            ? (EntropyEstimate[])[RivalEstimators.LempelZiv(data, rate.Unit, work), RivalEstimators.Ppm(data, rate.Unit, work)]
            : []];
        IEnumerable<object[]> contexts = top.Take(1).SelectMany(best => best.GetContexts()).Cast<SymbolContext>().Where(row => row.Observations > 0).OrderByDescending(row => row.Observations).Select(row =>
        {
            int next = row.Probabilities.IndexOf(row.Probabilities.Max());
            return new object[] { Figure.Fitted(ContextAlphabet.Shown(row.Context), 60), row.Observations, row.Alphabet[next], Interval(row.Probabilities[next], row.Lower[next], row.Upper[next]) };
        });
        return (
            [memory, Findings.Predictability(rate, model.Alphabet.Count)],
            [
                Text("h2", "How predictable it is"),
                Picture(ResultCharts.Entropy(estimates), "The posterior of the entropy rate"),
                .. top.Length == 0 ? [] : Part(
                    "The commonest contexts",
                    Table(["Context", "Seen", "Likeliest next", "Probability (95% interval)"], contexts)),
            ]);
    }

    private (string[], XElement?[]) OfValues(ArModel model, Tree best)
    {
        IReadOnlyList<Forecast> forecasts = !model.CanForecast ? [] : Forecaster.Forecast(model, ForecastSteps, count: 2000, seed: 0, work: work);
        return (
            [.. new[] { Findings.Treatment(model), Findings.Regimes(model, best) }.OfType<string>(), .. forecasts.Take(1).Select(Findings.Next)],
            [
                forecasts.Count == 0 ? null : Text("h2", "What comes next"),
                forecasts.Count == 0 ? null : Picture(ResultCharts.Forecast(forecasts), "The forecast with its 95% band"),
                Text("h2", "The commonest regimes"),
                Table(["When", "Seen", "Equation", "Noise (95% interval)"], best.GetContexts().Cast<Regime>().OrderByDescending(row => row.Observations)
                    .Select(row => new object[] { row.Condition, row.Observations, row.Equation, Interval(row.Sigma, row.SigmaLower, row.SigmaUpper) })),
            ]);
    }
}
