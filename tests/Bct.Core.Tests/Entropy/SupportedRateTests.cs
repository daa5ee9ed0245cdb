using Bct.Checks;
using Bct.Data;
using Bct.Entropy;
using Bct.Inference;
using Bct.Reading;
using Bct.Samples;
using Bct.Shards;
using Bct.Simulation;
using CsCheck;

namespace Bct.Tests;

public class SupportedRateTests
{
    private static readonly ModelOptions Tune = new() { Tune = true };
    private static readonly EntropyOptions Bits = new() { Seed = 1, Unit = InformationUnit.Bits };

    [Fact]
    public void One_copied_stretch_changes_neither_the_rate_nor_the_order_nor_a_bound()
    {
        Sequence data = Copied(symbols: 20, length: 5000, copied: 125);
        var model = Model.Fit(data, Tune);
        var ceiling = new CheckOptions { MaxEntropy = 1, Unit = InformationUnit.Bits };

        (EntropyEstimate rate, List<string> warnings) = Measure(model);

        Assert.Equal(Math.Log2(20), rate.Estimate, 0.12);
        Assert.Equal(Math.Log2(20), rate.HeldOutLoss.Value, 0.12);
        Assert.Equal(EntropyApproximation.Supported, rate.Approximation);
        Assert.Empty(warnings);
        Assert.Equal(0, LikeliestOrder(model));
        Assert.False(SequenceCheck.Run(data, ceiling).Passed);
        Assert.False(SequenceCheck.Run(data, ceiling with { Baseline = model }).Passed);
    }

    [Fact]
    public void Records_have_the_entropy_of_their_free_fields()
    {
        var random = new Random(1);
        int[] records = [.. Enumerable.Range(0, 6000).Select(t => t % 6 < 4 ? 16 + (t % 6) : random.Next(16))];

        Assert.Equal(8.0 / 6, Measure(Fit(records)).Rate.Estimate, 0.03);
    }

    [Fact]
    public void Lives_that_end_in_a_lasting_state_keep_the_surprise_of_leaving()
    {
        const double Leave = 0.25;
        var random = new Random(1);
        int[][] lives =
        [
            .. Enumerable
                .Range(0, 1000)
                .Select(_ => (int)(Math.Log(random.NextDouble()) / Math.Log(1 - Leave)))
                .Select(home => Enumerable.Range(0, 15).Select(year => year < home ? 0 : 1).ToArray()),
        ];
        double choices = (1 - Math.Pow(1 - Leave, 15)) / Leave;
        double truth = choices * -((Leave * Math.Log2(Leave)) + ((1 - Leave) * Math.Log2(1 - Leave))) / 15;

        EntropyEstimate rate = Measure(Model.Fit(new Case(2, 10, lives).Sequence, Tune with { PadStart = true })).Rate;

        Assert.InRange(truth, rate.Lower.Value, rate.Upper.Value);
        Assert.InRange(rate.Upper.Value - rate.Lower.Value, 0, 0.05);
    }

    [Fact]
    public void Intervals_allow_for_surprises_that_come_in_spells()
    {
        // Long spells of one symbol, and long spells of four at random.
        Chain chain = Model
            .Fit(DataValues.ToSequence(Spells(400_000), "x"), new ModelOptions { Depth = 1, Concentration = 1e-6 })
            .GetMapTrees()
            .First()
            .ToChain();
        double truth = EntropyPosterior.Of(chain, Bits).Estimate;

        int covering = Enumerable
            .Range(1, 40)
            .Select(seed =>
                EntropyPosterior.Of(
                    Model.Fit(Simulator.Sequence(chain, 10_000, seed), Tune with { Depth = 2 }),
                    Bits with
                    {
                        Count = 500,
                        HoldsOut = false,
                    }
                )
            )
            .Count(rate => rate.Lower <= truth && truth <= rate.Upper);

        Assert.InRange(covering, 33, 40);
    }

    [Fact]
    public void The_same_counts_give_the_same_figures_however_they_are_held() => Case.Small.ForAll(40, data =>
        {
            var model = Model.Fit(data.Sequence, Tune with { Depth = data.Depth, PadStart = data.Padded });
            var rebuilt = (Model)ModelMerger.Merge([model]);

            EntropyEstimate rate = EntropyPosterior.Of(model, Bits with { Count = 20 });
            EntropyEstimate again = EntropyPosterior.Of(rebuilt, Bits with { Count = 20 });

            Assert.Equal(rate.GetSamples(), again.GetSamples());
            Assert.Equal(rate.HeldOutLoss ?? 0, again.HeldOutLoss ?? 0, 1e-3);
            Assert.InRange(rate.Estimate, 0, Math.Log2(data.Symbols) + 1e-12);
        });

    [Fact]
    public void An_update_is_measured_with_its_new_data()
    {
        Model model = Fit([.. Enumerable.Range(0, 1000).Select(t => t % 20)]);
        double before = Measure(model).Rate.Estimate;

        model.Update(Copied(symbols: 20, length: 9000, copied: 0));

        Assert.InRange(before, 0, 0.02);
        Assert.InRange(Measure(model).Rate.Estimate, 3.5, 4.33);
    }

    [Fact]
    public void A_rate_that_the_data_is_too_short_to_reach_is_set_beside_the_loss()
    {
        (EntropyEstimate rate, List<string> warnings) = Measure(
            Model.Fit(Simulator.Sequence(ExampleChains.Bimodal(), 2500, 1), Tune)
        );

        Assert.True(rate.Upper < 0.9 * rate.HeldOutLoss);
        Assert.Matches("Estimate [0-9].* HeldOutLoss [0-9].*too short", Assert.Single(warnings));
    }

    [Fact]
    public void Repeats_too_few_to_support_a_context_are_set_beside_the_loss()
    {
        (EntropyEstimate rate, List<string> warnings) = Measure(
            Fit([.. Enumerable.Range(0, 3000).Select(t => t % 1000)])
        );

        Assert.True(rate.Lower > 1.1 * rate.HeldOutLoss);
        Assert.Contains("at most the lower", Assert.Single(warnings));
    }

    [Fact]
    public void The_order_is_that_of_the_source_and_never_longer_than_the_cases()
    {
        int[][] paths = [.. Enumerable.Range(0, 60).Select(i => i % 2 == 0 ? new[] { 0, 2, 3 } : [1, 2, 4])];
        Sequence cases = Cases.Of("paths", [new Case(5, 10, paths).Sequence], Work.None);

        Assert.Equal(2, LikeliestOrder(Model.Fit(cases)));
        Assert.Equal(2, LikeliestOrder(Model.Fit(TuningTests.Service(20_000), Tune)));
        Assert.Equal(5, LikeliestOrder(Model.Fit(Simulator.Sequence(ExampleChains.Ternary(), 20_000, 1), Tune)));
    }

    [Fact]
    public void The_storage_of_data_is_that_of_its_chain_and_none_without_memory()
    {
        Chain chain = ExampleChains.Ternary();
        Sequence data = Simulator.Sequence(chain, 200_000, 1);
        double blind = RivalEstimators.PlugIn(data, 1, InformationUnit.Bits).Estimate;
        double exact = InformationStorage.Of(chain, Bits).Estimate;

        EntropyEstimate storage = InformationStorage.Of(Model.Fit(data), Bits);
        EntropyEstimate none = InformationStorage.Of(Model.Fit(Copied(4, 5000, 0)), Bits);

        Assert.Equal(blind - EntropyPosterior.Of(chain, Bits).Estimate, exact, 0.003);
        Assert.InRange(exact, storage.Lower.Value, storage.Upper.Value);
        Assert.Equal(0, none.Lower);
        Assert.InRange(none.Upper.Value, 0, 0.005);
    }

    [Fact]
    public void Random_bytes_with_a_repeat_have_nearly_eight_bits_of_min_entropy() =>
        Assert.InRange(
            MinEntropy.Of(Model.Fit(Copied(256, 20_000, 400), Tune), Bits with { Count = 50 }).Estimate,
            7.5,
            8
        );

    [Fact]
    public void One_byte_that_is_a_little_too_common_sets_the_min_entropy()
    {
        var random = new Random(1);
        Model model = Fit([
            .. Enumerable.Range(0, 100_000).Select(_ => random.NextDouble() < 0.006 ? 0 : random.Next(1, 256)),
        ]);

        EntropyEstimate least = MinEntropy.Of(model, Bits with { Count = 200, Level = 0.99 });

        Assert.InRange(-Math.Log2(0.006), least.Lower.Value, least.Upper.Value);
    }

    [Fact]
    public void The_min_entropy_of_skewed_data_is_as_uncertain_as_its_commonest_share()
    {
        var random = new Random(1);
        Model model = Fit([.. Enumerable.Range(0, 3000).Select(_ => (int)Math.Pow(201, random.NextDouble()))]);
        double share = Math.Log(2) / Math.Log(201);
        double error = Math.Sqrt((1 - share) / share / 3000) / Math.Log(2);

        Assert.Equal(error, MinEntropy.Of(model, Bits with { Count = 300 }).StandardDeviation.Value, error / 3);
    }

    [Fact]
    public void Certain_runs_with_no_cycle_have_no_min_entropy()
    {
        Sequence runs = new Case(3, 10, [.. Enumerable.Repeat<int[]>([0, 1, 2], 50)]).Sequence;

        Assert.InRange(MinEntropy.Of(Model.Fit(runs, Tune with { PadStart = true }), Bits).Estimate, 0, 0.02);
    }

    [Fact]
    public void The_storage_and_the_min_entropy_share_the_doubt_of_the_rate()
    {
        Model model = Fit([.. Enumerable.Range(0, 768).Select(t => t % 256)]);
        List<string> warnings = [];
        var work = new Work { Warning = warnings.Add };

        InformationStorage.Of(model, Bits, work);
        MinEntropy.Of(model, Bits with { Count = 10 }, work);

        Assert.Equal(2, warnings.Count(warning => warning.Contains("HeldOutLoss")));
    }

    [Fact]
    public void The_automaton_follows_the_data_into_the_leaves_that_hold_it() => Case.Any.ForAll(150, data =>
        {
            Model model = data.Fit();
            SupportedTree tree = model.Supported(Work.None).Tree;
            var automaton = new ContextAutomaton(
                model,
                tree,
                Enumerable.Range(0, tree.Count).Where(node => tree[node].Lag > 0),
                Work.None
            );
            int[] run = data.Runs[^1];

            // From the empty past, a state has seen all that its leaf depends on once the depth has gone by.
            int state = 0;
            for (int t = data.Depth; t < run.Length; t++)
            {
                int leaf = 0;
                while (tree[leaf].Lag > 0)
                {
                    leaf = tree.Child(leaf, run[t - tree[leaf].Lag]);
                }

                int step = Array.FindIndex(tree.Rows[tree[automaton.Leaves[state]].Row], entry =>
                    entry.Symbol == run[t]
                );
                if (t >= 2 * data.Depth)
                {
                    Assert.Equal(leaf, automaton.Leaves[state]);
                }
                else if (step < 0)
                {
                    return;
                }

                state = automaton.Next[automaton.First[state] + step];
            }
        });

    private static Model Fit(int[] symbols) => Model.Fit(DataValues.ToSequence(symbols, "x"), Tune);

    private static int LikeliestOrder(Model model) => model.GetOrder().MaxBy(row => row.Probability).Order;

    private static (EntropyEstimate Rate, List<string> Warnings) Measure(Model model)
    {
        List<string> warnings = [];
        return (EntropyPosterior.Of(model, Bits, new Work { Warning = warnings.Add }), warnings);
    }

    private static Sequence Copied(int symbols, int length, int copied)
    {
        var random = new Random(1);
        int[] values = [.. Enumerable.Range(0, length).Select(_ => random.Next(symbols))];
        Array.Copy(values, 100, values, length / 2, copied);
        return DataValues.ToSequence(values, "copied");
    }

    private static int[] Spells(int length)
    {
        var random = new Random(1);
        int[] values = new int[length];
        for (int t = 1; t < length; t++)
        {
            bool isQuiet = (values[t - 1] == 0) == (random.Next(25) > 0);
            values[t] = isQuiet ? 0 : 1 + random.Next(4);
        }

        return values;
    }
}
