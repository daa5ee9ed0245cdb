using Bct.Data;
using Bct.Inference;
using Bct.Prediction;
using Bct.Reading;
using Bct.Storage;
using Bct.Tries;
using CsCheck;

namespace Bct.Tests.Prediction;

public class MethodTests
{
    public static TheoryData<PredictionMethod> Methods => [.. Enum.GetValues<PredictionMethod>().Skip(1)];

    private static Gen<(Sequence Data, int Depth, bool Padded)> Small =>
        Gen.Select(
            Gen.OneOfConst("ab", "aab.c", "abcdefghij").SelectMany(letters => Gen.String[Gen.Char[letters], 30, 90]),
            Gen.Int[0, 4],
            Gen.Bool,
            (text, depth, padded) =>
                (
                    DataValues.ToSequence(new[] { "abbab" + text + "abbab" }, "x", new() { Missing = ["."] }),
                    depth,
                    padded
                )
        );

    [Theory]
    [MemberData(nameof(Methods))]
    public void Each_step_agrees_with_a_law_that_sums_to_1_and_has_no_zero(PredictionMethod kind) =>
        Small.ForAll(kind == PredictionMethod.Ctf ? 6 : 40, input =>
        {
            var all = TrieInput.Of(input.Data, input.Depth, input.Padded);
            TrieInput training = all.Slice(0, all.Points / 2);
            var options = new ModelOptions
            {
                Depth = input.Depth,
                PadStart = input.Padded,
                Alphabet = input.Data.Alphabet,
            };
            var method = SymbolMethod.Fit(
                kind,
                Model.Of("x", training, options, Work.None),
                training,
                all.Points,
                1,
                Work.None
            );
            double[] law = new double[all.Symbols];
            int[] positions = all.Slice(training.Points, all.Points).Positions();

            // Ppm learns the symbols that only give context when it comes to a run, so its law is known only within
            // one.
            foreach (int position in positions)
            {
                bool isComparable = kind != PredictionMethod.Ppm || positions.Contains(position - 1);
                if (isComparable)
                {
                    method.Predict(all.Text, position, law);
                }

                double probability = method.Step(all.Text, position, out int likeliest);
                if (isComparable)
                {
                    Assert.Equal(1, law.Sum(), 1e-9);
                    Assert.True(law.Min() > 0);
                    Assert.Equal(law[all.Text[position]], probability, 1e-9);
                    Assert.Equal(law.Max(), law[likeliest], 1e-9);
                }
            }
        });

    [Fact]
    public void The_hierarchy_has_the_counts_that_a_plain_count_of_all_points_gives() => Small.ForAll(100, input =>
        {
            var all = TrieInput.Of(input.Data, input.Depth, input.Padded);
            TrieInput training = all.Slice(0, all.Points / 2);
            var options = new ModelOptions
            {
                Depth = input.Depth,
                PadStart = input.Padded,
                Alphabet = input.Data.Alphabet,
            };
            var method = new HierarchicalMethod(
                new HierarchyData(Model.Of("x", training, options, Work.None)),
                all.Points,
                Work.None
            );
            int[] lengths = all.ContextLengths();
            string Context(int position, int length) =>
                string.Concat(
                    Enumerable
                        .Range(1, Math.Min(length, lengths?[position] ?? length))
                        .Select(lag => (char)('a' + all.Text[position - lag]))
                );

            List<int> learnt = [.. training.Positions()];
            foreach (int position in all.Slice(training.Points, all.Points).Positions())
            {
                method.Step(all.Text, position, out _);
                for (int depth = 0; depth <= (lengths?[position] ?? input.Depth); depth++)
                {
                    int[] here = [.. learnt.Where(other => Context(other, depth) == Context(position, depth))];
                    int[] same = [.. here.Where(other => all.Text[other] == all.Text[position])];
                    Assert.Equal(here.Length > 0, depth < method.LastCounts.Length);
                    if (here.Length > 0)
                    {
                        ContextCounts seen = method.LastCounts[depth];
                        Assert.Equal((same.Length, here.Length), (seen.Count, seen.Total));
                        Assert.Equal(here.DistinctBy(other => all.Text[other]).Count(), seen.Kinds);
                        Assert.True(
                            seen.Ends || same.DistinctBy(other => Context(other, depth + 1)).Count() == seen.Spread
                        );
                        Assert.True(
                            seen.Ends
                                || here.DistinctBy(other => (Context(other, depth + 1), all.Text[other])).Count()
                                    == seen.SpreadTotal
                        );
                    }
                }

                learnt.Add(position);
            }
        });

    [Fact]
    public void The_hierarchy_learns_a_rare_pair_and_works_from_a_saved_model()
    {
        var random = new RandomSource(1);
        string[] words =
        [
            .. Enumerable
                .Range(0, 4000)
                .SelectMany(i =>
                    i % 400 == 0 ? ["mock", "turtle"] : new[] { $"w{(int)Math.Pow(500, random.Uniform())}" }
                ),
        ];
        Model model = Model.Fit(DataValues.ToSequence(words, "x"), new ModelOptions { Depth = 3 });
        var saved = (Model)ObjectCodec.Unpack(ObjectCodec.Pack(model));
        double Turtle(Model source) =>
            Lookahead
                .Predict(PredictionMethod.Hierarchical, source, null, ["w1", "w2", "mock"], 1, 10, 1, Work.None)
                .Single(row => row.Symbol is "turtle")
                .Probability;

        Assert.InRange(Turtle(model), 0.5, 1);
        Assert.Equal(Turtle(model), Turtle(saved), 1e-9);
    }

    [Theory]
    [InlineData(PredictionMethod.Mtd, "order 5, lag weights 0 0.5")]
    [InlineData(PredictionMethod.Mtdg, "order 5,")]
    [InlineData(PredictionMethod.Ctf, "order 5, lags 2 5 with 4 4 classes")]
    public void A_mixture_of_lags_is_found(PredictionMethod method, string description) =>
        AssertFound(method, description, (past, symbol) =>
            0.05 + (past[^2] == symbol ? 0.44 : 0) + (past[^5] == symbol ? 0.36 : 0)
        );

    [Fact]
    public void Groups_of_contexts_are_found() =>
        AssertFound(PredictionMethod.Smc, "order 2, 16 contexts in 2 groups", (past, symbol) =>
            symbol == (past[^1] + past[^2]) % 2 ? 0.7 : 0.1
        );

    [Fact]
    public void Two_lags_that_matter_only_together_are_found() =>
        AssertFound(PredictionMethod.Ctf, "order 6, lags 3 6 with", (past, symbol) =>
            symbol == (past[^3] + past[^6]) % 4 ? 0.7 : 0.1
        );

    [Fact]
    public void A_pruned_tree_is_found() =>
        AssertFound(PredictionMethod.Context, "order 2,", (past, symbol) =>
            symbol == (past[^1] == 0 ? past[^2] : 0) ? 0.7 : 0.1
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_likelihood_of_a_mixture_is_the_best_on_a_grid(bool isShared)
    {
        var random = new RandomSource(3);
        List<int> bits = [0, 1];
        while (bits.Count < 500)
        {
            bits.Add(random.Uniform() < 0.1 + (0.3 * bits[^1]) + (0.4 * bits[^2]) ? 1 : 0);
        }

        Model model = Model.Fit(DataValues.ToSequence(bits, "x"), new ModelOptions { Depth = 2 });
        LagMixture mixture = null;
        foreach (ContextTable table in ContextTable.All(model, Work.None).Skip(1))
        {
            LagMixture shorter = mixture;
            mixture = new LagMixture(table, 2, isShared);
            mixture.Fit(shorter, double.NegativeInfinity, Work.None);
        }

        // On two symbols either model is a base rate and a step for each lag, and here both steps are upwards.
        var cells = Enumerable
            .Range(2, 498)
            .GroupBy(t => (bits[t], bits[t - 1], bits[t - 2]), (key, times) => (key, times.Count()))
            .ToArray();
        double[] grid = [.. Enumerable.Range(1, 60).Select(i => i / 100.0)];
        double best = grid.SelectMany(a =>
                grid.SelectMany(b =>
                    grid.Where(c => a + b + c < 1)
                        .Select(c =>
                            cells.Sum(cell =>
                                cell.Item2
                                * Math.Log(
                                    Math.Abs(1 - cell.key.Item1 - (a + (b * cell.key.Item2) + (c * cell.key.Item3)))
                                )
                            )
                        )
                )
            )
            .Max();
        Assert.InRange(mixture.LogLikelihood, best - 1e-3, best + 0.1);
    }

    [Fact]
    public void Later_steps_are_summed_and_then_sampled()
    {
        Model model = Model.Fit(
            DataValues.ToSequence(new[] { string.Concat(Enumerable.Repeat("aabab", 40)) }, "x"),
            new ModelOptions { Depth = 1 }
        );
        var exact = Lookahead.Predict(PredictionMethod.Mtd, model, null, ["b"], 12, 10_000, 1, Work.None);
        var sampled = Lookahead.Predict(PredictionMethod.Mtd, model, null, ["b"], 12, 500, 1, Work.None);
        double afterA = Lookahead.Predict(PredictionMethod.Mtd, model, null, ["a"], 1, 1, 1, Work.None)[0].Probability;

        Assert.Equal(
            (exact[0].Probability * afterA) + (exact[1].Probability * exact[0].Probability),
            exact[2].Probability,
            1e-12
        );
        Assert.Equal((true, false), (exact[^1].IsExact, sampled[^1].IsExact));
        Assert.Equal(exact[^1].Probability, sampled[^1].Probability, 0.05);
    }

    /// <summary>Asserts that a method describes a chain of four symbols rightly, and comes near its loss.</summary>
    private static void AssertFound(PredictionMethod method, string description, Func<List<int>, int, double> chance)
    {
        const int Half = 4000;
        var random = new RandomSource(7);
        List<int> symbols = [0, 1, 2, 3, 0, 1];
        double loss = 0;
        while (symbols.Count < 2 * Half)
        {
            int next = random.Pick([.. Enumerable.Range(0, 4).Select(symbol => chance(symbols, symbol))]);
            loss -= symbols.Count >= Half ? Math.Log(chance(symbols, next)) / Half : 0;
            symbols.Add(next);
        }

        PredictionScore score = PredictionTest
            .Split(DataValues.ToSequence(symbols, "x"), Half)
            .Using(method, seed: 1)
            .Score();

        Assert.StartsWith(description, score.Description);
        Assert.Equal(loss, score.LogLoss, 0.015);
    }
}
