using Bct.Inference;
using Bct.Leaves;

namespace Bct.Tests;

/// <summary>The recursions against sums over every tree of a small class.</summary>
public class EnumerationTests
{
    [Fact]
    public void Evidence_and_all_trees_in_order() => Case.Small.ForAll(150, data =>
        {
            var plain = new PlainModel(data);
            (var trees, double evidence) = plain.Enumerate();
            var byKey = trees.ToDictionary(tree => Case.Key(tree.Leaves));
            Model model = data.Fit();
            Tree[] listed = [.. model.GetMapTrees(100_000)];

            Assert.Equal(evidence, model.LogEvidence, 1e-9);
            Assert.Equal(trees.Count, listed.DistinctBy(Case.Key).Count());
            for (int rank = 0; rank < listed.Length; rank++)
            {
                Assert.Equal(trees[rank].LogPosterior, listed[rank].LogPosterior, 1e-8);
                Assert.Equal(byKey[Case.Key(listed[rank])].LogPosterior, listed[rank].LogPosterior, 1e-8);
                Assert.Equal(plain.LogPrior(byKey[Case.Key(listed[rank])].Leaves), listed[rank].LogPrior, 1e-9);
            }
        });

    [Fact]
    public void Dropping_hopeless_candidates_keeps_the_best_trees()
    {
        var random = new Random(2);
        Model model = new Case(
            2,
            9,
            [
                [.. Enumerable.Range(0, 300).Select(_ => random.Next(2))],
            ],
            Beta: 0.2
        ).Fit();
        Assert.Equal(
            model.GetMapTrees(20_000).Take(600).Select(tree => tree.LogPosterior),
            model.GetMapTrees(600).Select(tree => tree.LogPosterior)
        );
    }

    [Fact]
    public void A_named_tree_has_its_enumerated_posterior() => Case.Small.ForAll(60, data =>
        {
            Model model = data.Fit();
            var trees = new PlainModel(data).Enumerate().Trees;
            foreach ((string[] leaves, double logPosterior) in trees.Where((_, rank) => rank % 37 == 0))
            {
                Tree tree = model.MeasureTree(
                    leaves.Select(leaf => model.Leaves.Family.Contexts.Format([.. leaf.Select(code => (int)code)]))
                );
                Assert.Equal(logPosterior, tree.LogPosterior, 1e-8);
                Assert.Equal(trees[0].LogPosterior - logPosterior, tree.LogOdds, 1e-8);
            }
        });

    [Fact]
    public void Order_posterior() => Case.Small.ForAll(100, data =>
        {
            var byDepth = new PlainModel(data)
                .Enumerate()
                .Trees.ToLookup(tree => tree.Leaves.Max(leaf => leaf.Length), tree => tree.LogPosterior);
            IReadOnlyList<OrderProbability> rows = data.Fit().GetOrder();
            Assert.Equal(data.Depth + 1, rows.Count);
            Assert.All(rows, row => Assert.Equal(PlainModel.LogSum(byDepth[row.Order]), row.LogProbability, 1e-8));
        });

    [Fact]
    public void Order_posterior_of_deep_models_follows_the_plain_recursion() => Case.Any.ForAll(40, data =>
        {
            var plain = new PlainModel(data);
            IReadOnlyList<OrderProbability> rows = data.Fit().GetOrder();
            Assert.Equal(1, rows.Sum(row => row.Probability), 1e-9);
            Assert.All(rows.Where(row => row.Order % 11 == 2), row =>
                Assert.Equal(Math.Exp(plain.Bounded("", row.Order) - plain.LogEvidence), row.Cumulative, 1e-8)
            );
        });

    [Fact]
    public void Contexts_of_a_model_average_over_all_trees() => Case.Small.ForAll(40, data =>
        {
            var plain = new PlainModel(data);
            var trees = plain
                .Enumerate()
                .Trees.ConvertAll(tree => (tree.Leaves, Posterior: Math.Exp(tree.LogPosterior)));
            foreach (SymbolContext row in data.Fit().GetContexts().Cast<SymbolContext>())
            {
                string context = Case.Key(row.Facts.Codes);
                double leaf = trees.Where(tree => tree.Leaves.Contains(context)).Sum(tree => tree.Posterior);
                double reached = trees
                    .Where(tree => tree.Leaves.Any(other => other.StartsWith(context, StringComparison.Ordinal)))
                    .Sum(tree => tree.Posterior);
                Assert.Equal(leaf, row.LeafProbability.Value, 1e-9);
                Assert.Equal(leaf / reached, row.StopProbability.Value, 1e-8);
                Assert.Equal(
                    trees.Sum(tree =>
                        tree.Posterior
                        * plain.Mean(
                            tree.Leaves.FirstOrDefault(other => context.StartsWith(other, StringComparison.Ordinal))
                                ?? context,
                            1
                        )
                    ),
                    row.Probabilities[1],
                    1e-9
                );
            }
        });
}
