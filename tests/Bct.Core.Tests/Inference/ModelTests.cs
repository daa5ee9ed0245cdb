using Bct.Inference;
using Bct.Leaves;
using Bct.Samples;
using Bct.Simulation;
using MathNet.Numerics;

namespace Bct.Tests;

public class ModelTests
{
    [Fact]
    public void With_300_symbols_beta_rounds_to_1_and_the_tree_still_splits()
    {
        var data = new Case(
            300,
            2,
            [
                [.. Enumerable.Range(0, 6000).Select(i => i % 300)],
            ]
        );
        Model model = data.Fit();
        Tree best = model.GetMapTrees().Single();
        Assert.Equal(1, model.Beta);
        Assert.Equal(new PlainModel(data).LogEvidence, model.LogEvidence, 1e-7);
        Assert.Equal(300, best.LeafCount);
        Assert.Equal(-299 * Math.Log(2), best.LogPrior, 1e-9);
    }

    [Fact]
    public void The_posterior_of_the_true_tree_goes_to_1()
    {
        Chain chain = ExampleChains.Ternary();
        double[] posteriors =
        [
            .. ((int[])[300, 10_000, 500_000]).Select(n =>
                Model.Fit(Simulator.Sequence(chain, n, seed: 1)).MeasureTree(chain.Contexts).Posterior
            ),
        ];
        Assert.Equal(posteriors.Order(), posteriors);
        Assert.InRange(posteriors[0], 0, 0.1);
        Assert.InRange(posteriors[^1], 0.97, 1);
    }

    [Fact]
    public void With_too_small_a_depth_it_goes_to_the_true_tree_cut_there()
    {
        Tree best = Model
            .Fit(Simulator.Sequence(ExampleChains.Ternary(), 500_000, seed: 1), new ModelOptions { Depth = 3 })
            .GetMapTrees()
            .Single();
        Assert.Equal(["00", "01", "020", "021", "022", "1", "2"], best.Contexts);
        Assert.InRange(best.Posterior, 0.97, 1);
    }

    [Fact]
    public void Depth_100000_overflows_no_stack()
    {
        var data = new Case(
            2,
            100_000,
            [
                [.. Enumerable.Range(0, 300_002).Select(i => i % 100_001 == 100_000 ? 1 : 0)],
            ]
        );
        Model model = data.Fit();
        Assert.Equal(200_002, model.Observations);
        Assert.Equal(2, model.GetMapTrees(2).Count());
        string[] comb =
        [
            .. Enumerable.Range(0, 3000).Select(zeros => new string('0', zeros) + "1"),
            new string('0', 3000),
        ];
        Assert.Equal(3000, model.MeasureTree(comb).Depth);
    }

    [Theory]
    [InlineData(0.5, 10_000_000)]
    [InlineData(150, 70)]
    [InlineData(1e-3, 9000)]
    public void Log_rising_factorials_match_log_gamma(double a, long n) =>
        Assert.Equal(
            1,
            CountFunction.LogRising(a).Of(n) / (SpecialFunctions.GammaLn(a + n) - SpecialFunctions.GammaLn(a)),
            1e-13
        );

    [Fact]
    public void Intervals_hold_the_stated_probability_also_for_rare_symbols()
    {
        var row = (SymbolContext)
            new Case(2, 0, [new int[2_000_000]]).Fit().GetMapTrees().Single().GetContexts(0.9).Single();
        Assert.Equal(0.05, SpecialFunctions.BetaRegularized(0.5, 2_000_000.5, row.Lower[1]), 1e-7);
        Assert.Equal(0.95, SpecialFunctions.BetaRegularized(0.5, 2_000_000.5, row.Upper[1]), 1e-7);
        Assert.Equal(1, row.Lower[0] + row.Upper[1], 1e-9);
    }

    [Theory]
    [InlineData("1 00", "MissingContext", "'01'")]
    [InlineData("1 0 01", "OverlappingContext", "'01'")]
    [InlineData("1 1 0", "OverlappingContext", "twice")]
    [InlineData("1 0 2", "UnknownSymbol", "'2'")]
    [InlineData("1 01 000 001", "TreeTooDeep", "-Depth 3")]
    public void A_set_that_is_no_tree_of_the_model_is_refused(string contexts, string id, string named)
    {
        BctException error = Assert.Throws<BctException>(() => new Case(
                2,
                2,
                [
                    [0, 1, 1, 0, 1],
                ]
            ).Fit().MeasureTree(contexts.Split(' ')));
        Assert.Equal(id, error.Id);
        Assert.Contains(named, error.Message);
    }
}
