using Bct.Data;
using Bct.Entropy;
using Bct.Inference;
using MathNet.Numerics.Distributions;

namespace Bct.Checks;

/// <summary>Checks a sequence for drift from a baseline, and against bounds on its entropy rate and order. The same input always gets the same verdict.</summary>
public static class SequenceCheck
{
    private const int Draws = 2000;
    private const int ReasonedChanges = 3;

    // A change far smaller than the greatest is likely noise, and is no reason.
    private const double ReasonedShare = 0.2;

    public static CheckResult Run(Sequence sequence, CheckOptions options, Work? work = null)
    {
        (options, work) = (options.Checked(), work ?? Work.None);
        var reasons = new List<string>();
        (double? logFactor, ContextChange[] changes) = options.Baseline is null ? (null, []) : Drift(options.Baseline.Comparable(sequence), options.Baseline, options.Alpha, reasons, work);
        ModelOptions fit = options.Baseline?.OptionsFor(sequence) ?? options.Fit.ForVerdict();
        var model = new Lazy<Model>(() => Model.Fit(sequence, fit, work));
        double? entropy = options.MinEntropy is null && options.MaxEntropy is null ? null : Entropy(model.Value, options, reasons, work);

        // A model no deeper than the bound could never exceed it.
        double? within = options.MaxOrder is { } most ? Order(most < fit.Depth ? model.Value : Model.Fit(sequence, fit with { Depth = most + 1 }, work), most, options.Alpha, reasons, work) : null;
        return new CheckResult(sequence.Name, [.. reasons], logFactor, changes) { Entropy = entropy, LogOrderProbability = within };
    }

    /// <summary>Under the baseline the factor has mean 1, so it exceeds 1 / α with probability at most α.</summary>
    private static (double?, ContextChange[]) Drift(Sequence sequence, Model baseline, double alpha, List<string> reasons, Work work)
    {
        var known = new KnownSymbols(sequence, baseline.Alphabet);
        foreach (var same in known.Strangers.GroupBy(stranger => stranger.Symbol).Take(5))
        {
            reasons.Add($"The symbol {PlainText.Quote(SymbolText.Of(same.Key))} never occurs in the baseline. It is here {same.Count():N0} time{(same.Count() == 1 ? "" : "s")}, first at index {same.First().Index}.");
        }

        if (known.Strangers.Count > 0 && !known.Sequence.Runs.Any(run => baseline.PadStart || run.Length > baseline.Depth))
        {
            return (double.PositiveInfinity, []);
        }

        var drift = new Drift(baseline, known.Sequence, work);
        ContextChange[] changes = drift.Changes();
        if (drift.LogBayesFactor > -Math.Log(alpha))
        {
            reasons.Add($"The data has drifted from the baseline {PlainText.Quote(baseline.Name)}: a new process explains it {PlainText.Probability(drift.LogBayesFactor)} times better, and the limit is {PlainText.Number(1 / alpha)}.");
            reasons.AddRange(changes.Take(ReasonedChanges).Where(change => change.Score >= ReasonedShare * changes[0].Score).Select(change => change.ToString()));
        }

        return (known.Strangers.Count > 0 ? double.PositiveInfinity : drift.LogBayesFactor, changes);
    }

    /// <summary>Fails when the whole credible interval of level 1 - α lies outside the bounds.</summary>
    private static double Entropy(Model model, CheckOptions options, List<string> reasons, Work work)
    {
        EntropyEstimate rate = EntropyPosterior.Of(model, new EntropyOptions { MostCount = Draws, Seed = 0, Level = 1 - Math.Max(options.Alpha, 1e-12), Unit = options.Unit }, work);

        // The draws cannot show a tail thinner than one in their number, so the interval is at least a normal law's.
        double reach = -Normal.InvCDF(0, 1, options.Alpha / 2) * rate.StandardDeviation!.Value;
        (double lower, double upper) = (Math.Max(0, Math.Min(rate.Lower!.Value, rate.Estimate - reach)), Math.Max(rate.Upper!.Value, rate.Estimate + reach));
        if (upper < options.MinEntropy || lower > options.MaxEntropy)
        {
            string bound = upper < options.MinEntropy ? $"below the minimum of {PlainText.Number(options.MinEntropy.Value)}: it is too predictable" : $"above the maximum of {PlainText.Number(options.MaxEntropy!.Value)}: it is too random";
            reasons.Add($"The entropy rate is {PlainText.Number(rate.Estimate)} {options.Unit.ToString().ToLowerInvariant()} a symbol ({PlainText.Number(lower)} to {PlainText.Number(upper)}), {bound}.");
        }

        return rate.Estimate;
    }

    /// <summary>Fails when the data make an order within the bound both improbable and 1 / α times less likely than a higher one.</summary>
    private static double Order(Model model, int most, double alpha, List<string> reasons, Work work)
    {
        static double LogOdds(IReadOnlyList<OrderProbability> rows, int most) => rows[most].LogCumulative - LogMath.Sum([.. rows.Skip(most + 1).Select(row => row.LogProbability)]);
        IReadOnlyList<OrderProbability> orders = model.GetOrder(work.Quiet);
        IReadOnlyList<OrderProbability> before = Model.Empty(model.Name, model.Options).GetOrder(work.Quiet);
        bool exceeds = orders[most].Cumulative < alpha && LogOdds(orders, most) - LogOdds(before, most) < Math.Log(alpha);

        // A β other than the papers' may split rare contexts on its own, so the longer ones must also earn their place.
        if (exceeds && model.Posterior.Prior.GivenBeta is not null)
        {
            exceeds = DepthUse.Loss(model.Posterior, most, work) > -Math.Log(alpha);
        }

        if (exceeds)
        {
            int order = DepthUse.ShorterMemory(model, orders, work) ?? orders.MaxBy(row => row.LogProbability)!.Order;
            reasons.Add($"The order is above the maximum of {most}: it is most probably {Math.Max(order, most + 1)}, and within the maximum with probability {PlainText.Probability(orders[most].LogCumulative)}.");
        }

        return orders[most].LogCumulative;
    }
}
