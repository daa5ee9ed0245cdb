using Bct.Data;
using Bct.Inference;
using Bct.Prediction;
using Bct.Simulation;
using CsCheck;

namespace Bct.Tests;

public class PosteriorPathTests
{
    [Fact]
    public void Paths_have_the_posterior_predictive_law() => Case.Small.ForAll(30, data =>
        {
            const int Draws = 4000;
            Model model = data.Fit();
            var path = new PosteriorPath(model, fromPrior: false);
            var drawn = new List<int[]>();

            for (int draw = 0; draw < Draws; draw++)
            {
                path.Start(model.OpenPast(int.MaxValue), new RandomSource(1, draw));
                drawn.Add([.. Enumerable.Range(0, 3).Select(_ => Next(path))]);
            }

            foreach (var same in drawn.GroupBy(Case.Key).OrderByDescending(group => group.Count()).Take(4))
            {
                double probability = Math.Exp(new PlainModel(data.Then(same.First())).LogEvidence - model.LogEvidence);
                Seeded.AssertFrequency(Math.Min(probability, 1), (double)same.Count() / Draws, Draws);
            }
        });

    [Fact]
    public void The_expected_size_is_that_of_the_draws()
    {
        var model = Model.Fit(
            TuningTests.Service(500),
            new ModelOptions
            {
                Depth = 3,
                Beta = 0.93,
                Concentration = 0.01,
            }
        );
        double drawn = model
            .Sample(new SamplerOptions { Count = 150, Seed = 1 })
            .Average(chain => 40.0 * chain.LeafCount);
        Assert.Equal(drawn, DrawSize.Of(model, fromPrior: false, Work.None).Whole, 0.1 * drawn);
    }

    [Fact]
    public void A_model_whose_trees_cannot_be_listed_is_simulated_and_predicts_far_ahead()
    {
        var model = Model.Fit(TuningTests.Service(5000), new ModelOptions { Beta = 0.6, Concentration = 0.005 });

        Sequence simulated = Simulator.Sequence(model, 3000, seed: 1);
        SymbolPrediction[] ahead =
        [
            .. Lookahead.Predict(model, steps: 6, count: 500, seed: 1).Where(row => row.Step == 6),
        ];

        Assert.Equal(
            "TreeTooLarge",
            Assert.Throws<BctException>(() => model.Sample(new SamplerOptions { Seed = 1 }).First()).Id
        );
        Assert.InRange(PredictionTest.Against(model, simulated).Score().LogLoss, 0.4, 1);
        Assert.Equal(1, ahead.Sum(row => row.Probability), 1e-9);
        Assert.DoesNotContain(ahead, row => row.IsExact);
    }

    private static int Next(PosteriorPath path)
    {
        path.Step();
        return path.Last;
    }
}
