using Bct.Checks;
using Bct.Inference;
using Bct.Tries;
using CsCheck;

namespace Bct.Tests;

public class LaneEvidenceTests
{
    [Fact]
    public void Eight_passes_at_once_give_what_each_gives_alone() => Case.Any.ForAll(80, data => AssertSame(data));

    [Fact]
    public void They_do_so_when_the_odds_pass_the_range_of_a_double_and_come_back()
    {
        var random = new Random(1);
        int[] run =
        [
            .. Enumerable
                .Range(0, 9000)
                .Select(i =>
                    i < 2000 ? i % 2
                    : i < 4000 ? i / 50 % 2
                    : random.Next(2)
                ),
        ];
        AssertSame(new Case(2, 300, [run], Beta: 0.9));
    }

    [Fact]
    public void Sums_of_logarithms_are_those_of_a_plain_loop() =>
        Gen.Double[-60, 5]
            .Array[1, 30]
            .ForAll(200, logs =>
            {
                logs[^1] = logs.Length > 3 ? double.NegativeInfinity : logs[^1];
                double[] other = [.. logs.Select((_, i) => i % 3 * 0.7)];
                Assert.Equal(PlainModel.LogSum(logs.Zip(other, (a, b) => a + b)), LogSums.Dot(logs, other), 1e-13);
            });

    private static void AssertSame(Case data)
    {
        var input = TrieInput.Of(data.Sequence, data.Depth, data.Padded);
        var segments = new SymbolSegments(data.Sequence, input, data.Options.For(data.Sequence), Work.None);
        var plain = new SegmentEvidence(segments, Work.None);
        SegmentEvidence lanes = Assert.IsType<LaneEvidence>(segments.ManyPasses(Work.None));
        var random = new Random(input.Points);
        int[] Places(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => random.Next(input.Points + 1)).Distinct().Order()];
        int[] starts = Places(8);
        int[] boundaries = Places(40);
        foreach (bool backwards in (bool[])[false, true])
        {
            Assert.All(plain.From(starts, boundaries, backwards).Zip(lanes.From(starts, boundaries, backwards)), pair =>
                AssertClose(pair.First, pair.Second)
            );
        }

        AssertClose(plain.Splits(starts[0], starts[^1]).Before, lanes.Splits(starts[0], starts[^1]).Before);
        AssertClose(plain.Splits(starts[0], starts[^1]).After, lanes.Splits(starts[0], starts[^1]).After);

        // A tie between two places may go either way, but both have the same weight.
        Windows[] scales =
        [
            .. new[] { input.Points, input.Points / 2, 21, 10 }
                .Where(length => length >= 10)
                .Select(length => new Windows(length, input.Points)),
        ];
        double[] Weights(SegmentEvidence evidence) =>
            [
                .. evidence
                    .BestSplits(scales, Work.None)
                    .Zip(scales.SelectMany(scale => scale.All), (split, window) =>
                        split.Gain
                        + plain.LogLengths[split.Place - window.Start]
                        + plain.LogLengths[window.End - split.Place]
                    ),
            ];
        AssertClose(Weights(plain), Weights(lanes));
    }

    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (a, b) => a == b || Math.Abs(a - b) < 1e-8);
}
