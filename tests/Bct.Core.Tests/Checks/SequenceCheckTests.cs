using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;
using Bct.Simulation;
using CsCheck;

namespace Bct.Tests;

public class SequenceCheckTests
{
    private static readonly Chain Cycle = StatedChain.Of([
        ("a", [0.05, 0.9, 0.05]),
        ("b", [0.05, 0.05, 0.9]),
        ("c", [0.9, 0.05, 0.05]),
    ]);
    private static readonly Model Baseline = Model.Fit(
        Simulator.Sequence(Cycle, 5000, seed: -1),
        new ModelOptions { Depth = 4 }
    );

    [Fact]
    public void The_Bayes_factor_is_a_ratio_of_evidences() =>
        Case
            .Any.Where(data => !(data.Beta < 0.5))
            .SelectMany(data => Case.Run(data.Symbols, data.Depth + 1, data.Depth + 90).Select(run => (data, run)))
            .ForAll(60, input =>
            {
                (Case data, int[] run) = input;
                double expected =
                    new PlainModel(data with { Runs = [run] }).LogEvidence
                    - new PlainModel(data with { Runs = [.. data.Runs, run] }).LogEvidence
                    + new PlainModel(data).LogEvidence;
                CheckResult result = SequenceCheck.Run(
                    data.SequenceOf(run),
                    new CheckOptions { Baseline = data.Fit() }
                );
                Assert.Equal(expected, result.LogBayesFactor.Value, 1e-8);
                Assert.False(expected > Math.Log(400) && result.Passed);
            });

    [Fact]
    public void The_reasons_name_the_context_that_changed()
    {
        Chain changed = StatedChain.Of([("a", [0.05, 0.9, 0.05]), ("b", [0.4, 0.05, 0.55]), ("c", [0.9, 0.05, 0.05])]);
        CheckResult result = SequenceCheck.Run(
            Simulator.Sequence(changed, 2000, seed: 1),
            new CheckOptions { Baseline = Baseline }
        );
        ContextChange change = result.Changes[0];
        Assert.Equal(("b", "a"), (change.Context, change.Symbol));
        Assert.Equal([0.05, 0.4], [change.Expected, change.Observed], (a, b) => Math.Abs(a - b) < 0.04);
        Assert.Contains(change.ToString(), result.Reasons);
    }

    [Theory]
    [InlineData("abcabcabcabxcabcabcabc", "first at index 11")]
    [InlineData("xx", "2 times")]
    public void An_unknown_symbol_is_a_reason(string text, string said)
    {
        CheckResult result = SequenceCheck.Run(
            DataValues.ToSequence(new[] { text }, "new"),
            new CheckOptions { Baseline = Baseline }
        );
        Assert.Equal(double.PositiveInfinity, result.LogBayesFactor);
        Assert.Contains(said, result.Reasons[0]);
    }

    [Theory]
    [InlineData(0.5, null, null, "below the minimum")]
    [InlineData(null, 0.3, null, "above the maximum of 0.3")]
    [InlineData(null, null, 0, "order is above")]
    [InlineData(0.394, 0.395, 1, null)]
    public void Bounds_fail_only_when_the_data_is_clearly_outside(double? least, double? most, int? order, string? said)
    {
        CheckResult result = SequenceCheck.Run(
            Simulator.Sequence(Cycle, 3000, seed: 1),
            new CheckOptions
            {
                MinEntropy = least,
                MaxEntropy = most,
                MaxOrder = order,
            }
        );
        Assert.Equal(said is null ? 0 : 1, result.Reasons.Count);
        Assert.All(result.Reasons, reason => Assert.Contains(said, reason));
    }

    [Fact]
    public void Clean_data_raises_few_alarms()
    {
        Sequence[] clean = [.. Enumerable.Range(0, 200).Select(seed => Simulator.Sequence(Cycle, 300, seed))];
        Assert.InRange(
            clean.Count(sequence =>
                !SequenceCheck.Run(sequence, new CheckOptions { Baseline = Baseline, Alpha = 0.1 }).Passed
            ),
            0,
            20
        );
        Assert.InRange(clean.Count(sequence => AnomalySearch.Find(sequence, Baseline, alpha: 0.1).Count > 0), 0, 20);
    }

    [Fact]
    public void Anomalies_are_ranked_and_lead_back_to_the_input()
    {
        object[] symbols = Simulator.Sequence(Cycle, 3000, seed: 1).GetSymbols();
        Array.Fill(symbols, null, 100, 7);
        Array.Fill(symbols, "a", 500, 20);
        Array.Fill(symbols, "b", 1500, 250);
        symbols[2500] = "x";
        IReadOnlyList<Anomaly> found = AnomalySearch.Find(DataValues.ToSequence(symbols, "new"), Baseline);
        Assert.Equal(
            [2500, 2500, 1500, 1749, 500, 519],
            found.SelectMany(anomaly => new[] { anomaly.Index, anomaly.EndIndex }),
            (a, b) => Math.Abs(a - b) <= 8
        );
        Assert.All(found, anomaly =>
            Assert.Equal(symbols[(int)anomaly.Index..((int)anomaly.EndIndex + 1)], anomaly.Symbols)
        );
    }
}
