using Bct.Data;
using Bct.Inference;
using Bct.Samples;

namespace Bct.Tests;

public class SamplerTests
{
    // So little data that the root-only and the full tree both carry weight.
    private static readonly Case[] Diffuse =
    [
        new(
            2,
            1,
            [
                [0, 1, 1, 0, 1],
            ]
        ),
        new(
            2,
            3,
            [
                [0, 1, 1, 0, 1, 0, 0, 1, 1, 1, 0],
            ],
            Beta: 0.4
        ),
        new(
            3,
            2,
            [
                [0, 1, 2, 0, 1, 1, 2, 0],
            ],
            Beta: 0.35
        ),
        new(
            2,
            2,
            [
                [0, 1],
                [1, 1, 0],
                [0],
            ],
            Padded: true
        ),
    ];

    [Theory]
    [InlineData(SamplerMethod.Exact, 1)]
    [InlineData(SamplerMethod.RandomWalk, 25)]
    [InlineData(SamplerMethod.Jump, 25)]
    public void Each_tree_is_drawn_at_its_enumerated_posterior(SamplerMethod method, int correlation)
    {
        const int Draws = 150_000;
        foreach (Case data in Diffuse)
        {
            var trees = new PlainModel(data)
                .Enumerate()
                .Trees.ToDictionary(tree => Case.Key(tree.Leaves), tree => tree.LogPosterior);
            var drawn = data.Fit()
                .Sample(
                    new SamplerOptions
                    {
                        Count = Draws,
                        Method = method,
                        Top = 3,
                        Seed = 1,
                    }
                )
                .GroupBy(chain => chain.Shape)
                .ToList();
            Assert.Equal(trees.Count, drawn.Count);
            foreach (var draws in drawn)
            {
                Assert.Equal(trees[Case.Key(draws.First())], draws.First().LogPosterior.Value, 1e-9);
                Seeded.AssertFrequency(
                    Math.Exp(trees[Case.Key(draws.First())]),
                    (double)draws.Count() / Draws,
                    Draws / correlation
                );
            }
        }
    }

    [Fact]
    public void Prior_draws_follow_the_prior()
    {
        var drawn = Diffuse[1]
            .Fit()
            .Sample(
                new SamplerOptions
                {
                    Count = 40_000,
                    Prior = true,
                    Seed = 1,
                }
            )
            .GroupBy(chain => chain.Shape)
            .ToList();
        Assert.Equal(26, drawn.Count);
        Assert.All(drawn, draws =>
            Seeded.AssertFrequency(Math.Exp(draws.First().LogPrior.Value), draws.Count() / 40_000.0, 40_000)
        );
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.01)]
    [InlineData(0.3)]
    public void Parameters_have_the_dirichlet_mean_and_variance(double concentration)
    {
        double[] drawn = [.. new Case(
                3,
                0,
                [
                    [0, 0, 0, 1],
                ],
                Concentration: concentration
            ).Fit().Sample(new SamplerOptions { Count = 40_000, Seed = 1 }).Select(chain => chain.Parameters()[1])];
        double total = 4 + (3 * concentration),
            mean = (1 + concentration) / total;
        Assert.Equal(mean, drawn.Average(), 0.005);
        Assert.Equal(mean * (1 - mean) / (total + 1), drawn.Average(value => (value - mean) * (value - mean)), 0.002);
    }

    [Fact]
    public void Jump_crosses_between_the_modes_of_the_bimodal_chain_and_the_random_walk_does_not()
    {
        var model = Model.Fit((Sequence)Dataset.Named("Bimodal").Load());
        double empty = model.GetOrder()[0].Probability;
        double ShareEmpty(SamplerMethod method) =>
            model
                .Sample(
                    new SamplerOptions
                    {
                        Count = 6000,
                        Method = method,
                        Seed = 1,
                    }
                )
                .Average(chain => chain.Depth == 0 ? 1.0 : 0);
        Assert.InRange(empty, 0.1, 0.9);
        Assert.Contains(ShareEmpty(SamplerMethod.RandomWalk), (double[])[0, 1]);
        Assert.Equal(empty, ShareEmpty(SamplerMethod.Jump), 0.12);
    }

    [Fact]
    public void An_exploding_draw_is_refused()
    {
        Model model = Model.Empty(
            "prior",
            new ModelOptions
            {
                Alphabet = Alphabet.Numbered(4),
                Depth = 40,
                Beta = 0.01,
            }
        );
        Assert.Equal(
            "TreeTooLarge",
            Assert.Throws<BctException>(() => model.Sample(new SamplerOptions { Count = 3, Seed = 1 }).ToList()).Id
        );
    }
}
