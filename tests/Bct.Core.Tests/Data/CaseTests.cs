using Bct.Data;
using Bct.Entropy;
using Bct.Inference;
using Bct.Prediction;
using Bct.Reading;
using Bct.Shards;
using Bct.Simulation;
using Bct.Storage;
using CsCheck;

namespace Bct.Tests;

public class CaseTests
{
    private static readonly Gen<string[]> Logs = Gen.String[Gen.Char["abcde"], 1, 8].Array[1, 25];

    /// <summary>A case for each string, an event for each of its letters.</summary>
    internal static Sequence Of(params IEnumerable<string> cases) =>
        Cases.Of(
            "log",
            DataValues.ToSequences([.. cases.Select(one => one.ToCharArray())], "log", new ReadOptions(), Work.None),
            Work.None
        );

    internal static IEnumerable<string> Times(int count, string one) => Enumerable.Repeat(one, count);

    [Fact]
    public void A_model_of_cases_is_the_padded_model_of_runs_with_an_end_and_room_for_one_more_symbol() =>
        Logs.ForAll(60, log =>
        {
            Sequence cases = Of(log);
            int own = cases.Alphabet.OwnCount;
            int[][] runs =
            [
                .. log.Select(one => (int[])[.. one.Select(letter => cases.Alphabet.CodeOf($"{letter}")), own]),
            ];

            var model = Model.Fit(cases, new ModelOptions { Depth = 3 });

            var plain = new PlainModel(
                new Case(own + 2, 3, runs, Padded: true, model.Posterior.Prior.GivenBeta, model.Concentration)
            );
            Assert.True(model.Tuned);
            Assert.Equal(plain.LogEvidence, model.LogEvidence, 1e-8);
        });

    [Fact]
    public void A_symbol_named_like_a_mark_stays_the_users()
    {
        Sequence Named(params string[] events) =>
            DataValues.ToSequence(events, "log", new ReadOptions { AsCases = true });
        var model = Model.Fit(Named("a", "b"));

        Sequence cases = Named("a", "<end>", "<new>", "b");

        Assert.Equal(["a", "<end>", "<new>", "b", "<<end>>"], cases.GetSymbols());
        Assert.Equal([-1, -1, 0, 1, model.Alphabet.End], cases.Alphabet.MapTo(model.Alphabet));
    }

    [Fact]
    public void A_missing_event_leaves_its_case_whole_and_is_warned_of()
    {
        List<string> warnings = [];

        Sequence cases = DataValues.ToSequence(
            new[] { "a", null, "b" },
            "log",
            new ReadOptions { AsCases = true },
            new Work { Warning = warnings.Add }
        );

        Assert.Equal((1, 1), (cases.RunCount, cases.MissingCount));
        Assert.Contains("1 event is missing", Assert.Single(warnings));
    }

    [Fact]
    public void An_update_learns_new_symbols_as_a_fit_of_everything_would() =>
        Gen.Select(Logs, Gen.String[Gen.Char["abxy"], 1, 8].Array[1, 5])
            .ForAll(80, input =>
            {
                (string[] first, string[] more) = input;
                var model = Model.Fit(
                    Of(first),
                    new ModelOptions
                    {
                        Depth = 3,
                        Beta = 0.6,
                        Concentration = 0.1,
                    }
                );
                var whole = Model.Fit(Of([.. first, .. more]), model.Options with { Alphabet = null });

                model.Update(Of(more));

                Assert.Equal(whole.Alphabet, model.Alphabet);
                Assert.Equal(whole.LogEvidence, model.LogEvidence, 1e-8);
                Assert.Equal(whole.Variants.All.Select(Text), model.Variants.All.Select(Text));
            });

    [Fact]
    public void A_cancelled_update_leaves_the_alphabet_as_it_was()
    {
        var model = Model.Fit(Of("ab", "ab"));
        var stopped = new Work { Cancellation = new CancellationToken(canceled: true) };

        Assert.ThrowsAny<OperationCanceledException>(() => model.Update(Of("axb"), work: stopped));

        Assert.Equal((4, 6, 2), (model.Alphabet.Count, model.Observations, model.Variants.CaseCount));
    }

    [Fact]
    public void Merged_and_packed_models_keep_their_cases() =>
        Gen.Select(Logs, Logs)
            .ForAll(40, input =>
            {
                (string[] first, string[] second) = input;
                var options = new ModelOptions { Beta = 0.6, Concentration = 0.1 };
                var whole = Model.Fit(Of([.. first, .. second]), options);

                TreeModel merged = ModelMerger.Merge([Model.Fit(Of(first), options), Model.Fit(Of(second), options)]);

                var sent = (Model)ObjectCodec.Unpack(ObjectCodec.Pack(merged));
                Assert.Equal(whole.LogEvidence, sent.LogEvidence, 1e-8);
                Assert.Equal(whole.Variants.All.Select(Text), sent.Variants.All.Select(Text));
            });

    [Fact]
    public void Entropy_is_that_of_a_symbol_within_a_case()
    {
        // One fair choice in every four symbols, the end included.
        var model = Model.Fit(Of([.. Times(1000, "abd"), .. Times(1000, "acd")]));
        var bits = new EntropyOptions
        {
            Count = 50,
            Seed = 1,
            Unit = InformationUnit.Bits,
        };
        var paths = new RatePlan(EntropyApproximation.Paths, Effort: 1, Steps: 4096);

        Assert.Equal(0.25, EntropyPosterior.Of(model, paths, bits, Work.None).Estimate, 0.002);
        Assert.Equal(0.25, EntropyPosterior.Of(model.GetMapTrees().Single(), bits).Estimate, 0.002);
    }

    [Fact]
    public void Simulation_writes_whole_cases()
    {
        var model = Model.Fit(Of([.. Times(300, "abd"), .. Times(100, "accd")]));
        foreach (
            Sequence simulated in new[]
            {
                Simulator.Sequence(model, 1000, seed: 1),
                Simulator.Sequence(model.GetMapTrees().Single(), 1000, seed: 1),
            }
        )
        {
            string[] cases = string.Concat(simulated.GetSymbols()).Split("<end>");

            Assert.InRange(simulated.SymbolCount, 1000, 1004);
            Assert.Equal(["", "abd", "accd"], cases.Distinct().Order());
            Assert.Equal(cases.Length - 1, simulated.GetCaseIds().Length);
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(12)]
    public void A_case_that_has_ended_stays_so_in_later_steps(int steps)
    {
        var model = Model.Fit(Of([.. Times(300, "ab"), .. Times(100, "abc")]));

        double[] ended =
        [
            .. Lookahead
                .Predict(model, [], steps, seed: 1)
                .Where(row => row.Symbol is "<end>")
                .Select(row => row.Probability),
        ];

        Assert.Equal(
            Enumerable
                .Range(1, steps)
                .Select(step =>
                    step < 3 ? 0
                    : step == 3 ? 0.75
                    : 1
                ),
            ended,
            (a, b) => Math.Abs(a - b) < 0.02
        );
    }

    [Fact]
    public void Scores_by_case_add_up_to_the_whole_and_take_new_symbols()
    {
        var test = PredictionTest.Against(Model.Fit(Of(Times(50, "abc"))), Of("abc", "axc", "abc"));

        PredictionScore[] rows = [.. test.ScoreCases()];

        Assert.Equal(["1", "2", "3"], rows.Select(row => row.Case));
        Assert.Equal(test.Score().LogLoss, rows.Average(row => row.LogLoss), 1e-12);
        Assert.Equal("2", rows.MaxBy(row => row.LogLoss).Case);
        Assert.Equal(("x", "2"), test.Details().Select(row => (row.Symbol, row.Case)).ElementAt(5));
    }

    [Fact]
    public void Training_stops_at_the_end_of_a_case() =>
        Assert.Equal(
            ["3", "4"],
            PredictionTest.Split(Of("abc", "abc", "abc", "abc"), trainSize: 10).ScoreCases().Select(row => row.Case)
        );

    private static string Text(CaseVariants.Variant variant) => $"{string.Join(' ', variant.Codes)} x {variant.Count}";
}
