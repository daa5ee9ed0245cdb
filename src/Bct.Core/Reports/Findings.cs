using System.Xml.Linq;
using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Forecasting;
using Bct.Inference;
using static Bct.PlainText;

namespace Bct.Reports;

/// <summary>What the numbers say, in plain sentences.</summary>
internal static class Findings
{
    /// <summary>For a series that takes as many changes as were allowed.</summary>
    public const string ManyChanges = "It does not divide into a few steady stretches: it cycles, or changes often.";

    // The level of every interval in a report.
    private const double Level = Quantiles.DefaultLevel;

    // A tree of more contexts is too large to read whole.
    private const int ReadableContexts = 30;

    // With more probability than this on the greatest depth, the memory may lie beyond it.
    private const double ShareAtLimit = 0.1;

    // A posterior below this reads better as a power of ten than as a percentage.
    private const double LeastPercent = 0.001;

    // A context that was seen less often says little.
    private const int RareCount = 5;

    // A tree this probable leaves too little to the others for them to be mentioned.
    private const double DominantPosterior = 0.9;

    // Odds below this are told as a tie.
    private const double EvenOdds = 1.05;

    public static string Size(TreeModel model)
    {
        if (model is not Model symbols)
        {
            return $"A model of {Count(model.Posterior.Observations, "value")}";
        }

        string kinds = Count(symbols.Frequencies.Count(entry => entry.Symbol < symbols.Alphabet.OwnCount), "kind");
        return symbols.Variants is { } cases
            ? $"{Count(cases.CaseCount, "case")}, with {Count(symbols.SymbolCount - cases.CaseCount, "event")} "
                + $"of {kinds}"
            : $"{Count(symbols.SymbolCount, "symbol")} of {kinds}";
    }

    public static string Memory(IReadOnlyList<OrderProbability> orders, string item)
    {
        OrderProbability best = orders.MaxBy(row => row.LogProbability)!;
        int low = orders.First(row => row.Cumulative > (1 - Level) / 2).Order;
        int high = orders.FirstOrDefault(row => row.Cumulative >= (1 + Level) / 2, orders[^1]).Order;
        string finding = best.Order switch
        {
            0 => $"no earlier {item} matters",
            1 => $"the last {item} matters",
            _ => $"the last {best.Order} {item}s matter",
        };
        string range =
            low < high ? $" The memory is from {low} to {high} with probability at least {Percent(Level)}." : "";
        bool cut = orders.Count > 1 && orders[^1].Probability > ShareAtLimit;
        string caution = cut ? $" It may be longer than the depth of {orders[^1].Order} that was examined." : "";
        return $"Most probably {finding} (probability {Percent(best.Probability)}).{range}{caution}";
    }

    /// <param name="item">A symbol or a value.</param>
    public static string Effect(GivenColumn column, string item) =>
        column.LogBayesFactor > Pairs.InfluenceSearch.StrongEvidence
            ? $"Knowing {Quote(column.Name)} saves {Number(column.Bits, 2)} bits a {item}, "
                + "beyond all else that is known."
                + (column.Effect is null ? "" : $" It adds {column.Effect}.")
            : $"{Quote(column.Name)} shows no clear effect, beyond all else that is known.";

    public static string Certainty(IReadOnlyList<Tree> top)
    {
        if (top.Count == 0)
        {
            return "The best tree has too many contexts to list. The estimates average over all trees.";
        }

        Tree best = top[0];
        string probability = best.Posterior >= LeastPercent ? Percent(best.Posterior) : Probability(best.LogPosterior);
        string finding = $"The best tree has {Count(best.LeafCount, "context")} and probability {probability}";
        int rare = best.Leaves.Count(leaf => leaf.Observations < RareCount);
        string thin =
            best.LeafCount > ReadableContexts && rare > 0
                ? $" {Percent((double)rare / best.LeafCount)} of them were seen under {RareCount} times, "
                    + "and say little."
                : "";
        if (top.Count == 1 || best.Posterior >= DominantPosterior)
        {
            return best.LeafCount <= ReadableContexts
                ? $"{finding}, so it can be read as it stands."
                : $"{finding}.{thin}";
        }

        string odds = top[1].Odds < EvenOdds ? "about the same as" : $"{Number(top[1].Odds, 3)} times";
        return $"{finding}, {odds} that of the next.{thin} Other trees are plausible, "
            + "and estimates and forecasts average over all of them.";
    }

    public static XElement Verdict(CheckResult check, IEnumerable<string> reasons) =>
        check.Passed
            ? Html.Tag(
                "div",
                "verdict passed",
                Html.Text("strong", "Passed: no drift from the baseline that matters."),
                Html.Text("p", Steady(check))
            )
            : Html.Tag(
                "div",
                "verdict failed",
                Html.Text("strong", "Failed: the data has drifted from the baseline."),
                Html.List(reasons)
            );

    public static string Changes(Segmentation changes) =>
        changes.ChangeCount == 0
            ? "Most probably its level, trend and noise never change (probability "
                + $"{Percent(changes.NoChangeProbability)})."
            : $"Most probably it changes at {string.Join(", ", changes.ChangePoints.Select(change => change.Place))}."
                + (changes.ChangePoints is [{ Reason: { } what }] ? $" {what}" : "");

    public static string Anomalies(IReadOnlyList<Anomaly> anomalies) =>
        anomalies.Count switch
        {
            0 => "No stretch of it is anomalous.",
            1 => $"One stretch is anomalous: {anomalies[0].Place}.",
            _ => $"{anomalies.Count} stretches are anomalous.",
        };

    public static string Regimes(ArModel model, Tree best)
    {
        string besides = model.Filter is null ? "" : "Beyond that, ";
        string Sentence(string text) => besides + (besides == "" ? char.ToUpperInvariant(text[0]) + text[1..] : text);
        return Sentence(
            best.LeafCount > 1
                ? $"it behaves in {best.LeafCount} different ways, by how high or low its last values were."
            : model.Order == 0 ? "it is plain noise: one value says nothing of the next."
            : $"each value follows from the last {(model.Order == 1 ? "one" : model.Order)}, always in the same way."
        );
    }

    public static string? Treatment(ArModel model)
    {
        if (model.Filter?.Treatment is not { } treatment)
        {
            return null;
        }

        string?[] parts =
        [
            treatment.Level == 0 ? (treatment.Slope == 0 ? "keeps to one level" : null) : "wanders from level to level",
            treatment.Slope == 0 ? null
            : treatment.SlopeStep == 0 ? "has a steady trend"
            : "has a trend that comes and goes",
            treatment.Period == 1 ? null : $"repeats every {treatment.Period:N0} steps",
            treatment.Link.IsLog ? "varies in proportion to its size" : null,
        ];
        string[] said = [.. parts.OfType<string>()];
        return said.Length == 1 ? $"It {said[0]}." : $"It {string.Join(", ", said[..^1])} and {said[^1]}.";
    }

    public static string Next(Forecast next)
    {
        double lower = next.OriginalLower ?? next.Lower;
        double upper = next.OriginalUpper ?? next.Upper;
        string Shown(double value) => IncidentWords.Shown(value, upper - lower);
        return $"The next value is forecast at {Shown(next.OriginalMean ?? next.Mean)} "
            + $"(95% interval {Shown(lower)} to {Shown(upper)}).";
    }

    public static string Scope(TreeModel model)
    {
        string scored = model is Model symbols
            ? Count(symbols.Observations, "symbol")
            : Count(model.Posterior.Observations, "value");
        string scope = $"{scored} scored, over all trees up to depth {model.Depth}. Intervals hold {Percent(Level)}.";
        if (model is Model { Tuned: true } tuned)
        {
            scope +=
                $" The prior was chosen by evidence: Beta {Number(tuned.Beta, 9)}, "
                + $"Concentration {Number(tuned.Concentration)}.";
        }

        return model switch
        {
            Model { Discretization: { } rule } => $"{scope} Numbers became symbols by {rule}.",
            ArModel { Transform: not Transform.None and var transform } =>
                $"{scope} The series was transformed by {transform}.",
            _ => scope,
        };
    }

    private static string Steady(CheckResult check)
    {
        string laws = check.Source is null ? "next-symbol laws" : "laws";
        string effect =
            $"The effect size is {Number(check.EffectSize ?? 0, 2)}, "
            + $"from 0 for the same {laws} to 1 for none in common.";
        return check.LogBayesFactor is { } factor
            ? $"{effect} The log Bayes factor for a new process is {Number(factor)}; below 0, "
                + "the baseline explains the data better."
            : effect;
    }
}
