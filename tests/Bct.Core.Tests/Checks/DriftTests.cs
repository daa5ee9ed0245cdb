using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;
using Bct.Simulation;
using CsCheck;
using MathNet.Numerics.Distributions;
using static Bct.Tests.CaseTests;

namespace Bct.Tests;

public class DriftTests
{
    private const string Steps = "abcdefghijkl";

    [Fact]
    public void The_information_of_a_contrast_bounds_the_chance_of_a_false_alarm() =>
        Gen.Select(Gen.Int[1, 80], Gen.Int[1, 80], Gen.Double[0.01, 0.99], Gen.Double[3, 12])
            .ForAll(200, input =>
            {
                (int old, int now, double frequency, double needed) = input;

                double chance = (
                    from before in Enumerable.Range(0, old + 1)
                    from after in Enumerable.Range(0, now + 1)
                    let contrast = new Contrast(0, before, old, after, now)
                    where contrast.Difference > 0 && contrast.Information >= needed
                    select Binomial.PMF(frequency, old, before) * Binomial.PMF(frequency, now, after)
                ).Sum();

                Assert.InRange(chance, 0, Math.Exp(-needed));
            });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_step_that_every_case_skips_is_named(bool asCases)
    {
        Sequence Log(string one) =>
            asCases ? Of(Times(100, one)) : Pooling.Of("log", [.. Times(100, one).Select(Letters)]);
        var baseline = Model.Fit(Log(Steps), new ModelOptions { PadStart = true });

        CheckResult result = Check(Log(Steps.Replace("c", "")), baseline);

        Assert.False(result.Passed);
        Assert.Equal(("b", "d"), (result.Changes[0].Context, result.Changes[0].Symbol));
        Assert.Equal(asCases ? 1.0 / 12 : 1.0 / 11, result.EffectSize.Value, 0.005);
    }

    [Theory]
    [InlineData("aab", "abb", 3)]
    [InlineData("aabbcc", "ac", 4)]
    public void Data_made_of_contexts_that_the_baseline_never_saw_fails(string old, string now, int depth)
    {
        var baseline = Model.Fit(Letters(string.Concat(Times(300, old))), new ModelOptions { Depth = depth });

        Assert.False(Check(Letters(string.Concat(Times(100, now))), baseline).Passed);
        Assert.True(Check(Letters(string.Concat(Times(100, old))), baseline).Passed);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void One_case_that_loops_is_no_drift_and_many_that_do_are(bool asCases)
    {
        Sequence Log(params IEnumerable<string> cases) =>
            asCases ? Of(cases) : Pooling.Of("log", [.. cases.Select(Letters)]);
        var baseline = Model.Fit(Log(Times(500, "abc")), new ModelOptions { PadStart = true });

        Assert.Empty(Proven(Log([.. Times(499, "abc"), $"a{new string('b', 60)}c"]), baseline));
        Assert.NotEmpty(Proven(Log([.. Times(440, "abc"), .. Times(60, "abbc")]), baseline));
    }

    [Fact]
    public void Cases_with_habits_of_their_own_and_hundreds_of_rare_activities_raise_few_alarms()
    {
        int alarms = Enumerable
            .Range(0, 40)
            .Count(seed =>
            {
                var random = new Random(seed);
                return !Check(Habitual(random, 200), Model.Fit(Habitual(random, 200)), alpha: 0.1).Passed;
            });

        Assert.InRange(alarms, 0, 4);
    }

    [Theory]
    [InlineData(0.05, 0, true)]
    [InlineData(0.056, 0, false)]
    [InlineData(0.056, 0.01, true)]
    [InlineData(0.1, 0.01, false)]
    public void The_effect_size_is_the_total_variation_and_a_tolerance_passes_small_ones(
        double retry,
        double tolerance,
        bool passes
    )
    {
        static Sequence Log(double retry, int seed) =>
            Simulator.Sequence(StatedChain.Of([("0", [1 - retry, retry]), ("1", [0.9, 0.1])]), 400_000, seed);
        var options = new CheckOptions
        {
            Baseline = Model.Fit(Log(0.05, 1), new ModelOptions { Depth = 3 }),
            Tolerance = tolerance,
        };

        CheckResult result = SequenceCheck.Run(Log(retry, 2), options);

        Assert.Equal(passes, result.Passed);
        Assert.Equal((retry - 0.05) * 0.9 / (0.9 + retry), result.EffectSize.Value, 0.0015);
    }

    [Fact]
    public void A_clear_change_keeps_its_size_when_the_rest_is_the_baseline_itself()
    {
        var random = new Random(1);
        string[] rest =
        [
            .. Enumerable
                .Range(0, 500)
                .Select(_ => string.Concat(Enumerable.Range(0, 17).Select(_ => (char)random.Next('c', 'z')))),
        ];
        var baseline = Model.Fit(Of(rest.Select(tail => "ab" + tail)));

        CheckResult result = Check(Of(rest.Select((tail, i) => (i % 5 == 0 ? "aa" : "ab") + tail)), baseline);

        Assert.InRange(result.EffectSize.Value, 0.2 / 20, 0.4 / 20 * 1.05);
    }

    [Theory]
    [InlineData(1, null, false)]
    [InlineData(1, NewSymbolRule.Judge, true)]
    [InlineData(100, NewSymbolRule.Judge, false)]
    [InlineData(100, NewSymbolRule.Ignore, true)]
    public void New_symbols_follow_their_rule(int count, NewSymbolRule? rule, bool passes)
    {
        var baseline = Model.Fit(Letters(string.Concat(Times(1000, "abc"))), new ModelOptions { Depth = 2 });
        Sequence data = Letters(string.Concat([.. Times(count, "abcabcx"), .. Times(500, "abc")]));

        CheckResult result = SequenceCheck.Run(data, new CheckOptions { Baseline = baseline, NewSymbol = rule });

        Assert.Equal(passes, result.Passed);
        Assert.Equal(rule is null, double.IsInfinity(result.LogBayesFactor.Value));
        Assert.Equal(passes, AnomalySearch.Find(data, baseline, new AnomalyOptions { NewSymbol = rule }).Count == 0);
    }

    [Fact]
    public void A_baseline_of_cases_judges_new_symbols_by_how_often_it_met_one()
    {
        IEnumerable<string> WithNew(int first) => Enumerable.Range(first, 20).Select(i => $"a{(char)(0x400 + i)}c");
        Sequence data = Of([.. Times(180, "abc"), .. WithNew(100)]);

        Assert.True(Check(data, Model.Fit(Of([.. Times(180, "abc"), .. WithNew(0)]))).Passed);
        Assert.Contains("20 of 200 cases", Check(data, Model.Fit(Of(Times(200, "abc")))).Reasons[0]);
    }

    [Fact]
    public void A_baseline_without_padding_does_not_judge_the_starts_of_runs()
    {
        var baseline = Model.Fit(
            Pooling.Of("log", [.. Times(20_000, "oarrrc").Select(Letters)]),
            new ModelOptions { Depth = 3 }
        );

        Assert.Empty(AnomalySearch.Find(Letters("oarrrc"), baseline));
        Assert.NotEmpty(AnomalySearch.Find(Letters("oarrcc"), baseline));
    }

    [Fact]
    public void An_odd_case_is_named_with_a_baseline_and_without()
    {
        Sequence log = Of([.. Times(150, "abcd"), "acd", .. Times(150, "abcd")]);
        var byCase = new AnomalyOptions { ByCase = true };

        Anomaly against = Assert.Single(AnomalySearch.Find(log, Model.Fit(Of(Times(200, "abcd"))), byCase));

        Assert.Equal(("151", 750, 753), (against.Case, against.Index, against.EndIndex));
        Assert.StartsWith("After 'a' came 'c'", against.Reason);
        Assert.Equal("151", Assert.Single(AnomalySearch.FindAlone(log, new ModelOptions(), byCase, Work.None)).Case);
    }

    [Fact]
    public void Few_cases_with_habits_of_their_own_are_odd()
    {
        var random = new Random(1);
        var options = new AnomalyOptions { ByCase = true, Alpha = 0.02 };

        double odd = Enumerable
            .Range(0, 12)
            .Average(_ => AnomalySearch.Find(Habitual(random, 1000), Model.Fit(Habitual(random, 1000)), options).Count);

        // Twenty are allowed, and this mean of twelve counts has a standard error of about 2.
        Assert.InRange(odd, 0, 26);
    }

    private static Sequence Letters(string text) => DataValues.ToSequence(text.ToCharArray(), "log");

    private static CheckResult Check(Sequence data, Model baseline, double alpha = 0.01) =>
        SequenceCheck.Run(data, new CheckOptions { Baseline = baseline, Alpha = alpha });

    private static ContextChange[] Proven(Sequence data, Model baseline)
    {
        (ContextChange[] changes, int proven) = new Drift(
            baseline,
            new KnownSymbols(data, baseline),
            Work.None
        ).Changes(0.005, openCases: false);
        return changes[..proven];
    }

    /// <summary>
    /// Each case repeats a step at a rate of its own, and may go round two of 400 rare activities many times.
    /// </summary>
    private static Sequence Habitual(Random random, int count) =>
        Of(
            Enumerable
                .Range(0, count)
                .Select(_ =>
                {
                    string Rare() => $"{(char)(0x4E00 + (int)(400 * Math.Pow(random.NextDouble(), 3)))}";
                    string loop = random.Next(4) == 0 ? string.Concat(Times(random.Next(1, 15), Rare() + Rare())) : "";
                    return $"a{new string('b', (int)Math.Min(1 / random.NextDouble(), 200))}{loop}c";
                })
                .ToArray()
        );
}
