using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.Simulation;
using CsCheck;

namespace Bct.Tests;

public class ChangePointTests
{
    [Fact]
    public void Number_places_and_intervals_match_enumeration() =>
        Gen.Select(
                Gen.OneOfConst(2, 3, 9)
                    .SelectMany(symbols => Case.Run(symbols, 4, 9).Array[2, 3].Select(parts => (symbols, parts))),
                Gen.Int[0, 3],
                Gen.Int[1, 3]
            )
            .ForAll(60, input =>
            {
                ((int symbols, int[][] parts), int depth, int most) = input;
                int[] text = [.. new int[depth], .. parts.SelectMany(part => part)];
                var data = new Case(symbols, depth, [text]);
                var known = new Dictionary<(int, int), double>();
                double Evidence(int from, int to) =>
                    known.TryGetValue((from, to), out double log)
                        ? log
                        : known[(from, to)] = new PlainModel(
                            data with
                            {
                                Runs = [text[(from - depth)..to]],
                            }
                        ).LogEvidence;
                IEnumerable<int[]> Placements(int from, int count) =>
                    count == 0
                        ?
                        [
                            [from, text.Length],
                        ]
                        : Enumerable
                            .Range(from + 2, Math.Max(0, text.Length - from - 3))
                            .SelectMany(next => Placements(next, count - 1))
                            .Select(rest => (int[])[from, .. rest]);
                var byCount = Enumerable
                    .Range(0, most + 1)
                    .Select(count =>
                    {
                        var weighted = Placements(depth, count)
                            .Select(ends =>
                                (
                                    ends,
                                    prior: ends.Zip(ends.Skip(1))
                                        .Aggregate(1.0, (product, segment) =>
                                            product * (segment.Second - segment.First - 1)
                                        )
                                )
                            )
                            .ToList();
                        double total = weighted.Sum(one => one.prior);
                        return weighted.ConvertAll(one =>
                            (
                                one.ends,
                                weight: one.prior
                                    / total
                                    * Math.Exp(
                                        one.ends.Zip(one.ends.Skip(1))
                                            .Sum(segment => Evidence(segment.First, segment.Second))
                                    )
                            )
                        );
                    })
                    .ToList();

                Segmentation found = ChangePointSearch.Find(data.Sequence, data.Options, count: most, level: 0.77);
                double all = byCount.Sum(placements => placements.Sum(one => one.weight)),
                    given = byCount[most].Sum(one => one.weight);
                Assert.Equal(
                    byCount.Select(placements => placements.Sum(one => one.weight) / all),
                    found.CountPosterior,
                    (a, b) => Math.Abs(a - b) < 1e-10
                );
                Assert.Equal(
                    1,
                    byCount[most]
                        .Single(one =>
                            one.ends[1..^1].SequenceEqual(found.ChangePoints.Select(change => (int)change.Index))
                        )
                        .weight / byCount[most].Max(one => one.weight),
                    1e-9
                );
                ChangePoint last = found.ChangePoints[^1];
                double Below(long index) =>
                    byCount[most].Where(one => one.ends[^2] < index).Sum(one => one.weight) / given;
                Assert.True(Below(last.Lower) < 0.115 && (Below(last.Lower + 1) >= 0.115 || last.Lower == last.Index));
                Assert.True(Below(last.Upper + 1) > 0.885 && (Below(last.Upper) <= 0.885 || last.Upper == last.Index));
            });

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_refined_grid_comes_close_to_the_exact_posterior(int seed)
    {
        Sequence data = Joined(seed, (0.3, 1200), (0.55, 900), (0.02, 30), (0.6, 1100));
        var options = new ModelOptions { Depth = 3 };
        Segmentation exact = ChangePointSearch.Find(data, options),
            grid = ChangePointSearch.Find(data, options, null, 10, 0.95, Work.None, exactPoints: 0);
        Assert.Equal((true, false), (exact.IsExact, grid.IsExact));
        Assert.Equal(exact.CountPosterior, grid.CountPosterior, (a, b) => Math.Abs(a - b) < 0.02);
        Assert.Equal(
            exact.ChangePoints.Select(change => change.Index),
            grid.ChangePoints.Select(change => change.Index)
        );
        Assert.Equal(
            exact.ChangePoints.Select(change => change.Lower),
            grid.ChangePoints.Select(change => change.Lower),
            (a, b) => Math.Abs(a - b) <= 15
        );
    }

    [Fact]
    public void A_short_segment_between_grid_points_is_found_in_long_data()
    {
        Segmentation found = ChangePointSearch.Find(
            Joined(1, (0.1, 30_050), (0.98, 60), (0.1, 30_000)),
            new ModelOptions { Depth = 1 }
        );
        Assert.Equal([30_050, 30_110], found.ChangePoints.Select(change => change.Index), (a, b) =>
            Math.Abs(a - b) <= 12
        );
    }

    [Fact]
    public void Steady_data_has_no_change() =>
        Assert.InRange(
            ChangePointSearch.Find(Joined(1, (0.3, 1500)), new ModelOptions { Depth = 3 }).NoChangeProbability,
            0.8,
            1
        );

    /// <summary>Stretches that each repeat their last symbol with their own probability.</summary>
    private static Sequence Joined(int seed, params (double Stay, int Length)[] parts) =>
        new Case(
            2,
            0,
            [
                [
                    .. parts.SelectMany(
                        (part, i) =>
                            Simulator
                                .Sequence(
                                    StatedChain.Of([
                                        ("0", [part.Stay, 1 - part.Stay]),
                                        ("1", [1 - part.Stay, part.Stay]),
                                    ]),
                                    part.Length,
                                    (10 * seed) + i
                                )
                                .GetSymbols()
                                .Cast<int>()
                    ),
                ],
            ]
        ).Sequence;
}
