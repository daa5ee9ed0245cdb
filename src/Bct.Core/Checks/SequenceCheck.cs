using Bct.Data;
using Bct.Entropy;
using Bct.Inference;
using MathNet.Numerics.Distributions;

namespace Bct.Checks;

/// <summary>
/// Checks a sequence for drift from a baseline, and against bounds on its entropy rate and order. The same input always
/// gets the same verdict.
/// </summary>
public static class SequenceCheck
{
    private const int Draws = 2000;

    public static CheckResult Run(Sequence sequence, CheckOptions options, Work? work = null)
    {
        options = options.Checked();
        work ??= Work.None;
        ModelOptions fit = options.Fit.ForVerdict();
        DriftVerdict? drift = null;
        Difference[] differences = [];
        if (options.Baseline is { } baseline)
        {
            sequence = baseline.Comparable(sequence, work);
            (drift, differences) = BaselineCheck.Run(sequence, baseline, options, work);
            fit = baseline.VerdictOptions with { Alphabet = baseline.OptionsFor(sequence).Alphabet };
        }

        List<string> reasons = [.. drift?.Reasons ?? []];
        var model = new Lazy<Model>(() => Model.Fit(sequence, fit, work));
        bool bounded = options.MinEntropy is not null || options.MaxEntropy is not null;
        double? entropy = bounded ? Entropy(model.Value, options, reasons, work) : null;
        double? logWithin = null;
        if (options.MaxOrder is { } most)
        {
            // A model no deeper than the bound could never exceed it.
            Model deep = most < fit.Depth ? model.Value : Model.Fit(sequence, fit with { Depth = most + 1 }, work);
            logWithin = Order(deep, most, options.Alpha, reasons, work);
        }

        return new CheckResult(sequence.Name, [.. reasons], drift?.LogBayesFactor, drift?.Changes ?? [])
        {
            EffectSize = drift?.EffectSize,
            Differences = new ValueList<Difference>(differences),
            Entropy = entropy,
            LogOrderProbability = logWithin,
        };
    }

    /// <summary>Fails when the whole credible interval of level 1 - α lies outside the bounds.</summary>
    private static double Entropy(Model model, CheckOptions options, List<string> reasons, Work work)
    {
        var settings = new EntropyOptions
        {
            MostCount = Draws,
            Seed = 0,
            Level = 1 - Math.Max(options.Alpha, Doubles.ThinnestTail),
            Unit = options.Unit,
        };
        EntropyEstimate rate =
            options.EntropyMethod == EntropyMethod.MinEntropy
                ? MinEntropy.Of(model, settings, work)
                : EntropyPosterior.Of(model, settings, work);

        // The draws cannot show a tail thinner than one in their number, so the interval is at least a normal law's.
        double reach = -Normal.InvCDF(0, 1, options.Alpha / 2) * rate.StandardDeviation!.Value;
        double lower = Math.Max(0, Math.Min(rate.Lower!.Value, rate.Estimate - reach));
        double upper = Math.Max(rate.Upper!.Value, rate.Estimate + reach);
        if (upper < options.MinEntropy)
        {
            reasons.Add(
                $"{Stated(rate, lower, upper)}, below the minimum of "
                    + $"{PlainText.Number(options.MinEntropy.Value)}: it is too predictable."
            );
        }
        else if (lower > options.MaxEntropy)
        {
            reasons.Add(
                $"{Stated(rate, lower, upper)}, above the maximum of "
                    + $"{PlainText.Number(options.MaxEntropy.Value)}: it is too random."
            );
        }

        return rate.Estimate;
    }

    private static string Stated(EntropyEstimate rate, double lower, double upper)
    {
        string kind = rate.Method == EntropyMethod.MinEntropy ? "min-entropy" : "entropy";
        string unit = rate.Unit.ToString().ToLowerInvariant();
        string interval = $"{PlainText.Number(lower)} to {PlainText.Number(upper)}";
        return $"The {kind} rate is {PlainText.Number(rate.Estimate)} {unit} a symbol ({interval})";
    }

    /// <summary>Fails when the data make an order within the bound improbable.</summary>
    private static double Order(Model model, int most, double alpha, List<string> reasons, Work work)
    {
        IReadOnlyList<OrderProbability> orders = model.GetOrder(work.Quiet);
        if (orders[most].Cumulative < alpha && (model.Tuned || DataOutweighsPrior(model, orders, most, alpha, work)))
        {
            int likeliest = orders.MaxBy(row => row.LogProbability)!.Order;
            reasons.Add(TooDeep(most, Math.Max(likeliest, most + 1), orders[most].LogCumulative));
        }

        return orders[most].LogCumulative;
    }

    /// <summary>
    /// A stated prior may favour deep trees by itself, so the data must make them 1 / α times likelier than it did. A β
    /// other than the papers' also splits rare contexts, so the longer ones must add as much evidence.
    /// </summary>
    private static bool DataOutweighsPrior(
        Model model,
        IReadOnlyList<OrderProbability> orders,
        int most,
        double alpha,
        Work work
    )
    {
        IReadOnlyList<OrderProbability> before = Model.Empty(model.Name, model.Options).GetOrder(work.Quiet);
        return LogOddsWithin(orders, most) - LogOddsWithin(before, most) < Math.Log(alpha)
            && (
                model.Posterior.Prior.GivenBeta is null || DepthUse.Loss(model.Posterior, most, work) > -Math.Log(alpha)
            );
    }

    private static double LogOddsWithin(IReadOnlyList<OrderProbability> orders, int most)
    {
        double[] above = [.. orders.Skip(most + 1).Select(row => row.LogProbability)];
        return orders[most].LogCumulative - LogMath.Sum(above);
    }

    private static string TooDeep(int most, int order, double logWithin) =>
        $"The order is above the maximum of {most}: it is most probably {order}, "
        + $"and within the maximum with probability {PlainText.Probability(logWithin)}.";
}
