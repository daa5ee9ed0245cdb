using System.Collections.Concurrent;
using Bct.Inference;

namespace Bct.Entropy;

/// <summary>The entropy rate by Bayesian context trees (Papageorgiou and Kontoyiannis, 2023, section 5.2).</summary>
public static class EntropyPosterior
{
    private const int Batch = 16;

    /// <summary>The posterior of the rate. Its samples are the rates of <see cref="TreeModel.Sample"/>'s draws with the same seed.</summary>
    public static EntropyEstimate Of(Model model, EntropyOptions? options = null, Work? work = null)
    {
        (options, work) = (options ?? new EntropyOptions(), work ?? Work.None);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Count, 1);
        _ = Quantiles.Tail(options.Level);
        Limits.RequireMemory(32L * options.Count, $"Keeping {options.Count:N0} draws", "Lower -Count.");

        long seed = RandomSource.SeedOr(options.Seed);
        double[] rates = new double[options.Count];
        int simulated = 0;
        var idle = new ConcurrentStack<(ExactSampler, EntropyRate)>();
        Cores.ForRanges(0, rates.Length, Batch, (from, to) =>
        {
            (ExactSampler sampler, EntropyRate solver) = idle.TryPop(out var tools) ? tools : (new ExactSampler(model, options.Prior, seed, work), new EntropyRate(work));
            for (int index = from; index < to; index++)
            {
                work.Report("Drawing entropy rates", index, rates.Length);
                (rates[index], bool exact) = solver.Of(sampler.Draw(index), new RandomSource(~seed, index));
                if (!exact)
                {
                    Interlocked.Increment(ref simulated);
                }
            }

            idle.Push((sampler, solver));
        });

        WarnOfSimulation(simulated, work);
        return new EntropyEstimate(model.Name, rates, options.Level, options.Unit) { SimulatedCount = simulated };
    }

    /// <summary>The rate of one chain, or of a tree with its estimated parameters.</summary>
    public static EntropyEstimate Of(ContextTree chain, EntropyOptions? options = null, Work? work = null) =>
        Of(chain, options ?? new EntropyOptions(), work ?? Work.None, new EntropyRate(work ?? Work.None));

    internal static EntropyEstimate Of(ContextTree chain, EntropyOptions options, Work work, EntropyRate solver)
    {
        (double rate, bool exact) = solver.Of(chain.ToChain(), new RandomSource(~RandomSource.SeedOr(options.Seed), (chain as Chain)?.Index ?? 0));
        WarnOfSimulation(exact ? 0 : 1, work);
        return new EntropyEstimate(chain.Name, EntropyMethod.Bct, rate, options.Unit) { SimulatedCount = exact ? 0 : 1 };
    }

    private static void WarnOfSimulation(int count, Work work)
    {
        if (count > 0)
        {
            work.Warn($"Chains too large to solve exactly: {count:N0}. The rate of each is an average over {EntropyRate.SimulatedSteps:N0} simulated steps.");
        }
    }
}
