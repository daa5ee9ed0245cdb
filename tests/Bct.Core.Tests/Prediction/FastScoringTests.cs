using Bct.Checks;
using Bct.Inference;
using Bct.Leaves;
using Bct.Prediction;
using Bct.Tries;

namespace Bct.Tests;

public class FastScoringTests
{
    [Theory]
    [InlineData(2, 15, 0.5)]
    [InlineData(3, 5, 0.01)]
    [InlineData(4, 1, 3)]
    public void The_scorer_of_complete_tries_is_the_general_one(int symbols, int depth, double concentration)
    {
        var data = new Case(symbols, depth, [Patterned(symbols, 20_000, 1)], Concentration: concentration);
        Model model = data.Fit();
        var test = TrieInput.Of(
            data.SequenceOf(Patterned(symbols, 20_000, 2), Patterned(symbols, 900, 3)),
            depth,
            false
        );
        var general = new CountPredictor(model, test, Work.None) { CountsMisses = true };
        double expected = -general.Learn(0, test.Points);
        Assert.True(CompletePredictor.Suits(model, test));
        var complete = new CompletePredictor(model, test, Work.None);
        Assert.Equal(expected, complete.Loss(0, test.Points, "", Work.None), 1e-7);
        Assert.Equal(general.Misses, complete.Misses);

        general = new CountPredictor(model, test, Work.None);
        complete = new CompletePredictor(model, test, Work.None);
        for (int point = 0; point < test.Points; point++)
        {
            Assert.Equal(general.Step(point, out int likeliest), complete.Step(point, out int same), 1e-10);
            Assert.Equal(likeliest, same);
        }
    }

    [Theory]
    [InlineData(null, 0.5, 1)]
    [InlineData(0.5, 0.001, 3000)]
    [InlineData(0.9, 0.02, 3000)]
    public void The_likeliest_of_many_symbols_is_that_of_the_whole_law(double? beta, double concentration, int trained)
    {
        var data = new Case(400, 3, [Patterned(400, trained + 3, 1)], false, beta, concentration);
        var test = TrieInput.Of(data.SequenceOf(Patterned(400, 4000, 2)), 3, false);
        var whole = new SequentialScorer(data.Fit(), test, Work.None);
        var quick = new CountPredictor(data.Fit(), test, Work.None);
        double[] law = new double[400];
        Assert.All(test.Positions(), (position, point) =>
        {
            Assert.Equal(whole.Learn(position, law), quick.Step(point, out int likeliest));
            Assert.Equal(Predictors.Likeliest(law), likeliest);
        });
    }

    [Theory]
    [InlineData(400, false)]
    [InlineData(400, true)]
    [InlineData(20, false)]
    public void A_mixture_of_counts_gives_the_probability_of_the_whole_law(int symbols, bool padded)
    {
        var data = new Case(symbols, 3, [Patterned(symbols, 5000, 1)], padded, 0.5, 0.001);
        Model model = data.Fit();
        var test = TrieInput.Of(data.SequenceOf(Patterned(symbols, 300, 2)), 3, padded);
        var mixture = new CountMixture(model.Leaves.Counts);
        double[] law = new double[symbols];
        Assert.All(test.Positions(), position =>
        {
            model.Predict(test.Text, position, Math.Min(position, 3), mixture);
            model.Predict(test.Text, position, Math.Min(position, 3), law);
            Assert.Equal(law[test.Text[position]], mixture.Probability(test.Text[position]), 1e-15);
        });
    }

    /// <summary>Common and rare symbols, half of them fixed by the two before.</summary>
    private static int[] Patterned(int symbols, int length, int seed)
    {
        var random = new Random(seed);
        int[] run = new int[length];
        for (int i = 2; i < length; i++)
        {
            run[i] =
                random.Next(2) == 0
                    ? (run[i - 1] + run[i - 2] + 1) % Math.Min(symbols, 7)
                    : (int)Math.Pow(symbols + 1, random.NextDouble()) - 1;
        }

        return run;
    }
}
