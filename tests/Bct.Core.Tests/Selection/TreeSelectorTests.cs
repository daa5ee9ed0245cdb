using Bct.Entropy;
using Bct.Inference;
using Bct.Selection;
using CsCheck;

namespace Bct.Tests;

public class TreeSelectorTests
{
    [Theory]
    [InlineData(SelectionCriterion.Bic)]
    [InlineData(SelectionCriterion.Kt)]
    public void The_tree_is_the_smallest_minimiser_among_all_feasible_ones(SelectionCriterion criterion) =>
        Gen.Select(Case.Small, Gen.OneOfConst(1, 1, 3), Gen.OneOfConst(0.1, 0.5, 0))
            .ForAll(150, input =>
            {
                (Case data, int least, double penalty) = (
                    input.Item1 with
                    {
                        Concentration = 0.5,
                    },
                    input.Item2,
                    input.Item3
                );
                var plain = new PlainModel(data);
                long length = data.Sequence.SymbolCount,
                    scored = plain.Counts[""].Sum();
                least = (int)Math.Min(least, scored);
                double Score(string[] leaves) =>
                    criterion == SelectionCriterion.Bic
                        ? leaves.Sum(leaf =>
                            (penalty * Math.Log(length))
                            - plain
                                .Counts[leaf]
                                .Sum(count =>
                                    count == 0 ? 0 : count * Math.Log((double)count / plain.Counts[leaf].Sum())
                                )
                        )
                        : ((length - scored) * Math.Log(data.Symbols)) - leaves.Sum(plain.Leaf);
                string[][] feasible =
                [
                    .. plain
                        .Enumerate()
                        .Trees.Select(tree => Array.FindAll(tree.Leaves, plain.Counts.ContainsKey))
                        .Where(leaves => leaves.All(leaf => plain.Counts[leaf].Sum() >= least)),
                ];
                double best = feasible.Min(Score);

                SelectedTree tree = TreeSelector.Select(
                    data.Sequence,
                    new SelectionOptions
                    {
                        Criterion = criterion,
                        Depth = data.Depth,
                        PadStart = data.Padded,
                        MinCount = least,
                        Penalty = penalty,
                    }
                );
                Assert.Equal(best, tree.Score.Value, 1e-9);
                Assert.Equal(
                    Case.Key(
                        feasible
                            .Where(leaves => Score(leaves) < best + 1e-10)
                            .MinBy(leaves => leaves.Sum(leaf => leaf.Length))
                    ),
                    Case.Key(tree)
                );
            });

    [Fact]
    public void Context_prunes_as_the_plain_algorithm_does() =>
        Gen.Select(Case.Any.Where(data => data.Symbols < 10), Gen.OneOfConst(0.7, 1.9, 4.1, 0))
            .ForAll(150, input =>
            {
                (Case data, double cutoff) = (input.Item1 with { Padded = true }, input.Item2);
                Dictionary<string, long[]> counts = new PlainModel(data).Counts;
                HashSet<string> kept =
                [
                    .. counts.Keys.Where(context =>
                        context == "" || (counts[context].Sum() >= 2 && !context.Contains((char)data.Symbols))
                    ),
                ];
                int Children(string context) =>
                    Enumerable.Range(0, data.Symbols).Count(symbol => kept.Contains(context + (char)symbol));
                double Divergence(long[] own, long[] parent) =>
                    own.Select(
                            (count, i) =>
                                count == 0 ? 0 : count * Math.Log((double)count / own.Sum() / parent[i] * parent.Sum())
                        )
                        .Sum();
                foreach (
                    string context in kept.Where(context => context != "")
                        .OrderByDescending(context => context.Length)
                        .ToList()
                )
                {
                    if (
                        Children(context) == 0
                        && Math.Max(0, Divergence(counts[context], counts[context[..^1]])) < cutoff
                    )
                    {
                        kept.Remove(context);
                    }
                }

                SelectedTree tree = TreeSelector.Select(
                    data.Sequence,
                    new SelectionOptions
                    {
                        Criterion = SelectionCriterion.Context,
                        Depth = data.Depth,
                        Cutoff = cutoff,
                    }
                );
                Assert.Equal(Case.Key(kept.Where(context => Children(context) < data.Symbols)), Case.Key(tree));
            });

    [Fact]
    public void A_model_kept_current_gives_the_tree_of_all_its_data() =>
        Case
            .Any.SelectMany(data => Case.Run(data.Symbols, 1, 200).Select(more => (data, more)))
            .ForAll(60, input =>
            {
                Model model = input.data.Fit();
                model.Update(input.data.SequenceOf(input.more));
                SelectedTree online = TreeSelector.Select(model),
                    whole = TreeSelector.Select(
                        input.data.Then(input.more).Sequence,
                        new SelectionOptions { Depth = model.Depth, PadStart = model.PadStart }
                    );
                Assert.Equal(whole.Contexts, online.Contexts);
                Assert.Equal(whole.Score.Value, online.Score.Value, 1e-8);
            });

    [Fact]
    public void A_tree_that_is_not_proper_makes_a_chain()
    {
        var data = new Case(
            3,
            3,
            [
                [
                    .. Enumerable
                        .Range(0, 4000)
                        .Select(i =>
                            (i % 4) switch
                            {
                                1 => 1,
                                3 => 2,
                                _ => 0,
                            }
                        ),
                ],
            ]
        );
        SelectedTree tree = TreeSelector.Select(data.Sequence);
        Assert.Equal(["01", "02", "1", "2"], tree.Contexts);
        Assert.Equal(0, tree.LogLikelihood, 1e-9);
        Assert.InRange(EntropyPosterior.Of(tree).Estimate, 0, 0.02);
    }
}
