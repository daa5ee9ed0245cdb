using Bct.Inference;
using Bct.Prediction;
using CsCheck;

namespace Bct.Tests;

public class PredictionTests
{
    [Fact]
    public void The_next_symbol_has_the_ratio_of_evidences() => Case.Any.ForAll(100, data =>
        {
            double evidence = new PlainModel(data).LogEvidence;
            IReadOnlyList<SymbolPrediction> rows = Lookahead.Predict(data.Fit());
            Assert.Equal(1, rows.Sum(row => row.Probability), 1e-12);
            Assert.All((int[])[0, data.Symbols - 1], symbol =>
                Assert.Equal(
                    Math.Exp(new PlainModel(data.Then(symbol)).LogEvidence - evidence),
                    rows[symbol].Probability,
                    1e-9
                )
            );
        });

    [Fact]
    public void Any_history_has_the_ratio_of_evidences() =>
        Case
            .Any.Where(data => !data.Padded)
            .SelectMany(data => Case.Run(data.Symbols, data.Depth, data.Depth).Select(past => (data, past)))
            .ForAll(80, input =>
            {
                (Case data, int[] past) = input;
                double ratio =
                    new PlainModel(data with { Runs = [.. data.Runs, [.. past, 1]] }).LogEvidence
                    - new PlainModel(data).LogEvidence;
                Assert.Equal(Math.Exp(ratio), Lookahead.Predict(data.Fit(), past.Cast<object>())[1].Probability, 1e-9);
            });

    [Fact]
    public void Three_steps_ahead_sum_over_the_paths_between() =>
        Case
            .Small.Where(data => data.Symbols < 5)
            .ForAll(40, data =>
            {
                double evidence = new PlainModel(data).LogEvidence;
                double expected = Enumerable
                    .Range(0, data.Symbols * data.Symbols)
                    .Sum(path =>
                        Math.Exp(
                            new PlainModel(data.Then(path / data.Symbols, path % data.Symbols, 1)).LogEvidence
                                - evidence
                        )
                    );
                SymbolPrediction row = Lookahead
                    .Predict(data.Fit(), steps: 3)
                    .Single(row => row.Step == 3 && row.Symbol is 1);
                Assert.True(row.IsExact);
                Assert.Equal(expected, row.Probability, 1e-9);
            });

    [Fact]
    public void Far_steps_are_simulated_and_say_so()
    {
        Model model = new Case(
            3,
            2,
            [
                [.. Enumerable.Range(0, 30_000).Select(i => i % 3)],
            ]
        ).Fit();
        SymbolPrediction row = Lookahead
            .Predict(model, steps: 32, count: 300, seed: 1)
            .Where(row => row.Step == 32)
            .MaxBy(row => row.Probability);
        Assert.Equal((1, false), (row.Symbol, row.IsExact));
        Assert.InRange(row.Probability, 0.97, 1);
    }

    [Fact]
    public void New_data_loses_what_it_adds_to_the_evidence_and_leaves_the_model_alone() =>
        Case
            .Any.SelectMany(data => Case.Run(data.Symbols, data.Depth + 1, data.Depth + 100).Select(run => (data, run)))
            .ForAll(150, input =>
            {
                (Case data, int[] run) = input;
                Model model = data.Fit();
                double evidence = model.LogEvidence;
                PredictionScore score = PredictionTest.Against(model, data.SequenceOf(run)).Score();
                Assert.Equal(
                    evidence - new PlainModel(data with { Runs = [.. data.Runs, run] }).LogEvidence,
                    score.LogLoss * score.TestSize,
                    1e-8
                );
                TrieBuilderTests.AssertCounts(new PlainModel(data), model);
            });

    [Fact]
    public void Each_row_is_the_prediction_of_a_refit() =>
        Case
            .Small.Where(data => data.Runs[^1].Length > data.Depth + 5)
            .ForAll(40, data =>
            {
                PredictionTest test = PredictionTest.Split(data.Sequence, data.Sequence.SymbolCount - 4, data.Options);
                PredictedSymbol[] rows = [.. test.Details()];
                Assert.Equal(4, rows.Length);
                for (int i = 0; i < 4; i++)
                {
                    IReadOnlyList<SymbolPrediction> law = Lookahead.Predict(
                        (data with { Runs = [.. data.Runs[..^1], data.Runs[^1][..^(4 - i)]] }).Fit()
                    );
                    Assert.Equal(data.Sequence.SymbolCount - 4 + i, rows[i].Index);
                    Assert.Equal(law[(int)rows[i].Symbol].Probability, rows[i].Probability, 1e-10);
                    Assert.Equal(law.Max(row => row.Probability), law[(int)rows[i].Predicted].Probability, 1e-10);
                }

                Assert.Equal(rows.Average(row => row.Symbol.Equals(row.Predicted) ? 0 : 1.0), test.Score().ErrorRate);
            });

    [Fact]
    public void A_long_test_scored_in_halves_agrees_with_its_rows()
    {
        PredictionTest test = PredictionTest.Split(
            Simulation.Simulator.Sequence(Samples.ExampleChains.Ternary(), 150_000, seed: 1),
            20_000,
            new ModelOptions { Depth = 9 }
        );
        PredictedSymbol[] rows = [.. test.Details()];
        Assert.Equal(rows.Average(row => row.Surprise), test.Score().LogLoss, 1e-11);
        Assert.Equal(rows.Average(row => row.Symbol.Equals(row.Predicted) ? 0 : 1.0), test.Score().ErrorRate);
    }

    [Fact]
    public void Odds_far_beyond_a_double_come_back()
    {
        // Alternation first favours splitting by a factor of e^2000; repeats then make the symbols independent again.
        var data = new Case(
            2,
            1,
            [
                [
                    .. Enumerable.Range(0, 3000).Select(i => i % 2),
                    .. new int[1500],
                    .. Enumerable.Repeat(1, 1500),
                    0,
                    1,
                    1,
                    0,
                    0,
                ],
            ]
        );
        PredictionScore score = PredictionTest.Split(data.Sequence, 0, data.Options).Score();
        Assert.Equal(-data.Fit().LogEvidence, score.LogLoss * score.TestSize, 1e-8);
    }
}
