using Bct.Checks;
using Bct.Data;
using Bct.Inference;

namespace Bct.Tests;

public class GivenDriftTests
{
    private static readonly Model Baseline = Model.Fit(GivenTests.Switch(0, 5000, flips: 0.1), new() { Depth = 3 });

    [Fact]
    public void A_new_mix_is_no_drift()
    {
        Sequence[] days = [.. Enumerable.Range(1, 30).Select(seed => GivenTests.Switch(seed, 2000, flips: 0.9))];

        Assert.InRange(days.Count(day => !Check(day).Passed), 0, 1);
        Assert.False(
            SequenceCheck
                .Run(days[0].Beside(), new() { Baseline = Model.Fit(((ConditionalModel)Baseline).Data.Beside()) })
                .Passed
        );
    }

    [Fact]
    public void A_change_in_one_group_is_found_and_named()
    {
        CheckResult result = Check(GivenTests.Switch(1, 3000, slip: (_, flip) => flip ? 0.1 : 0.25));

        Assert.False(result.Passed);
        Assert.Contains("mode=hold", result.Changes[0].Context);
        Assert.Equal(0.075, result.EffectSize.Value, 0.03);
    }

    [Fact]
    public void A_short_outage_fails()
    {
        // It stays as it is, whatever its mode says.
        Sequence day = GivenTests.Switch(1, 3000, slip: (at, flip) => at is >= 1000 and < 1150 ? (flip ? 1 : 0) : 0.1);

        Assert.False(SequenceCheck.Run(day, new() { Baseline = Model.Fit(GivenTests.Switch(0, 5000)) }).Passed);
    }

    [Fact]
    public void A_stretch_that_disobeys_is_the_one_anomaly()
    {
        Sequence day = GivenTests.Switch(1, 3000, slip: (at, _) => at is >= 1000 and < 1040 ? 0.9 : 0.1);

        Assert.InRange(Assert.Single(AnomalySearch.Find(day, Baseline)).Index, 990, 1010);
    }

    [Fact]
    public void Data_whose_values_are_all_new_cannot_pass()
    {
        Sequence day = GivenTests.Switch(1, 500);
        day = day.Beside(GivenValues.Of("colour", Enumerable.Repeat("mauve", 500)), day.Given[1]);

        Assert.Equal("UnknownGiven", Assert.Throws<BctException>(() => Check(day)).Id);
    }

    [Fact]
    public void A_new_combination_of_known_values_is_judged()
    {
        static Sequence Calls(Func<int, (string Plan, string Region, bool Fails)> call) =>
            new Sequence(
                "calls",
                Alphabet.Numbered(2),
                Codes.Of(Enumerable.Range(0, 2000).Select(i => call(i).Fails ? 1 : 0))
            ).Beside(
                GivenValues.Of("plan", Enumerable.Range(0, 2000).Select(i => call(i).Plan)),
                GivenValues.Of("region", Enumerable.Range(0, 2000).Select(i => call(i).Region))
            );
        var random = new Random(1);
        int[] kinds = [.. Enumerable.Range(0, 2000).Select(_ => random.Next(300))];
        var baseline = Model.Fit(
            Calls(i => (kinds[i] % 3 == 0 ? "pro" : "free", kinds[i] % 3 == 1 ? "eu" : "us", kinds[i] < 9))
        );
        Sequence today = Calls(i => kinds[i] % 2 == 0 ? ("pro", "eu", true) : ("free", "us", kinds[i] < 9));

        Assert.False(SequenceCheck.Run(today, new() { Baseline = baseline, Tolerance = 0.2 }).Passed);
    }

    [Fact]
    public void Numbers_that_move_within_a_bin_are_no_drift()
    {
        static Sequence Fans(int seed, double least, double most)
        {
            var random = new RandomSource(seed);
            double[] heat =
            [
                .. Enumerable.Range(0, 4000).Select(_ => Math.Round(least + ((most - least) * random.Uniform()), 2)),
            ];
            var codes = Codes.Of(
                heat.Select(degrees => random.Uniform() < 1 / (1 + Math.Exp((20 - degrees) / 3)) ? 1 : 0)
            );
            return new Sequence("fans", Alphabet.Numbered(2), codes).Beside(
                GivenValues.Of("heat", heat.Select(SymbolText.Of))
            );
        }

        var baseline = Model.Fit(Fans(0, 0, 40), new() { Depth = 2 });

        Assert.All(Enumerable.Range(1, 5), seed =>
            Assert.True(SequenceCheck.Run(Fans(seed, 23, 25), new() { Baseline = baseline }).Passed)
        );
    }

    private static CheckResult Check(Sequence data) => SequenceCheck.Run(data, new() { Baseline = Baseline });
}
