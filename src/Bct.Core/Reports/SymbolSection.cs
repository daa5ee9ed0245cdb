using System.Xml.Linq;
using Bct.Checks;
using Bct.Data;
using Bct.Entropy;
using Bct.Inference;
using Bct.Plots;

namespace Bct.Reports;

/// <summary>The report on a model of symbols: the verdict and the findings, and then the rest, folded.</summary>
internal sealed class SymbolSection
{
    // Each list is kept to about a screen.
    private const int ShownContexts = 7;
    private const int ShownLonger = 3;
    private const int ShownPaths = 10;

    // On more symbols the other estimators would take longer than all the rest of the report.
    private const int MostForRivals = 250_000;

    // On fewer, their bias would say more than they do.
    private const int LeastForRivals = 100;

    private readonly Page page;
    private readonly Model model;
    private readonly Sequence? data;
    private readonly Work work;
    private readonly TreeParts trees;
    private readonly Palette palette;
    private readonly ContextSentences sentences;
    private readonly LogParts? log;

    public SymbolSection(Page page, Model model, Sequence? data, Work work)
    {
        this.page = page;
        this.model = model;
        this.data = data;
        this.work = work;
        trees = new TreeParts(model, work);
        palette = new Palette(model.Alphabet, model.Leaves.Snapshot(model.Posterior.Trie.Root));
        sentences = new ContextSentences(model.Alphabet, palette);
        log = model.Profile is { } profile ? new LogParts(profile, data) : null;
    }

    public void Add(CheckResult? check)
    {
        int leaves = trees.Top.FirstOrDefault()?.LeafCount ?? Limits.Leaves;
        (Predictability predictability, InformativeContext[] informative) = Cores.Both(
            () => new Predictability(model, data, leaves, work),
            Informative
        );
        page.Add(
            model.Name,
            Html.Text("p", Findings.Size(model), "note"),
            check is null ? null : CheckParts.Of(check, palette, log),
            log?.Messages(),
            log is null ? null : Html.Text("h2", "Their order"),
            Html.Tag(
                "div",
                "verdict",
                Html.Text("strong", predictability.Verdict(informative.Length > 0)),
                Html.Text("p", predictability.Check())
            ),
            Html.Tiles([Memory(), .. predictability.Tiles()]),
            Html.Text("h2", "What the past tells"),
            informative.Length == 0
                ? Html.Text("p", "No context changes what comes next by more than chance would.")
                : Html.Tag("ol", "contexts", informative.Select(sentences.Of)),
            model.Variants is null ? null : Flow(model.Variants),
            Html.Tag(
                "div",
                "more",
                model.Variants is null ? null : Paths(model.Variants),
                trees.Top.Length == 0 ? null : Html.Folded("The commonest contexts", trees.Commonest(sentences)),
                trees.Tree(page),
                trees.Order(page),
                Entropy(predictability.Rate)
            ),
            Html.Text("p", Findings.Scope(model), "note")
        );
    }

    /// <summary>
    /// The last symbol alone tells most, and would crowd out all longer contexts. A few of those are added.
    /// </summary>
    private InformativeContext[] Informative()
    {
        InformativeContext[] best = InformativeContexts.Of(model, ShownContexts, shortest: 1, work);
        IEnumerable<InformativeContext> longer = InformativeContexts.Of(model, ShownLonger, shortest: 2, work);
        return [.. best, .. longer.Where(context => !best.Any(shown => shown.Codes.SequenceEqual(context.Codes)))];
    }

    private (string, string) Memory()
    {
        int order = trees.Orders.MaxBy(row => row.LogProbability)!.Order;
        bool cut = order == model.Depth && order > 0;
        return (
            PlainText.Count(order, "symbol"),
            cut ? "of memory or more: no longer one was tried" : "of the past that matter"
        );
    }

    private XElement[] Flow(CaseVariants cases) =>
        [
            Html.Text("h2", "The main paths"),
            Html.Text(
                "p",
                "The commonest events, and how often each came. "
                    + "An arrow gives its share of all steps from its box; rare steps are left out.",
                "note"
            ),
            page.Picture(
                FlowPicture.Of(cases, model.Alphabet, palette),
                "The main paths from the start of a case to its end"
            ),
        ];

    private XElement Paths(CaseVariants cases)
    {
        IEnumerable<object[]> rows = cases
            .All.OrderByDescending(variant => variant.Count)
            .Take(ShownPaths)
            .Select(variant =>
                new object[]
                {
                    variant.Count,
                    PlainText.Percent((double)variant.Count / cases.CaseCount),
                    sentences.Path(variant.Codes[..^1]),
                }
            );
        return Html.Folded(
            $"The commonest of {PlainText.Count(cases.All.Length, "different case")}",
            Html.Table(["Cases", "Share", "Events"], rows)
        );
    }

    private XElement Entropy(EntropyEstimate rate)
    {
        List<EntropyEstimate> estimates = [rate, RivalEstimators.Ctw(model, rate.Unit)];
        if (data is { RunCount: 1, SymbolCount: >= LeastForRivals and <= MostForRivals })
        {
            estimates.Add(RivalEstimators.LempelZiv(data, rate.Unit, work));
            estimates.Add(RivalEstimators.Ppm(data, rate.Unit, work));
        }

        return Html.Folded(
            "The entropy rate, beside other estimates",
            page.Picture(ResultCharts.Entropy([.. estimates]), "The posterior of the entropy rate")
        );
    }
}
