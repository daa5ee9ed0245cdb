using System.Globalization;
using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Entropy;
using Bct.Forecasting;
using Bct.Inference;

namespace Bct.Reports;

/// <summary>What the numbers say, in plain sentences.</summary>
internal static class Findings
{
    private const double Sure = 0.95;

    public static string Memory(IReadOnlyList<OrderProbability> orders, string item)
    {
        OrderProbability best = orders.MaxBy(row => row.LogProbability)!;
        (int low, int high) = (orders.First(row => row.Cumulative > (1 - Sure) / 2).Order, orders.FirstOrDefault(row => row.Cumulative >= (1 + Sure) / 2, orders[^1]).Order);
        string finding = best.Order == 0 ? $"Most probably no earlier {item} matters" : $"Most probably the last {(best.Order == 1 ? $"{item} matters" : $"{best.Order} {item}s matter")}";
        return $"{finding} (probability {Percent(best.Probability)})."
            + (low < high ? $" The memory is from {low} to {high} with probability at least {Percent(Sure)}." : "")
            + (orders.Count > 1 && orders[^1].Probability > 0.1 ? $" It may be longer than the depth of {orders[^1].Order} that was examined." : "");
    }

    /// <summary>For a model whose order says more of its prior than of its data.</summary>
    public static string Needed(int memory) => memory == 0
        ? "The data is explained about as well with no memory as with any."
        : $"The last {(memory == 1 ? "symbol explains" : $"{memory} symbols explain")} the data about as well as any longer memory.";

    public static string Predictability(EntropyEstimate bits, int symbols) => symbols == 1
        ? "There is only one symbol, so the sequence is certain."
        : $"Knowing the past leaves {PlainText.Number(bits.Estimate)} bits of surprise a symbol ({Percent(bits.Level!.Value)} interval {PlainText.Number(bits.Lower!.Value)} to {PlainText.Number(bits.Upper!.Value)}), "
            + $"against {PlainText.Number(Math.Log2(symbols))} for {symbols} symbols at random: the sequence is {Percent(1 - (bits.Estimate / Math.Log2(symbols)))} predictable.";

    public static string Certainty(IReadOnlyList<Tree> top)
    {
        if (top.Count == 0)
        {
            return "The best tree has too many contexts to list. The estimates average over all trees.";
        }

        Tree best = top[0];
        string finding = $"The best tree has {Count(best.LeafCount, "context")} and probability {(best.Posterior >= 0.001 ? Percent(best.Posterior) : PlainText.Probability(best.LogPosterior))}";
        return top.Count == 1 || best.Posterior >= 0.9 ? $"{finding}, so it can be read as it stands."
            : $"{finding}, {(top[1].Odds < 1.05 ? "about the same as" : $"{PlainText.Number(top[1].Odds, 3)} times")} that of the next. Other trees are plausible, and estimates and forecasts average over all of them.";
    }

    public static string Steady(CheckResult check) =>
        $"The effect size is {PlainText.Number(check.EffectSize ?? 0, 2)}, from 0 for the same {(check.Source is null ? "next-symbol " : "")}laws to 1 for none in common."
        + (check.LogBayesFactor is { } factor ? $" The log Bayes factor for a new process is {PlainText.Number(factor)}; below 0, the baseline explains the data better." : "");

    public static string Changes(Segmentation changes) => changes.ChangeCount == 0
        ? $"Most probably its level, trend and noise never change (probability {Percent(changes.NoChangeProbability)})."
        : $"Most probably it changes at {string.Join(", ", changes.ChangePoints.Select(change => change.Place))}.";

    public static string Regimes(ArModel model, Tree best) => best.LeafCount == 1
        ? model.Order == 0 ? "In the best tree there is one regime, of plain noise." : $"In the best tree, one autoregression of order {model.Order} describes the whole series."
        : $"In the best tree, the series switches among {best.LeafCount} regimes, each an autoregression of order {model.Order}, by where its last values lie against {string.Join(" and ", model.Threshold.Select(model.Family.Shown))}.";

    public static string? Treatment(ArModel model) => model.Track is null
        ? null
        : $"It is best followed with {model.Treatment}. The regimes are of what that leaves unexpected, written e.";

    public static string Next(Forecast next) =>
        $"The next value is forecast at {PlainText.Number(next.OriginalMean ?? next.Mean, 5)} (95% interval {PlainText.Number(next.OriginalLower ?? next.Lower, 5)} to {PlainText.Number(next.OriginalUpper ?? next.Upper, 5)}).";

    public static string Scope(TreeModel model) =>
        $"{Count(model.Posterior.Observations, model is Model ? "symbol" : "value")} scored, over all trees up to depth {model.Depth}."
        + (model is Model { Tuned: true } tuned ? $" The prior was chosen by evidence: Beta {PlainText.Number(tuned.Beta, 9)}, Concentration {PlainText.Number(tuned.Concentration)}." : "")
        + ((model as Model)?.Discretization is { } rule ? $" Numbers became symbols by {rule}." : "")
        + (model is ArModel { Transform: not Transform.None and var transform } ? $" The series was transformed by {transform}." : "");

    private static string Count(long count, string item) => string.Create(CultureInfo.InvariantCulture, $"{count:N0} {item}{(count == 1 ? "" : "s")}");

    private static string Percent(double share) => share is > 0.999 and < 1 ? "over 99.9%" : (100 * Math.Max(share, 0)).ToString("0.#", CultureInfo.InvariantCulture) + "%";
}
