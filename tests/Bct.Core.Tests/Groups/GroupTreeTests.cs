using Bct.Data;
using Bct.Groups;
using Bct.Simulation;
using CsCheck;

namespace Bct.Tests;

public class GroupTreeTests
{
    [Fact]
    public void The_tree_is_that_of_a_literal_CanRmv() =>
        Gen.Select(
                Gen.Int[2, 3]
                    .SelectMany(symbols =>
                        Case.Run(symbols, 150, 500).Array[1, 3].Select(runs => new Case(symbols, 4, runs, Padded: true))
                    ),
                Gen.Enum<GroupMetric>(),
                Gen.OneOfConst(1, 2, double.PositiveInfinity),
                Gen.OneOfConst(0.05, 0.12, 0.3)
            )
            .ForAll(80, input =>
            {
                (Case data, GroupMetric metric, double norm, double scale) = input;
                Dictionary<string, long[]>[] groups =
                [
                    .. data.Runs.Select(run => new PlainModel(data with { Runs = [run] }).Counts),
                ];
                string[] all =
                [
                    .. groups[0]
                        .Keys.Where(context =>
                            !context.Contains((char)data.Symbols) && groups.All(group => group.ContainsKey(context))
                        ),
                ];
                double n = data.Runs.Max(run => run.Length),
                    sets = metric == GroupMetric.Max ? data.Symbols : 1 << data.Symbols;
                double Norm(IEnumerable<double> values) =>
                    double.IsInfinity(norm)
                        ? values.Max()
                        : Math.Pow(values.Average(value => Math.Pow(value, norm)), 1 / norm);
                double Radius(string w) =>
                    scale
                    * Norm(
                        groups.Select(group =>
                            Math.Sqrt(
                                4.0
                                    / group[w].Sum()
                                    * (
                                        (2 * Math.Log(2 + Math.Log2(group[w].Sum())))
                                        + Math.Log(n * n * groups.Length * sets / 0.05)
                                    )
                            )
                        )
                    );
                double Distance(string v, string w) =>
                    Norm(
                        groups
                            .Select(group =>
                                group[v]
                                    .Zip(group[w], (a, b) =>
                                        Math.Abs(((double)a / group[v].Sum()) - ((double)b / group[w].Sum()))
                                    )
                            )
                            .Select(gaps => metric == GroupMetric.Max ? gaps.Max() : gaps.Sum() / 2)
                    );
                IEnumerable<string> Below(string w) =>
                    all.Where(other => other.StartsWith(w, StringComparison.Ordinal));
                string[] staying =
                [
                    .. all.Where(w =>
                        w == ""
                        || !Below(w)
                            .All(one =>
                                Below(w[..^1])
                                    .All(other => Distance(one, other) <= 1.01 * (Radius(one) + Radius(other)))
                            )
                    ),
                ];

                GroupTree tree = GroupSelector.Select(
                    [.. data.Runs.Select(run => data.SequenceOf(run))],
                    new GroupOptions
                    {
                        Depth = 4,
                        Metric = metric,
                        Norm = norm,
                        RadiusScale = scale,
                    }
                );
                Assert.Equal(
                    all.Where(w => Below(w).Any(staying.Contains))
                        .Select(w => string.Concat(w.Select(code => (int)code)))
                        .Order(StringComparer.Ordinal),
                    tree.Nodes
                );
            });

    [Theory]
    [InlineData(GroupRadius.Uniform, 4, 16_000)]
    [InlineData(GroupRadius.Variance, 4, 8000)]
    [InlineData(GroupRadius.Average, 130, 3000)]
    public void A_shared_tree_is_recovered_and_seldom_overfitted(GroupRadius radius, int groups, int length)
    {
        var options = new GroupOptions
        {
            Radius = radius,
            Depth = 6,
            Norm = radius == GroupRadius.Average ? 1 : double.PositiveInfinity,
        };
        string[] truth = ["", "0", "00", "01", "1"];
        GroupTree[] trees =
        [
            .. Enumerable.Range(0, 20).Select(seed => GroupSelector.Select(Groups(groups, length, seed), options)),
        ];
        Assert.InRange(trees.Count(tree => tree.Nodes.Except(truth).Any()), 0, 1);
        Assert.InRange(trees.Count(tree => tree.Nodes.SequenceEqual(truth)), 19, 20);
    }

    [Fact]
    public void The_variance_radius_finds_a_rare_event_that_the_uniform_one_misses()
    {
        Sequence[] group =
        [
            Simulator.Sequence(StatedChain.Of([("0", [0.97, 0.03]), ("1", [0.83, 0.17])]), 150_000, seed: 1),
        ];
        Assert.Equal(0, GroupSelector.Select(group).Depth);
        Assert.Equal(1, GroupSelector.Select(group, new GroupOptions { Radius = GroupRadius.Variance }).Depth);
    }

    [Fact]
    public void A_tree_deeper_than_the_first_count_is_found()
    {
        // Nine zeros and then a one, over and over.
        Sequence[] group =
        [
            new Sequence(
                "cycle",
                Alphabet.Numbered(2),
                Codes.Of(Enumerable.Range(1, 50_000).Select(i => i % 10 == 0 ? 1 : 0))
            ),
        ];
        Assert.Equal(9, GroupSelector.Select(group, new GroupOptions { Depth = 30 }).Depth);
    }

    [Fact]
    public void The_average_radius_needs_enough_groups() =>
        Assert.Equal(
            "TooFewGroups",
            Assert
                .Throws<BctException>(() =>
                    GroupSelector.Select(Groups(50, 100, 1), new GroupOptions { Radius = GroupRadius.Average })
                )
                .Id
        );

    [Fact]
    public void The_policy_is_that_of_value_iteration_over_all_histories() =>
        Case.Run(3, 400, 900)
            .Array[2, 3]
            .ForAll(30, runs =>
            {
                var data = new Case(3, 3, runs);
                GroupTree tree = GroupSelector.Select(
                    [.. runs.Select(run => data.SequenceOf(run))],
                    new GroupOptions { Depth = 3, RadiusScale = 0.08 }
                );
                double Reward(int state, int action) => Math.Sin(1 + state + (5 * action));
                int[][] histories = [.. Enumerable.Range(0, 27).Select(h => new[] { h % 3, h / 3 % 3, h / 9 })];
                double[] values = new double[27];
                for (int round = 0; round < 300; round++)
                {
                    values =
                    [
                        .. histories.Select(
                            (history, h) =>
                                tree.After(history)
                                    .Leaves.Select(
                                        (leaf, action) =>
                                            Reward(history[0], action)
                                            + (
                                                0.9
                                                * leaf.Frequencies()
                                                    .Select((p, next) => p * values[((3 * h) + next) % 27])
                                                    .Sum()
                                            )
                                    )
                                    .Max()
                        ),
                    ];
                }

                IReadOnlyList<PolicyState> policy = Policy.Solve(
                    tree,
                    (state, action) => Reward((int)state, tree.GroupNames.IndexOf(action)),
                    0.9
                );
                Assert.All(Enumerable.Range(0, 27), h =>
                    Assert.Equal(
                        values[h],
                        policy
                            .Single(row =>
                                string.Concat(histories[h]).StartsWith(row.Context, StringComparison.Ordinal)
                            )
                            .Value,
                        1e-9
                    )
                );
            });

    [Fact]
    public void In_one_log_each_step_belongs_to_the_action_before_it()
    {
        var random = new Random(1);
        int[] actions = [.. Enumerable.Range(0, 3000).Select(_ => random.Next(2))],
            states = new int[3000];
        for (int t = 1; t < states.Length; t++)
        {
            states[t] = states[t - 1] ^ actions[t - 1];
        }

        var binary = new Case(2, 1, []);
        GroupTree tree = GroupSelector.Select(binary.SequenceOf(states), binary.SequenceOf(actions));
        Assert.Equal([-1.0, 1.0], MarginalEffect.Of(tree, 1, [0], [1]).Effects);
        Assert.Equal(["1", "0"], Policy.Solve(tree, (state, _) => (int)state).Select(row => row.Action));
    }

    [Fact]
    public void The_marginal_effect_is_the_mean_over_groups_with_its_standard_error()
    {
        MarginalEffect effect = MarginalEffect.Of(GroupSelector.Select(Groups(2, 40_000, 1)), 1, [0, 0], [1, 0]);
        Assert.Equal(0.7, effect.Effect, 0.02);
        Assert.Equal(Math.Abs(effect.Effects[0] - effect.Effects[1]) / 2, effect.StandardError.Value, 1e-12);
    }

    /// <summary>Groups of unequal length with the tree {1, 00, 01} and two sets of probabilities.</summary>
    private static Sequence[] Groups(int count, int length, int seed) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(group =>
                {
                    double low = group % 2 == 0 ? 0.1 : 0.2;
                    return Simulator.Sequence(
                        StatedChain.Of([("1", [0.5, 0.5]), ("00", [low, 1 - low]), ("01", [1 - low, low])]),
                        length + group,
                        (1000 * seed) + group
                    );
                }),
        ];
}
