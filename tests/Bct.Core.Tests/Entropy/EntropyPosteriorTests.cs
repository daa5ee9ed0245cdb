using Bct.Data;
using Bct.Entropy;
using Bct.Inference;
using Bct.Leaves;
using Bct.Reading;
using Bct.Samples;
using Bct.Simulation;
using MathNet.Numerics.Statistics;

namespace Bct.Tests;

public class EntropyPosteriorTests
{
    private static readonly RatePlan Exact = new(EntropyApproximation.None, Effort: 1);

    [Theory]
    [InlineData(0.5, new long[] { })]
    [InlineData(0.01, new long[] { 3, 1 })]
    [InlineData(2, new long[] { 5000, 200, 7 })]
    public void A_leaf_has_the_moments_of_its_draws(double concentration, long[] counts)
    {
        var family = new SymbolFamily(new ContextAlphabet(Alphabet.Numbered(6), padded: false), concentration);
        var leaf = new SymbolLeaf(family, [.. counts.Select((count, symbol) => new SymbolCount(symbol, count))]);
        var tally = new Tally(6);
        Array.ForEach(leaf.Row, entry => tally.Add(entry.Symbol, entry.Count));
        var random = new RandomSource(1);
        double[] law = new double[6];
        double[] drawn = new double[40_000];
        for (int i = 0; i < drawn.Length; i++)
        {
            leaf.Draw(random, law);
            drawn[i] = -law.Sum(probability => probability * Math.Log(probability));
        }

        (double mean, double variance) = new LeafEntropy(6, concentration).Of(tally);

        Assert.Equal(drawn.Mean(), mean, 0.02 * drawn.StandardDeviation());
        Assert.Equal(drawn.Variance(), variance, 0.03 * variance);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.05)]
    public void Paths_agree_with_solved_chains_even_when_a_third_of_their_spread_is_noise(double concentration)
    {
        Sequence data = Simulator.Sequence(ExampleChains.Bimodal(), 3000, seed: 1);
        var model = Model.Fit(
            data,
            new ModelOptions
            {
                Depth = 3,
                Beta = 0.6,
                Concentration = concentration,
            }
        );
        var plan = new RatePlan(EntropyApproximation.Paths, Effort: 1, Steps: 3200);

        AssertAgree(Posterior(model, Exact, 20_000), Posterior(model, plan, 20_000));
    }

    [Fact]
    public void Pruned_trees_agree_with_whole_ones_on_a_long_spike_train()
    {
        var model = Model.Fit(Spikes(1_000_000), new ModelOptions { Depth = 16 });
        var plan = new RatePlan(EntropyApproximation.Pruned, Effort: 1);

        AssertAgree(Posterior(model, Exact, 20_000), Posterior(model, plan, 20_000));
    }

    [Fact]
    public void A_deep_spike_train_is_pruned_and_says_so()
    {
        var model = Model.Fit(Spikes(1_000_000), new ModelOptions { Depth = 100 });

        EntropyEstimate rate = EntropyPosterior.Of(model, new EntropyOptions { Seed = 1 });

        Assert.Equal(EntropyApproximation.Pruned, rate.Approximation);
        Assert.Equal(rate.GetSamples().Length, rate.DrawCount);
        Assert.Equal(rate.StandardDeviation.Value / Math.Sqrt(rate.DrawCount.Value), rate.MonteCarloError.Value, 1e-15);
    }

    [Fact]
    public void The_tuned_interval_of_a_sparse_log_covers_the_true_rate_and_the_default_one_does_not()
    {
        double truth = EntropyPosterior.Of(ExampleChains.Service()).Estimate;
        int Covering(ModelOptions options) =>
            Enumerable
                .Range(1, 10)
                .Count(seed =>
                {
                    var model = Model.Fit(TuningTests.Service(30_000, seed), options);
                    EntropyEstimate rate = EntropyPosterior.Of(model, new EntropyOptions { Count = 60, Seed = seed });
                    return rate.Lower <= truth && truth <= rate.Upper;
                });

        Assert.InRange(Covering(new ModelOptions { Tune = true }), 6, 10);
        Assert.Equal(0, Covering(new ModelOptions()));
    }

    [Theory]
    [InlineData(1e-9, 1e-100, 10)]
    [InlineData(0.01, 1e-6, 60)]
    [InlineData(0.7, 1e-4, 10)]
    [InlineData(0.999, 1e-100, 10)]
    [InlineData(0.999, 1e-4, 1)]
    public void A_cycle_has_no_entropy_at_any_beta_and_a_tiny_concentration(
        double beta,
        double concentration,
        int depth
    )
    {
        Sequence cycle = DataValues.ToSequence(Enumerable.Range(0, 2000).Select(i => i % 30).ToArray(), "cycle");
        var model = Model.Fit(
            cycle,
            new ModelOptions
            {
                Depth = depth,
                Beta = beta,
                Concentration = concentration,
            }
        );

        EntropyEstimate rate = EntropyPosterior.Of(model, new EntropyOptions { Count = 40, Seed = 1 });

        Assert.InRange(rate.Estimate, 0, 0.01);
    }

    [Fact]
    public void A_loop_of_contexts_that_never_occur_is_counted_and_warned_of()
    {
        var model = Model.Fit(
            Spikes(50_000),
            new ModelOptions
            {
                Depth = 3,
                Beta = 0.05,
                Concentration = 0.001,
            }
        );
        List<string> warnings = [];

        EntropyEstimate rate = EntropyPosterior.Of(
            model,
            Exact,
            new EntropyOptions { Count = 2000, Seed = 1 },
            new Work { Warning = warnings.Add }
        );

        Assert.InRange(rate.TrappedCount, 100, 2000);
        Assert.Contains("-Tune", Assert.Single(warnings));
    }

    [Fact]
    public void A_large_model_takes_fewer_draws_whatever_the_seed()
    {
        var model = Model.Fit(TuningTests.Service(10_000), new ModelOptions { Beta = 0.5, Concentration = 0.01 });

        var plan = RatePlan.For(model, fromPrior: false, count: null, Work.None);

        Assert.Equal(EntropyApproximation.Paths, plan.Approximation);
        Assert.InRange(plan.Count, 1000, 9900);
        Assert.Equal(plan, RatePlan.For(model, fromPrior: false, count: null, Work.None));
        Assert.Equal(Posterior(model, plan, 40).GetSamples(), Posterior(model, plan, 40).GetSamples());
    }

    private static EntropyEstimate Posterior(Model model, RatePlan plan, int count) =>
        EntropyPosterior.Of(model, plan, new EntropyOptions { Count = count, Seed = 1 }, Work.None);

    private static void AssertAgree(EntropyEstimate exact, EntropyEstimate approximate)
    {
        double tenth = exact.StandardDeviation.Value / 10;
        Assert.Equal(exact.Estimate, approximate.Estimate, tenth);
        Assert.Equal(exact.Lower.Value, approximate.Lower.Value, tenth);
        Assert.Equal(exact.Upper.Value, approximate.Upper.Value, tenth);
    }

    /// <summary>Silent for two bins after a spike, then a burst that fades.</summary>
    private static Sequence Spikes(int length)
    {
        var random = new Random(1);
        int[] bins = new int[length];
        for (int i = 0, gap = 0; i < length; i++)
        {
            bins[i] = gap >= 2 && random.NextDouble() < 0.005 + (0.03 * Math.Pow(0.95, gap)) ? 1 : 0;
            gap = bins[i] == 1 ? 0 : gap + 1;
        }

        return DataValues.ToSequence(bins, "spikes");
    }
}
