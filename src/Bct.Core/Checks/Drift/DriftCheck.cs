using Bct.Data;
using Bct.Inference;
using Bct.Prediction;

namespace Bct.Checks;

/// <summary>What the check against a baseline found.</summary>
internal sealed record DriftVerdict(
    List<string> Reasons,
    double LogBayesFactor,
    double? EffectSize,
    ContextChange[] Changes
);

/// <summary>The verdict on drift, from three tests that share the allowed chance of a false alarm.</summary>
internal static class DriftCheck
{
    // The test of contexts has the largest share, since it alone says where a change lies.
    private const double ContextShare = 0.5;
    private const double FactorShare = 0.25;
    private const double NoveltyShare = 0.25;

    // The most sentences of each kind, so that the reasons stay short enough to read.
    private const int ReasonedChanges = 3;
    private const int ReasonedSymbols = 5;

    // A change far smaller than the greatest is likely noise, and is no reason.
    private const double ReasonedShare = 0.2;

    /// <summary>The Bayes factor, the effect size and the greatest changes, with no reasons to fail.</summary>
    public static DriftVerdict Measure(Sequence sequence, Model baseline, CheckOptions options, Work work)
    {
        var known = new KnownSymbols(sequence, baseline);
        bool isRuledOut = IsRuledOut(known, baseline, options);
        return Verdict([], isRuledOut, Compare(known, baseline, options, alpha: 0, work));
    }

    /// <summary>The same, and the reasons why the sequence fails, if it does.</summary>
    public static DriftVerdict Judge(Sequence sequence, Model baseline, CheckOptions options, Work work)
    {
        var known = new KnownSymbols(sequence, baseline);
        bool isRuledOut = IsRuledOut(known, baseline, options);
        List<string> reasons = isRuledOut ? [.. NewSymbolReasons(known)] : [];
        if (Compare(known, baseline, options, ContextShare * options.Alpha, work) is not { } found)
        {
            return Verdict(reasons, isRuledOut, null);
        }

        if (options.Tolerance == 0 || found.Effect.Least(options.Alpha) > options.Tolerance)
        {
            bool judgesRate = Novelty.RuleFor(baseline, options.NewSymbol) == NewSymbolRule.Judge;
            reasons.AddRange(judgesRate ? TooManyNewSymbols(known, baseline, options.Alpha) : []);
            reasons.AddRange(HasDrifted(found, options) ? DriftReasons(found, sequence, baseline, options, work) : []);
        }

        if (options.OpenCases && CensoredCases.Review(sequence, baseline, work) is { } stopped)
        {
            reasons.Add(stopped);
        }

        return Verdict(reasons, isRuledOut, found);
    }

    /// <summary>Whether new symbols come more often than the baseline's own rate of them allows.</summary>
    public static bool AreTooMany(KnownSymbols known, Novelty novelty, double alpha)
    {
        (long found, long among) = Novelty.In(known);
        return novelty.Chance(found, among) < NoveltyShare * alpha;
    }

    /// <summary>Whether the data has a new symbol, and none is allowed.</summary>
    private static bool IsRuledOut(KnownSymbols known, Model baseline, CheckOptions options) =>
        Novelty.RuleFor(baseline, options.NewSymbol) == NewSymbolRule.Fail && known.NewPositions.Count > 0;

    /// <summary>Null if new symbols rule the data out and leave nothing to compare.</summary>
    /// <param name="alpha">The chance beyond which a context's change is proven; 0 to prove none.</param>
    private static Comparison? Compare(
        KnownSymbols known,
        Model baseline,
        CheckOptions options,
        double alpha,
        Work work
    )
    {
        if (IsRuledOut(known, baseline, options) && known.Points.Points == 0)
        {
            return null;
        }

        IDrift drift = baseline is ConditionalModel given
            ? new GivenDrift(given, known, work)
            : new Drift(baseline, known, work);
        double logFactor = LogBayesFactor(drift, baseline, work);
        (ContextChange[] changes, int proven) = drift.Changes(alpha, options.OpenCases);
        Effect effect = drift.Effect(Novelty.RuleFor(baseline, options.NewSymbol) != NewSymbolRule.Ignore);
        return new Comparison(drift, logFactor, effect, changes, proven);
    }

    private static DriftVerdict Verdict(List<string> reasons, bool isRuledOut, Comparison? found) =>
        new(reasons, isRuledOut ? double.PositiveInfinity : found!.LogFactor, found?.Effect.Size, found?.Changes ?? []);

    /// <summary>Under the baseline the factor has mean 1, so it exceeds 1 / α with probability at most α.</summary>
    private static bool HasDrifted(Comparison found, CheckOptions options) =>
        found.Proven > 0
        || (!options.OpenCases && found.Drift.TrustsFactor && found.LogFactor > -Math.Log(FactorShare * options.Alpha));

    private static IEnumerable<string> DriftReasons(
        Comparison found,
        Sequence sequence,
        Model baseline,
        CheckOptions options,
        Work work
    )
    {
        yield return Drifted(baseline, found.Effect, found.LogFactor, options);
        foreach (ContextChange change in Greatest(found.Proven > 0 ? found.Changes[..found.Proven] : found.Changes))
        {
            yield return change.ToString();
        }

        if (
            baseline is { AsCases: true } and not ConditionalModel
            && !options.OpenCases
            && found.Changes.Take(ReasonedChanges).Any(change => change.IsAtEdge)
            && found.Drift.Changes(ContextShare * options.Alpha, openCases: true).Proven == 0
            && CensoredCases.Review(sequence, baseline, work.Quiet) is null
        )
        {
            yield return "Only how cases start and end has changed. If the export cut them, add -OpenCases.";
        }

        if (baseline is ConditionalModel { Period: > 1 } && sequence.RunCount == 1)
        {
            yield return "The data was taken to start at position 0 of the period. If it does not, cut it so.";
        }
    }

    /// <summary>ln P(new points, from the prior) - ln P(new points, given the baseline).</summary>
    private static double LogBayesFactor(IDrift drift, Model baseline, Work work)
    {
        if (drift.Points.Points == 0)
        {
            return 0;
        }

        IPredictor predictor = Predictors.For(baseline, drift.Points, drift.Answers, countsMisses: false, work);
        return predictor.Loss(0, drift.Points.Points, "Comparing with the baseline", work) + drift.LogEvidenceAlone();
    }

    private static IEnumerable<ContextChange> Greatest(ContextChange[] changes) =>
        changes.Take(ReasonedChanges).Where(change => change.Score >= ReasonedShare * changes[0].Score);

    private static string Drifted(Model baseline, Effect effect, double logFactor, CheckOptions options)
    {
        // A greater factor tells a reader no more. The result has it in full.
        const double MostTimesTold = 1e6;
        string size = $"by an effect size of {PlainText.Number(effect.Size, 2)}";
        string limit = options.Tolerance > 0 ? $", above the tolerance of {PlainText.Number(options.Tolerance)}" : "";
        string better = logFactor > Math.Log(MostTimesTold) ? "far" : $"{Math.Exp(logFactor):N0} times";
        string factor = logFactor > -Math.Log(options.Alpha) ? $" A new process explains it {better} better." : "";
        return $"The data has drifted from the baseline {PlainText.Quote(baseline.Name)}, {size}{limit}.{factor}";
    }

    private static IEnumerable<string> TooManyNewSymbols(KnownSymbols known, Model baseline, double alpha)
    {
        if (
            known.NewPositions.Count == 0
            || (Novelty.Of(baseline) is var novelty && !AreTooMany(known, novelty, alpha))
        )
        {
            return [];
        }

        (long found, long among) = Novelty.In(known);
        found = baseline.AsCases ? found : known.NewPositions.Count;
        string rate =
            $"Symbols that the baseline lacks are in {found:N0} of {among:N0} "
            + $"{(baseline.AsCases ? "cases" : "events")}; "
            + (
                novelty.Forbids(among)
                    ? "it has no rare event, and so allows no new one."
                    : $"by its own experience, {PlainText.Number(among * novelty.Rate, 2)} would be usual."
            );
        return [rate, .. NewSymbolReasons(known)];
    }

    /// <summary>A sentence for each of the commonest.</summary>
    private static IEnumerable<string> NewSymbolReasons(KnownSymbols known)
    {
        Sequence source = known.Source;
        var symbols = known.NewPositions.GroupBy(position => source.Alphabet.Texts[source.Codes[position]]);
        foreach (var same in symbols.OrderByDescending(group => group.Count()).Take(ReasonedSymbols))
        {
            int count = same.Count();
            string first = source.CaseIds is { } ids
                ? $"in the case {PlainText.Quote(ids[Run.NumberAt(source.Runs, same.First())])}"
                : $"at index {Run.OriginOf(source.Runs, same.First())}";
            yield return $"The symbol {PlainText.Quote(same.Key)} never occurs in the baseline. "
                + $"It is here {count:N0} time{(count == 1 ? "" : "s")}, first {first}.";
        }
    }

    /// <param name="Proven">How many of the first changes are beyond chance.</param>
    private sealed record Comparison(
        IDrift Drift,
        double LogFactor,
        Effect Effect,
        ContextChange[] Changes,
        int Proven
    );
}
