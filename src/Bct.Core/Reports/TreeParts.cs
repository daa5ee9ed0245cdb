using System.Xml.Linq;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Plots;

namespace Bct.Reports;

/// <summary>What a report says of any model's trees and order.</summary>
internal sealed class TreeParts
{
    // Enough to show whether the best tree has close rivals.
    private const int ShownTrees = 5;

    private readonly TreeModel model;
    private readonly Work work;

    public TreeParts(TreeModel model, Work work)
    {
        this.model = model;
        this.work = work;
        try
        {
            Top = [.. model.GetMapTrees(ShownTrees, work)];
        }
        catch (BctException error) when (error.Id == "TreeTooLarge" && model is Model)
        {
            Top = [];
        }
    }

    public IReadOnlyList<OrderProbability> Orders => field ??= model.GetOrder(work.Quiet);

    /// <summary>None if the best is too large to list, as a tuned tree of thousands of symbols can be.</summary>
    public Tree[] Top { get; }

    public XElement Tree(Page page) =>
        Html.Folded(
            "The most probable tree",
            Html.Text("p", Findings.Certainty(Top)),
            Top.Length == 0 ? null : page.Picture(TreePicture.Of(Top[0]), "The most probable tree"),
            Top.Length == 0
                ? null
                : Html.Table(["Rank", "Posterior", "Odds against", "Depth", "Contexts"], Top.Select(Ranked))
        );

    public XElement Order(Page page) =>
        Html.Folded(
            model is Model ? "How much of the past matters" : "How many past values choose the regime",
            Html.Text("p", Findings.Memory(Orders, model is Model ? "symbol" : "value")),
            page.Picture(ResultCharts.Order(Orders), "The posterior of the order")
        );

    /// <summary>The table of the most seen contexts in the best tree of a model of symbols.</summary>
    public XElement Commonest(ContextSentences sentences)
    {
        bool hasGiven = model is ConditionalModel;
        object[] Cells(SymbolContext row)
        {
            (ContextAlphabet alphabet, int[] codes) = (row.Facts.Alphabet, row.Facts.Codes);
            int next = row.Likeliest()[0];
            object[] cells =
            [
                row.Depth == 0 ? "any" : sentences.Path(Enumerable.Reverse(alphabet.Past(codes))),
                row.Observations,
                sentences.Symbol(next),
                Html.Interval(row.Probabilities[next], row.Lower[next], row.Upper[next]),
            ];
            return hasGiven
                ? [codes.Length == row.Depth ? "any" : alphabet.Format([.. codes.Where(alphabet.IsAnswer)]), .. cells]
                : cells;
        }

        string[] headings = ["Past, oldest first", "Seen", "Likeliest next", "Probability (95% interval)"];
        IEnumerable<SymbolContext> rows = Top[0]
            .GetContexts()
            .Cast<SymbolContext>()
            .Where(row => row.Observations > 0)
            .OrderByDescending(row => row.Observations);
        return Html.Table(hasGiven ? ["Given", .. headings] : headings, rows.Select(Cells));
    }

    private static object[] Ranked(Tree tree) =>
        [
            tree.Rank!,
            PlainText.Probability(tree.LogPosterior),
            PlainText.Probability(tree.LogOdds),
            tree.Depth,
            tree.LeafCount,
        ];
}
