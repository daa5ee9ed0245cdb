using Bct.Inference;

namespace Bct.Entropy;

/// <summary>The entropy rate by Bayesian context trees (Papageorgiou and Kontoyiannis, 2023, section 5.2).</summary>
public static class EntropyPosterior
{
    // Past this share of noise, too little of the draws' spread is the posterior's own to trust its shape.
    private const double TooNoisy = 0.7;

    // The variance of fewer draws is too uncertain to take a share of it out.
    private const int FewestToDenoise = 30;

    // A drawn chain is trapped if it spends most of its time in contexts that the data never had.
    private const double TrappedMass = 0.5;

    /// <summary>
    /// The posterior of the rate. Where the result has no approximation, its samples are the rates of
    /// <see cref="TreeModel.Sample"/>'s draws with the same seed. A tuned prior can put all of a drawn chain's mass on
    /// contexts that nobody saw, so a tuned model's rate is from the contexts that its data supports.
    /// </summary>
    public static EntropyEstimate Of(Model model, EntropyOptions? options = null, Work? work = null)
    {
        options ??= new EntropyOptions();
        work ??= Work.None;
        options.RequireValid();
        if (model is ConditionalModel conditional && !options.Prior)
        {
            return GivenEntropy.Of(conditional, options, work);
        }

        if (!options.Prior)
        {
            DepthUse.WarnIfRunsOut(model, "its entropy rate lower than this estimate", work);
        }

        return model.Tuned && !options.Prior
            ? new SupportedEstimates(model, options, work).Rate
            : Of(model, RatePlan.For(model, options.Prior, options.GivenCount, work), options, work);
    }

    /// <summary>The rate of one chain, or of a tree with its estimated parameters.</summary>
    public static EntropyEstimate Of(ContextTree chain, EntropyOptions? options = null, Work? work = null) =>
        Of(chain, options ?? new EntropyOptions(), work ?? Work.None, new EntropyRate(work ?? Work.None));

    internal static EntropyEstimate Of(Model model, RatePlan plan, EntropyOptions options, Work work)
    {
        long seed = RandomSource.SeedOr(options.Seed);
        int count = options.GivenCount ?? Math.Min(plan.Count, options.MostCount);
        DrawnRate[] draws = RateSampler.DrawAll(() => plan.Sampler(model, options.Prior, seed, work), count, work);
        double[] rates = Array.ConvertAll(draws, draw => draw.Rate);
        int simulated = draws.Count(draw => draw.IsSimulated);
        double noise = 0;
        if (plan.Approximation == EntropyApproximation.Paths)
        {
            work.Note($"Each of the {count:N0} rates is an average along a path of {plan.Steps:N0} steps.");
            noise = RemoveNoise(rates, draws, model, work);
        }
        else
        {
            WarnOfSimulation(simulated, work);
        }

        int trapped = options.Prior ? 0 : draws.Count(draw => draw.UnseenMass > TrappedMass);
        WarnOfTraps(model, trapped, count, Quantiles.Tail(options.Level), work);
        return new EntropyEstimate(model.Name, EntropyMethod.Bct, rates, options.Level, options.Unit, noise)
        {
            SimulatedCount = simulated,
            TrappedCount = trapped,
            Approximation = simulated > 0 ? EntropyApproximation.Paths : plan.Approximation,
        };
    }

    internal static EntropyEstimate Of(ContextTree chain, EntropyOptions options, Work work, EntropyRate solver)
    {
        var random = new RandomSource(~RandomSource.SeedOr(options.Seed), (chain as Chain)?.Index ?? 0);
        DrawnRate rate = solver.Of(chain.ToChain(), random);
        WarnOfSimulation(rate.IsSimulated ? 1 : 0, work);
        return new EntropyEstimate(chain.Name, EntropyMethod.Bct, rate.Rate, options.Unit)
        {
            SimulatedCount = rate.IsSimulated ? 1 : 0,
            Approximation = rate.IsSimulated ? EntropyApproximation.Paths : EntropyApproximation.None,
        };
    }

    /// <summary>Draws the rates towards their mean until they have the posterior's variance alone.</summary>
    /// <returns>The share of their variance that was taken out.</returns>
    private static double RemoveNoise(double[] rates, DrawnRate[] draws, Model model, Work work)
    {
        double noise = rates.Length < FewestToDenoise ? 0 : RatePlan.NoiseShare(draws);
        if (noise > TooNoisy)
        {
            work.Warn(
                $"The chains of {PlainText.Quote(model.Name)} mix too slowly for paths to show their rates "
                    + "precisely, so "
                    + "the interval may be wider than the posterior's. "
                    + "A lower -Depth or a higher -Beta makes them smaller."
            );
            noise = TooNoisy;
        }

        double mean = rates.Average();
        double kept = Math.Sqrt(1 - noise);
        for (int i = 0; i < rates.Length; i++)
        {
            rates[i] = mean + (kept * (rates[i] - mean));
        }

        return noise;
    }

    /// <summary>Warns if such draws are enough to set an end of the interval.</summary>
    private static void WarnOfTraps(Model model, int trapped, int count, double tail, Work work)
    {
        // Under the papers' concentration an unseen context is open, and leads back to the data. Under a low one it can
        // draw a loop that is never left.
        if (model.Concentration < ModelOptions.DefaultConcentration && trapped > tail * count)
        {
            work.Warn(
                $"Under this prior, {PlainText.Percent((double)trapped / count)} of the chains drawn for "
                    + $"{PlainText.Quote(model.Name)} stay in contexts that the data never had, so the rate is more "
                    + "the prior's than the data's. Give -Tune in place of -Beta and -Concentration."
            );
        }
    }

    private static void WarnOfSimulation(int count, Work work)
    {
        if (count > 0)
        {
            work.Warn(
                $"Chains too large to solve exactly: {count:N0}. "
                    + $"The rate of each is an average over {EntropyRate.SimulatedSteps:N0} simulated steps."
            );
        }
    }
}
