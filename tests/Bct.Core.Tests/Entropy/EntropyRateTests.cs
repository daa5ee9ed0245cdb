using Bct.Data;
using Bct.Entropy;
using Bct.Inference;
using Bct.Samples;
using Bct.Simulation;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace Bct.Tests;

public class EntropyRateTests
{
    [Fact]
    public void The_closed_tree_gives_the_rate_of_the_full_chain() =>
        Gen.Select(Gen.OneOfConst((2, 7), (3, 4)), Gen.Int[0, 100_000])
            .ForAll(80, input =>
            {
                ((int symbols, int depth), int seed) = input;
                Chain chain = PriorDraw(symbols, depth, 0.35, seed);
                Assert.Equal(FullChainRate(chain, symbols), EntropyPosterior.Of(chain).Estimate, 1e-9);
            });

    [Fact]
    public void Iteration_agrees_with_the_full_chain()
    {
        Chain chain = PriorDraw(5, 4, 1e-9, 1);
        ClosedTree closed = ClosedTree.Of(chain.Shape, 5);
        double effort = 0;
        double[] law = StationaryLaw.Iterate(
            new StateGraph(5, closed.Next, closed.LeafOf, chain.Parameters()),
            1000,
            Work.None,
            ref effort
        );
        Assert.Equal(
            FullChainRate(chain, 5),
            law.Select(
                    (mass, state) => mass * Entropy(chain.Parameters().AsSpan(closed.LeafOf[state] * 5, 5).ToArray())
                )
                .Sum(),
            1e-10
        );
    }

    [Fact]
    public void The_example_chains_have_their_published_rates()
    {
        Assert.Equal(1.0213, EntropyPosterior.Of(ExampleChains.Ternary()).Estimate, 5e-5);
        Assert.Equal(1.3552, EntropyPosterior.Of(ExampleChains.Bimodal()).Estimate, 5e-5);
    }

    [Fact]
    public void A_periodic_chain_and_one_with_a_transient_state_get_their_rates()
    {
        Chain periodic = StatedChain.Of([("0", [0, 0.5, 0.5]), ("1", [1, 0, 0]), ("2", [1, 0, 0])]);
        Chain transient = StatedChain.Of([("0", [0.9, 0.05, 0.05]), ("1", [0, 0.2, 0.8]), ("2", [0, 0.2, 0.8])]);
        Assert.Equal(Math.Log(2) / 2, EntropyPosterior.Of(periodic).Estimate, 1e-14);
        Assert.Equal(Entropy([0.2, 0.8]), EntropyPosterior.Of(transient).Estimate, 1e-14);
        Assert.DoesNotContain(0, Simulator.Sequence(transient, 200, seed: 1).GetSymbols());
    }

    [Fact]
    public void Several_closed_classes_are_an_error() =>
        Assert.Equal(
            "SeveralClosedClasses",
            Assert
                .Throws<BctException>(() =>
                    EntropyPosterior.Of(StatedChain.Of([("0", [1, 0, 0]), ("1", [0.3, 0.3, 0.4]), ("2", [0, 0, 1])]))
                )
                .Id
        );

    [Fact]
    public void A_chain_too_large_to_close_is_simulated()
    {
        DrawnRate rate = new EntropyRate(Work.None, mostTransitions: 10).Of(
            ExampleChains.Ternary(),
            new RandomSource(1)
        );
        Assert.True(rate.IsSimulated);
        Assert.Equal(1.0213, rate.Rate, 0.002);
    }

    [Fact]
    public void Draws_on_every_core_are_the_rates_of_the_serial_draws()
    {
        var model = Model.Fit(Simulator.Sequence(ExampleChains.Ternary(), 500, seed: 1));
        Assert.Equal(
            model
                .Sample(new SamplerOptions { Count = 300, Seed = 5 })
                .Select(chain => EntropyPosterior.Of(chain).Estimate),
            EntropyPosterior.Of(model, new EntropyOptions { Count = 300, Seed = 5 }).GetSamples()
        );
    }

    [Theory]
    [InlineData(0.7, 1.0)]
    [InlineData(0.9, 0.0)]
    public void The_mode_is_the_higher_peak_not_the_heavier(double wideShare, double expected)
    {
        var random = new RandomSource(1);
        double[] sorted =
        [
            .. Enumerable
                .Range(0, 20_000)
                .Select(_ => random.Uniform() < wideShare ? 0.1 * random.Normal() : 1 + (0.02 * random.Normal()))
                .Order(),
        ];
        Assert.Equal(expected, SampleMode.Of(sorted), 0.025);
    }

    private static double Entropy(double[] law) =>
        -law.Sum(probability => probability > 0 ? probability * Math.Log(probability) : 0);

    private static Chain PriorDraw(int symbols, int depth, double beta, int seed) =>
        Model
            .Empty(
                "prior",
                new ModelOptions
                {
                    Alphabet = Alphabet.Numbered(symbols),
                    Depth = depth,
                    Beta = beta,
                }
            )
            .Sample(new SamplerOptions { Count = 1, Seed = seed })
            .Single();

    private static double FullChainRate(Chain chain, int symbols)
    {
        int depth = Math.Max(chain.Depth, 1),
            states = (int)Math.Pow(symbols, depth);
        Matrix<double> balance = -Matrix<double>.Build.DenseIdentity(states);
        double[] entropies = new double[states];
        for (int state = 0; state < states; state++)
        {
            int node = 0;
            for (int rest = state; !chain.Shape.IsLeaf(node); rest /= symbols)
            {
                node = chain.Shape.Child(node, rest % symbols);
            }

            double[] law = chain.Parameters().AsSpan(chain.Shape.LeafNumber(node) * symbols, symbols).ToArray();
            entropies[state] = Entropy(law);
            for (int symbol = 0; symbol < symbols; symbol++)
            {
                balance[((state * symbols) + symbol) % states, state] += law[symbol];
            }
        }

        balance.SetRow(0, Vector<double>.Build.Dense(states, 1));
        return balance.Solve(Vector<double>.Build.Dense(states, state => state == 0 ? 1 : 0))
            * Vector<double>.Build.Dense(entropies);
    }
}
