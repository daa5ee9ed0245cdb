using System.Xml.Linq;
using Bct.Inference;
using Bct.Plots;

namespace Bct.Reports;

/// <summary>What a report says of any model's trees and order.</summary>
internal sealed class TreeParts
{
    private readonly TreeModel model;
    private readonly Work work;

    public TreeParts(TreeModel model, Work work)
    {
        this.model = model;
        this.work = work;
        try
        {
            Top = [.. model.GetMapTrees(5, work)];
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

    private static object[] Ranked(Tree tree) =>
        [
            tree.Rank!,
            PlainText.Probability(tree.LogPosterior),
            PlainText.Probability(tree.LogOdds),
            tree.Depth,
            tree.LeafCount,
        ];
}
