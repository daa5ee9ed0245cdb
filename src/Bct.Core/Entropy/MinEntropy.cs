using Bct.Inference;
using Bct.Leaves;

namespace Bct.Entropy;

/// <summary>The min-entropy rate: minus the log probability, for each symbol, of the likeliest long path.</summary>
public static class MinEntropy
{
    // What a step costs that cannot happen, and what one costs more that the data never had. No probability costs as
    // much.
    private const double Impossible = 1e7;
    private const double Unseen = 1e4;

    // The draws of a fixed seed whose effort sets how many are made.
    private const int Trials = 4;

    // For each transition: of building the graph, and of one round of the search; see DrawnRate.
    private const double GraphEffort = 10;
    private const double RoundEffort = 3;

    /// <summary>The exact rate of a chain, or of a tree with its estimated parameters.</summary>
    public static EntropyEstimate Of(ContextTree chain, EntropyOptions? options = null, Work? work = null)
    {
        work ??= Work.None;
        double rate = Solve(chain.ToChain(), new EntropyRate(work), keepsToData: false, work).Rate;
        return new EntropyEstimate(chain.Name, EntropyMethod.MinEntropy, rate, options?.Unit ?? default);
    }

    /// <summary>
    /// The posterior of the rate. Paths keep to the steps that the data has: a context with no data draws its law from
    /// the prior, and among many such some would form a loop that is all but certain. A tuned model's draws are of the
    /// contexts that its data supports.
    /// </summary>
    public static EntropyEstimate Of(Model model, EntropyOptions? options = null, Work? work = null)
    {
        options ??= new EntropyOptions();
        work ??= Work.None;
        options.RequireValid();
        if (!options.Prior)
        {
            DepthUse.WarnIfRunsOut(model, "its min-entropy lower than this estimate", work);
        }

        SupportedPosterior? supported = model.Tuned && !options.Prior ? model.Supported(work) : null;
        RateSampler SamplerOf(long seed) =>
            supported is null
                ? new Sampler(model, options.Prior, seed, work)
                : new SupportedCycles(model, supported, seed, work);
        double effort = RateSampler.DrawAll(() => SamplerOf(0), Trials, work).Average(draw => draw.Effort);
        int count = options.GivenCount
            ?? Math.Min(new RatePlan(EntropyApproximation.None, effort).Count, options.MostCount);
        long seed = RandomSource.SeedOr(options.Seed);
        DrawnRate[] draws = RateSampler.DrawAll(() => SamplerOf(seed), count, work);

        // The likeliest path is never more surprising than an average one, though runs may be too short to hold its
        // cycle.
        double most = supported is null
            ? double.PositiveInfinity
            : new SupportedEstimates(model, options, work).Rate.Upper!.Value / options.Unit.FromNats(1);
        double[] rates = Array.ConvertAll(draws, draw => Math.Min(draw.Rate, most));
        return new EntropyEstimate(model.Name, EntropyMethod.MinEntropy, rates, options.Level, options.Unit, noise: 0)
        {
            Approximation = supported is null ? EntropyApproximation.None : EntropyApproximation.Supported,
        };
    }

    private static DrawnRate Solve(Chain chain, EntropyRate closures, bool keepsToData, Work work)
    {
        StateGraph graph = closures.GraphOf(chain, ClosedTree.MostTransitions)
            ?? throw BctException.Limit(
                "TreeTooLarge",
                $"A chain of {PlainText.Quote(chain.Name)} has over {ClosedTree.MostTransitions:N0} "
                    + "transitions, too many to "
                    + "search for its likeliest path. Lower -Depth."
            );
        double[] costs = Array.ConvertAll(graph.Probabilities, chance =>
            chance > 0 ? (keepsToData ? Unseen : 0) - Math.Log(chance) : Impossible
        );
        for (int leaf = 0; keepsToData && leaf < chain.Leaves.Length; leaf++)
        {
            foreach (SymbolCount entry in ((SymbolLeaf)chain.Leaves[leaf]).Row)
            {
                int step = (leaf * graph.Symbols) + entry.Symbol;
                costs[step] = -Math.Log(graph.Probabilities[step]);
            }
        }

        var cycle = new LikeliestCycle(StepGraph.Of(graph, costs), work);
        double rate = cycle
            .Steps()
            .Average(step => -Math.Log(graph.Chances(step / graph.Symbols)[step % graph.Symbols]));
        double effort =
            ((GraphEffort + (RoundEffort * cycle.Rounds)) * graph.Next.Length)
            + (SolvingSampler.ParameterEffort * costs.Length);
        return new DrawnRate(Math.Max(rate, 0), effort);
    }

    private sealed class Sampler(Model model, bool fromPrior, long seed, Work work) : RateSampler
    {
        private readonly ExactSampler chains = new(model, fromPrior, seed, work) { Pruned = !fromPrior };
        private readonly EntropyRate closures = new(work);

        public override DrawnRate Draw(int index) => Solve(chains.Draw(index), closures, keepsToData: !fromPrior, work);
    }
}
