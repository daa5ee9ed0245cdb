using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Pairs;
using Bct.Reading;
using CsCheck;

namespace Bct.Tests.Pairs;

public class InfluenceTests
{
    private const int Length = 4000;

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void A_source_that_only_follows_a_slow_clock_is_doubted(double noise)
    {
        var random = new Random(1);
        int Blurred(int t, double flip) => (t / 60 % 2) ^ (random.NextDouble() < flip ? 1 : 0);
        int?[] clock = [.. Enumerable.Range(0, 20_000).Select(t => Blurred(t, noise))];
        int?[] early = [.. Enumerable.Range(0, 20_000).Select(t => Blurred(t + 5, 0.2))];
        List<string> warnings = [];

        Influence found = Influence.Of(Of(early), Of(clock), null, new Work { Warning = warnings.Add });

        Assert.True(found.LogBayesFactor > 3);
        Assert.Contains("passes -Depth 10", Assert.Single(warnings));
    }

    [Fact]
    public void A_true_copy_is_not_doubted()
    {
        var random = new Random(1);
        int?[] source = [.. Enumerable.Range(0, Length).Select(_ => random.Next(2))];
        int?[] target = [0, 0, .. source[..^2].Select(bit => bit ^ (random.Next(4) == 0 ? 1 : 0))];
        List<string> warnings = [];

        Influence found = Influence.Of(Of(source), Of(target), null, new Work { Warning = warnings.Add });

        Assert.True(found.LogBayesFactor > 3);
        Assert.Empty(warnings);
    }

    [Fact]
    public void The_weights_are_the_sums_over_all_trees() =>
        Gen.Select(Gen.Int[0, 2].Array[120], Gen.Int[0, 1].Array[120], Gen.Bool)
            .ForAll(30, input =>
            {
                var aligned = new AlignedSequences(
                    [Of([.. input.Item1.Cast<int?>()]), Of([0, 1, .. input.Item2.Cast<int?>().Skip(2)])],
                    2,
                    input.Item3
                );
                Variable target = aligned.Variable(1, 0);
                Variable[] own = [aligned.Variable(1, 1), aligned.Variable(1, 2)];
                Variable[] source = [aligned.Variable(0, 2), aligned.Variable(0, 1)];
                var evidence = CountScore.Dirichlet(2, 0.3);

                // Every tree of some points, as its prior times its evidence, and whether it asks the source.
                static List<(double Weight, bool Asks)> Split(
                    int[] points,
                    Variable variable,
                    double prior,
                    Func<int[], List<(double, bool)>> trees
                ) =>
                    points
                        .GroupBy(variable.At)
                        .Aggregate(new List<(double Weight, bool Asks)> { (prior, false) }, (sofar, child) =>
                            [
                                .. from a in sofar
                                from b in trees([.. child])
                                select (a.Weight * b.Item1, a.Asks || b.Item2),
                            ]
                        );
                bool withData = true;
                double Leaf(int[] points) =>
                    !withData
                        ? 1
                        : Math.Exp(
                            points.GroupBy(target.At).Sum(same => evidence.Cell.Of(same.Count()))
                                - evidence.Total.Of(points.Length)
                        );
                bool Splits(int[] points) => points.Length >= 8 && points.DistinctBy(target.At).Count() > 1;
                List<(double, bool)> OfSource(int[] points, int level) =>
                    Splits(points) && level < 2
                        ?
                        [
                            (0.6 * Leaf(points), true),
                            .. Split(points, source[level], 0.4, child => OfSource(child, level + 1)),
                        ]
                        : [(Leaf(points), true)];
                List<(double Weight, bool Asks)> OfOwn(int[] points, int level)
                {
                    double stop = level < 2 ? 0.6 : 1;
                    List<(double Weight, bool Asks)> trees = !Splits(points)
                        ? [(Leaf(points), false)]
                        :
                        [
                            (stop * 0.8 * Leaf(points), false),
                            .. Split(points, source[0], stop * 0.2, child => OfSource(child, 1)),
                            .. level < 2 ? Split(points, own[level], 0.4, child => OfOwn(child, level + 1)) : [],
                        ];
                    return
                    [
                        .. trees.GroupBy(tree => tree.Asks, (asks, alike) => (alike.Sum(tree => tree.Weight), asks)),
                    ];
                }

                var trees = new InfluenceTrees(target, 2, own, source, aligned.Points, Work.None);
                var prior = new InfluencePrior(0.3, 0.4, 0.2);
                double all = OfOwn(aligned.Points, 0).Sum(tree => tree.Weight);
                Assert.Equal(Math.Log(all), trees.Posterior(prior).LogEvidence, 1e-9);

                double some = OfOwn(aligned.Points, 0).Single(tree => tree.Asks).Weight;
                withData = false;
                double before = OfOwn(aligned.Points, 0).Single(tree => tree.Asks).Weight;
                Assert.Equal(Math.Log(some / before), trees.LogEvidences(prior, [0.5, 0.2]).Some[1], 1e-9);
            });

    [Theory]
    [InlineData(1, false)]
    [InlineData(9, false)]
    [InlineData(0, true)]
    public void A_noisy_copy_has_its_rate_and_lag_one_way_only(int lag, bool simultaneous)
    {
        int?[] x = Coin(1);
        Sequence copy = Of(Echo(x, lag, 2));
        Influence forward = Influence.Of(
            Of(x),
            copy,
            new()
            {
                Simultaneous = simultaneous,
                Seed = 1,
                Level = 0.999,
            }
        );
        Influence back = Influence.Of(copy, Of(x), new() { Seed = 1 });

        Assert.InRange(Math.Log(2) + (0.1 * Math.Log(0.1)) + (0.9 * Math.Log(0.9)), forward.Lower, forward.Upper);
        Assert.InRange(forward.Upper - forward.Lower, 0.02, 0.1);
        Assert.Equal([lag], forward.Lags);
        Assert.True(back is { LogBayesFactor: < 0, Lower: 0, Upper: < 0.003, Lags: [] });
    }

    [Fact]
    public void An_exclusive_or_with_the_targets_own_past_is_one_bit()
    {
        int?[] x = Coin(1);
        int?[] y = new int?[Length];
        for (int t = 0; t < Length; t++)
        {
            y[t] = t < 2 ? 0 : x[t - 1] ^ y[t - 2];
        }

        Assert.Equal(1, Influence.Of(Of(x), Of(y), new() { Unit = InformationUnit.Bits }).Estimate, 0.01);
    }

    [Fact]
    public void A_common_cause_is_no_influence_once_it_is_given()
    {
        int?[] cause = Coin(1);
        (Sequence early, Sequence late) = (Of(Echo(cause, 1, 2)), Of(Echo(cause, 6, 3)));

        Assert.True(Influence.Of(early, late).LogBayesFactor > 100);
        Assert.True(Influence.Of(early, late, new() { Given = [Of(cause)] }).LogBayesFactor < 0);
    }

    [Fact]
    public void A_gap_in_either_keeps_the_rest_aligned()
    {
        int?[] x = Coin(1);
        int?[] y = Echo(x, 1, 2);
        x[0] = x[100] = y[500] = y[501] = y[^1] = null;

        Influence padded = Influence.Of(
            Of(x),
            Of(y),
            new()
            {
                Fit = new ModelOptions { Depth = 3, PadStart = true },
            }
        );
        Influence plain = Influence.Of(Of(x), Of(y), new() { Fit = new ModelOptions { Depth = 3 } });

        Assert.Equal((Length - 5, Length - 5 - 9), (padded.Observations, plain.Observations));
        Assert.Equal(0.368, plain.Estimate, 0.03);
        Assert.Equal(plain.Observations, plain.GetTree().Observations);
    }

    private static Sequence Of(int?[] values) => DataValues.ToSequence(values, "x");

    private static int?[] Coin(long seed)
    {
        var random = new RandomSource(seed);
        return [.. Enumerable.Range(0, Length).Select(_ => random.Below(2))];
    }

    private static int?[] Echo(int?[] of, int lag, long seed)
    {
        var random = new RandomSource(seed);
        return [.. of.Select((_, t) => of[Math.Max(t - lag, 0)] ^ (random.Uniform() < 0.1 ? 1 : 0))];
    }
}
