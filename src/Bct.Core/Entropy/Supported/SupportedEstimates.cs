using Bct.Inference;

namespace Bct.Entropy;

/// <summary>The estimates that come from supported contexts, with the warnings that go with them.</summary>
internal static class SupportedEstimates
{
    // The rate and the held-out loss disagree if they lie apart by over a tenth of the loss, beyond the error of each.
    private const double Slack = 0.1;

    // In nats, a fiftieth of a bit. Near 0 any gap is a large share, and changes no one's answer.
    private const double LeastSlack = 0.02 * LogMath.Ln2;

    public static EntropyEstimate Rate(Model model, EntropyOptions options, Work work)
    {
        var rate = new SupportedRate(model, work);
        MeanVariance? loss = options.HoldsOut
            ? HeldOutLoss.Of(model, model.Supported(work).LikeliestOrder(work), rate.Surprises, work)
            : null;
        var estimate = new EntropyEstimate(
            model.Name,
            EntropyMethod.Bct,
            Draws(rate.Rate(), model, options),
            options.Level,
            options.Unit,
            noise: 0
        )
        {
            Approximation = EntropyApproximation.Supported,
            HeldOutLoss = loss is null ? null : options.Unit.FromNats(loss.Value.Mean),
        };
        if (loss is not null)
        {
            WarnOfGap(estimate, Math.Sqrt(loss.Value.Variance), work);
        }

        return estimate;
    }

    public static EntropyEstimate Storage(Model model, EntropyOptions options, Work work) =>
        new(
            model.Name,
            EntropyMethod.Storage,
            Draws(new SupportedRate(model, work).Storage(), model, options),
            options.Level,
            options.Unit,
            noise: 0
        )
        {
            Approximation = EntropyApproximation.Supported,
        };

    /// <summary>
    /// A sum over many leaves is near normal. Draws past what an entropy can be stay at the bound, so that an interval
    /// can hold a certain source or a perfectly random one.
    /// </summary>
    private static double[] Draws(MeanVariance law, Model model, EntropyOptions options)
    {
        var random = new RandomSource(RandomSource.SeedOr(options.Seed));
        double most = Math.Log(model.Alphabet.Count);
        double[] draws = new double[options.GivenCount ?? options.MostCount];
        foreach (ref double draw in draws.AsSpan())
        {
            draw = Math.Clamp(law.Mean + (Math.Sqrt(law.Variance) * random.Normal()), 0, most);
        }

        return draws;
    }

    /// <param name="error">The standard error of the loss, in nats.</param>
    private static void WarnOfGap(EntropyEstimate rate, double error, Work work)
    {
        double loss = rate.HeldOutLoss!.Value;
        double slack = Math.Max(Slack * loss, rate.Unit.FromNats(Math.Max(LeastSlack, 3 * error)));
        if (rate.Upper >= loss - slack && rate.Lower <= loss + slack)
        {
            return;
        }

        string unit = rate.Unit.ToString().ToLowerInvariant();
        string advice =
            rate.Estimate < loss
                ? "The data is too short to learn it fully: the rate lies between the two, "
                    + "and a prediction costs the higher."
                : $"The data has patterns that came under {SupportedTree.LeastPoints} times, which only the predictor "
                    + "uses: the rate is at most the lower figure.";
        work.Warn(
            $"For {PlainText.Quote(rate.Name)}, Estimate is {PlainText.Number(rate.Estimate, 3)} {unit} a symbol and "
                + $"HeldOutLoss is {PlainText.Number(loss, 3)}. Estimate is the surprise that would be left if the law "
                + "of each context were known. HeldOutLoss is what the best predictor pays on symbols that it has not "
                + $"seen. {advice}"
        );
    }
}
