using Bct.Data;
using Bct.Entropy;
using Bct.Inference;
using Bct.Leaves;
using Bct.Prediction;
using Bct.Reading;
using Bct.Shards;
using Bct.Storage;

namespace Bct.Tests;

public class GivenTests
{
    /// <summary>A switch that obeys its mode but for some slips, beside a colour that means nothing.</summary>
    /// <param name="slip">The chance of a slip at a step, in a mode.</param>
    internal static Sequence Switch(int seed, int length, double flips = 0.5, Func<int, bool, double> slip = null)
    {
        var random = new Random(seed);
        bool[] modes = [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() < flips)];
        int state = 0;
        var codes = Codes.Of(
            modes.Select((flip, at) => state ^= flip ^ (random.NextDouble() < (slip?.Invoke(at, flip) ?? 0.1)) ? 1 : 0)
        );
        return new Sequence("switch", Alphabet.Of(["a", "b"]), codes).Beside(
            GivenValues.Of("colour", modes.Select(_ => $"c{random.Next(3)}")),
            GivenValues.Of("mode", modes.Select(flip => flip ? "flip" : "hold"))
        );
    }

    [Fact]
    public void The_evidence_and_the_best_trees_are_those_of_all_trees() => PlainGiven.Small.ForAll(120, data =>
        {
            double[] all = [.. data.Trees().OrderDescending()];
            ConditionalModel model = data.Fit();
            Tree[] best = [.. model.GetMapTrees(40)];

            Assert.Equal(Math.Log(all.Sum()), model.LogEvidence, 1e-9);
            Assert.Equal(Math.Min(all.Length, 40), best.Length);
            Assert.All(best, tree =>
                Assert.Equal(Math.Log(all[tree.Rank.Value - 1] / all.Sum()), tree.LogPosterior, 1e-8)
            );
            Assert.All(best, tree => Assert.Equal(model.Observations, tree.Observations));
            Assert.Equal(best.Length, best.DistinctBy(tree => tree.Shape).Count());
        });

    [Fact]
    public void Each_prediction_is_a_ratio_of_evidences() => PlainGiven.Larger.ForAll(40, data =>
        {
            int points = (int)data.Fit().Observations;
            PredictedSymbol[] rows =
            [
                .. PredictionTest.Split(data.Sequence, data.Sequence.SymbolCount / 2, data.Data.Options).Details(),
            ];

            Assert.Equal(data.LogEvidence(), data.Fit().LogEvidence, 1e-9);
            foreach (int i in (int[])[0, rows.Length / 2, rows.Length - 1])
            {
                int before = points - rows.Length + i;
                Assert.Equal(data.LogEvidence(before) - data.LogEvidence(before + 1), rows[i].Surprise, 1e-9);
            }
        });

    [Fact]
    public void The_next_law_is_a_ratio_of_evidences() => PlainGiven.Larger.ForAll(40, data =>
        {
            Dictionary<string, object> given = data
                .Columns.Select((column, i) => ($"c{i}", (object)column[0]))
                .ToDictionary();
            var longer = new PlainGiven(
                data.Data.Then(1),
                [.. data.Columns.Select(column => (int[])[.. column, column[0]])]
            );

            IReadOnlyList<SymbolPrediction> law = Lookahead.PredictGiven(data.Fit(), given);

            Assert.Equal(Math.Exp(longer.LogEvidence() - data.LogEvidence()), law[1].Probability, 1e-9);
            Assert.Equal(1, law.Sum(row => row.Probability), 1e-9);
        });

    [Fact]
    public void Each_context_is_listed_once_and_every_point_has_one_leaf() => PlainGiven.Larger.ForAll(30, data =>
        {
            ConditionalModel model = data.Fit();
            SymbolContext[] rows = [.. model.GetContexts().Cast<SymbolContext>()];

            Assert.Distinct(rows.Select(row => row.Context));
            Assert.Equal(model.Observations, rows.Sum(row => row.Observations * row.LeafProbability.Value), 1e-8);
            Assert.All(rows, row => Assert.Equal(1, row.Probabilities.Sum(), 1e-9));
        });

    [Fact]
    public void A_saved_model_and_a_sent_tree_are_the_same() => PlainGiven.Larger.ForAll(30, data =>
        {
            ConditionalModel model = data.Fit();
            Tree tree = model.GetMapTrees(5).Last();

            Assert.Equal(
                model.LogEvidence,
                ((ConditionalModel)ObjectCodec.Unpack(ObjectCodec.Pack(model))).LogEvidence
            );
            Assert.Equal(tree.Contexts, ((Tree)ObjectCodec.Unpack(ObjectCodec.Pack(tree))).Contexts);
        });

    [Fact]
    public void A_column_that_tells_only_with_the_past_is_found_and_an_idle_one_is_not()
    {
        var model = (ConditionalModel)Model.Fit(Switch(1, 8000));
        EntropyEstimate rate = EntropyPosterior.Of(model, new() { Unit = InformationUnit.Bits, Level = 0.999 });

        Assert.Equal(
            ["mode=flip a", "mode=flip b", "mode=hold a", "mode=hold b"],
            model.GetMapTrees().First().Contexts.Order()
        );
        Assert.InRange(model.Given[0].LogBayesFactor, -1, 1);
        Assert.Equal(1 - 0.469, model.Given[1].Bits, 0.03);
        Assert.InRange(0.469, rate.Lower.Value, rate.Upper.Value);
    }

    [Fact]
    public void Copied_records_do_not_choose_the_prior()
    {
        var random = new Random(2);
        int[][] records =
        [
            .. Enumerable.Range(0, 150).Select(_ => Enumerable.Range(0, 40).Select(_ => random.Next(4)).ToArray()),
        ];
        var data = new Case(4, 10, [.. records, .. records[..75]]);

        var model = Model.Fit(
            data.Sequence,
            new()
            {
                Period = 40,
                PadStart = true,
                Tune = true,
            }
        );

        Assert.InRange(model.GetMapTrees().First().Depth, 0, 6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    [InlineData(11)]
    [InlineData(12)]
    public void A_period_counts_on_across_gaps_and_updates(int cut)
    {
        string[] values = [.. Enumerable.Range(0, 90).Select(i => i is 10 or 11 or 40 ? null : $"{"xyz"[i % 3]}")];
        var options = new ModelOptions { Period = 3, Depth = 0 };
        var model = Model.Fit(DataValues.ToSequence(cut == 0 ? values : values[..cut], "cycle"), options);
        if (cut > 0)
        {
            model.Update(DataValues.ToSequence(values[cut..], "rest"));
        }

        Assert.All(model.GetMapTrees().First().GetContexts().Cast<SymbolContext>(), row =>
            Assert.Single(row.Counts, count => count > 0)
        );
        Assert.Equal("x", Lookahead.Predict(model).MaxBy(row => row.Probability).Symbol);
        Assert.Equal(87, model.Observations);
    }

    [Fact]
    public void An_update_as_a_new_run_and_a_merge_are_the_fit_of_both()
    {
        (Sequence one, Sequence other) = (Switch(1, 300), Switch(2, 200));
        var updated = Model.Fit(one);
        updated.Update(other, newRun: true);

        double both = Model.Fit(Pooling.Of("both", [one, other])).LogEvidence;
        Assert.Equal(both, updated.LogEvidence, 1e-9);
        Assert.Equal(both, ((Model)ModelMerger.Merge([Model.Fit(one), Model.Fit(other)])).LogEvidence, 1e-9);
    }

    [Fact]
    public void What_needs_trees_of_the_past_alone_is_refused()
    {
        var model = Model.Fit(Switch(1, 300));
        Action[] calls =
        [
            () => model.GetOrder(),
            () => model.MeasureTree(1),
            () => model.GetMapTrees().First().ToChain(),
        ];

        Assert.All(calls, call => Assert.Equal("GivenNotSupported", Assert.Throws<BctException>(call).Id));
    }
}
