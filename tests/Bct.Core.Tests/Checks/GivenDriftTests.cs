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

    private static CheckResult Check(Sequence data) => SequenceCheck.Run(data, new() { Baseline = Baseline });
}
