using Bct.Checks;
using Bct.Entropy;
using Bct.Inference;
using Bct.Leaves;
using Bct.Plots;

namespace Bct.Reports;

/// <summary>The report on a model of symbols with given columns or a period.</summary>
internal static class GivenSection
{
    public static void Add(Page page, ConditionalModel model, CheckResult? check, Work work)
    {
        var trees = new TreeParts(model, work);
        var palette = new Palette(model.Alphabet, new SymbolLeaf(model.Fitted.Family, model.Frequencies));
        EntropyEstimate rate = EntropyPosterior.Of(
            model,
            new EntropyOptions { Seed = 0, Unit = InformationUnit.Bits },
            work
        );
        double blind = rate.Unit.FromNats(-model.Fitted.Posterior.Own(model.Fitted.Trie.Root) / model.Observations);
        page.Add(
            model.Name,
            Html.Text("p", Findings.Size(model), "note"),
            check is null ? null : CheckParts.Of(check, palette, log: null),
            Html.Tag("div", "verdict", Html.List(model.Given.Select(column => Findings.Effect(column, "symbol")))),
            Html.Tiles([
                (
                    $"{PlainText.Number(rate.Estimate, 3)} bits",
                    "of surprise a symbol, given the past and the columns "
                        + $"({PlainText.Number(rate.Lower!.Value, 3)} to {PlainText.Number(rate.Upper!.Value, 3)})"
                ),
                ($"{PlainText.Number(rate.HeldOutLoss!.Value, 3)} bits", "in predicting the second half, as it came"),
                ($"{PlainText.Number(blind, 3)} bits", "knowing neither the past nor the columns"),
            ]),
            trees.Top.Length == 0 ? null : Html.Text("h2", "The commonest contexts"),
            trees.Top.Length == 0 ? null : trees.Commonest(new ContextSentences(model.Alphabet, palette)),
            Html.Tag("div", "more", trees.Tree(page)),
            Html.Text("p", Findings.Scope(model), "note")
        );
    }
}
