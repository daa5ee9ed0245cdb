using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;
using CsCheck;

namespace Bct.Tests;

public class SupportedPosteriorTests
{
    [Fact]
    public void The_nodes_are_the_groups_of_pasts_that_a_plain_split_gives() => Case.Any.ForAll(150, data =>
        {
            SupportedTree tree = data.Fit().Supported(Work.None).Tree;
            var input = TrieInput.Of(data.Sequence, data.Depth, data.Padded);

            void Compare(int node, int[] points, int lag, bool isPool)
            {
                IEnumerable<SymbolCount> row = points
                    .GroupBy(point => input.Text[point], (symbol, same) => new SymbolCount(symbol, same.Count()))
                    .OrderBy(entry => entry.Symbol);
                Assert.Equal(row, tree.Rows[tree[node].Row]);
                IGrouping<int, int>[] groups = [];
                for (
                    ;
                    !isPool
                        && groups.Length < 2
                        && lag < data.Depth
                        && (lag == 0 || input.Text[points[0] - lag] < data.Symbols);

                )
                {
                    lag++;
                    groups = [.. points.GroupBy(point => input.Text[point - lag]).OrderBy(group => group.Key)];
                }

                IGrouping<int, int>[] supported =
                    groups.Length < 2 ? [] : Array.FindAll(groups, group => group.Count() >= 4);
                int[] pool = supported.Length == 0 ? [] : [.. groups.Except(supported).SelectMany(group => group)];
                Assert.Equal(supported.Length == 0 ? 0 : lag, tree[node].Lag);
                Assert.Equal(supported.Length + Math.Sign(pool.Length), tree[node].EndChild - tree[node].FirstChild);
                foreach (IGrouping<int, int> group in supported)
                {
                    Compare(tree.Child(node, group.Key), [.. group], lag, isPool: false);
                }

                if (pool.Length > 0)
                {
                    Compare(tree[node].EndChild - 1, pool, lag, isPool: true);
                }
            }

            Compare(0, input.Positions(), 0, isPool: false);
        });

    [Fact]
    public void The_evidence_and_the_order_are_sums_over_all_prunings() => Case.Small.ForAll(150, data =>
        {
            SupportedPosterior posterior = data.Fit().Supported(Work.None);
            SupportedTree tree = posterior.Tree;

            // The prior times the evidence of every pruning that asks no further back than a lag.
            List<double> Prunings(int node, int lag)
            {
                if (tree[node].Lag == 0 || tree[node].Lag > lag)
                {
                    return [posterior.Own(node)];
                }

                List<double> split = [Math.Log(1 - posterior.Beta)];
                for (int child = tree[node].FirstChild; child < tree[node].EndChild; child++)
                {
                    List<double> below = Prunings(child, lag);
                    split = [.. from one in split from other in below select one + other];
                }

                return [Math.Log(posterior.Beta) + posterior.Own(node), .. split];
            }

            int[] lags =
            [
                .. Enumerable.Range(0, tree.Count).Select(node => tree[node].Lag).Append(0).Distinct().Order(),
            ];
            double[] logs =
            [
                .. lags.Select(
                    (lag, rank) => LogMath.Sum([.. Prunings(0, lag)]) - (rank * Math.Log(tree[0].Points) / 2)
                ),
            ];

            Assert.Equal(LogMath.Sum([.. Prunings(0, data.Depth)]), posterior.LogEvidence, 1e-9);
            Assert.Equal(1, posterior.LogOrderLaw(Work.None).Sum(Math.Exp), 1e-12);
            Assert.All(lags, (lag, rank) =>
                Assert.Equal(logs[rank] - LogMath.Sum(logs), posterior.LogOrderLaw(Work.None)[lag], 1e-9)
            );
        });

    [Fact]
    public void A_leafs_evidence_is_that_of_its_urns() => Case.Any.ForAll(40, data =>
        {
            SupportedPosterior posterior = data.Fit().Supported(Work.None);
            DirichletMixture mixture = posterior.Mixture;
            float[] even = [.. Enumerable.Repeat(1f, DirichletMixture.Components)];

            double Urn(SymbolCount[] row, int component) =>
                row.SelectMany(entry =>
                        Enumerable
                            .Range(0, (int)entry.Count)
                            .Select(seen => mixture.Parameter(component, entry.Symbol) + seen)
                    )
                    .Select((balls, drawn) => Math.Log(balls / (mixture.Strength(component) + drawn)))
                    .Sum();

            Assert.All(posterior.Tree.Rows, (row, number) =>
                Assert.Equal(
                    LogMath.Sum([.. even.Select((_, k) => Urn(row, k))]),
                    mixture.LogEvidence(number, even),
                    1e-4
                )
            );
        });

    [Fact]
    public void A_sample_of_all_points_has_each_once_with_its_past() => Case.Any.ForAll(100, data =>
        {
            Model model = data.Fit();
            var input = TrieInput.Of(data.Sequence, data.Depth, data.Padded);
            int[] lengths = input.ContextLengths();

            IEnumerable<string> sampled = PointSample
                .Of(model, input.Points, new RandomSource(1), Work.None)
                .Select(point =>
                {
                    var text = new Bct.Data.Codes();
                    point.AddPast(model.Posterior.Trie, text);
                    return Case.Key([.. text.ToArray(0, text.Length), point.Symbol]);
                });

            IEnumerable<string> expected =
                from point in input.Positions()
                let length = lengths?[point] ?? data.Depth
                select Case.Key(input.Text.ToArray(point - length, length + 1));
            Assert.Equal(Case.Key(expected), Case.Key(sampled));
        });
}
