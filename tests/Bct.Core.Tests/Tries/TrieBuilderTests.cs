using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;
using CsCheck;

namespace Bct.Tests;

public class TrieBuilderTests
{
    [Theory]
    [InlineData(nameof(BuildPath.Complete))]
    [InlineData(nameof(BuildPath.Distinct))]
    [InlineData(nameof(BuildPath.Packed))]
    [InlineData(nameof(BuildPath.Runs))]
    [InlineData(nameof(BuildPath.SuffixArray))]
    public void Each_path_has_the_contexts_and_counts_of_a_plain_trie(string name)
    {
        BuildPath path = Enum.Parse<BuildPath>(name);
        Case.Any.Where(data =>
                path != BuildPath.Complete || (!data.Padded && Math.Pow(data.Symbols, data.Depth + 1) < 1e5)
            )
            .Where(data => path != BuildPath.Runs || (!data.Padded && data.Symbols < 256 && data.Depth > 0))
            .ForAll(150, data =>
            {
                var plain = new PlainModel(data);
                Model model = data.Fit(path);
                AssertCounts(plain, model);
                Assert.Equal(plain.LogEvidence, model.LogEvidence, 1e-8);
                Assert.True(path == BuildPath.Complete || model.Posterior.Trie.NodeCount <= 2 * model.Observations);
            });
    }

    [Theory]
    [InlineData(2, 15, 0.02)]
    [InlineData(4, 8, 0.3)]
    [InlineData(5, 7, 0.9)]
    [InlineData(3, 9, 1)]
    public void Paths_agree_on_data_large_enough_for_several_cores_and_for_counters_to_wrap(
        int symbols,
        int depth,
        double noise
    )
    {
        var random = new Random(1);
        var data = new Case(
            symbols,
            depth,
            [
                [.. Enumerable.Range(0, 400_000).Select(_ => random.NextDouble() < noise ? random.Next(symbols) : 0)],
            ]
        );
        Model complete = data.Fit(BuildPath.Complete);
        foreach (
            BuildPath path in (BuildPath[])[BuildPath.Distinct, BuildPath.Packed, BuildPath.Runs, BuildPath.SuffixArray]
        )
        {
            Model model = data.Fit(path);
            Assert.Equal(complete.LogEvidence, model.LogEvidence, 1e-7);
            Assert.Equal(
                complete.GetMapTrees(3).Select(tree => tree.LogPosterior),
                model.GetMapTrees(3).Select(tree => tree.LogPosterior),
                (a, b) => Math.Abs(a - b) < 1e-7
            );
        }
    }

    [Theory]
    [InlineData(2, 0.03, false)]
    [InlineData(3, 0.1, false)]
    [InlineData(4, 1, true)]
    [InlineData(300, 0.5, true)]
    [InlineData(2, 0, false)]
    public void The_chosen_path_agrees_with_the_suffix_array_on_long_deep_data(int symbols, double noise, bool padded)
    {
        var random = new Random(2);
        int[] Run(int length) =>
            [
                .. Enumerable
                    .Range(0, length)
                    .Select(i => random.NextDouble() < noise || i % 37 == 0 ? 1 + random.Next(symbols - 1) : 0),
            ];
        int[] repeated = Run(9000);
        var data = new Case(symbols, 150, [Run(30_000), repeated, [.. Run(100), .. repeated]], padded);
        Model chosen = data.Fit();
        Model sorted = data.Fit(BuildPath.SuffixArray);
        Assert.Equal(sorted.Posterior.Trie.NodeCount, chosen.Posterior.Trie.NodeCount);
        Assert.Equal(sorted.LogEvidence, chosen.LogEvidence, 1e-7);
        Assert.Equal(Case.Key(sorted.GetMapTrees().Single()), Case.Key(chosen.GetMapTrees().Single()));
    }

    [Fact]
    public void Sorting_ties_stops_at_its_budget()
    {
        var input = TrieInput.Of(new Case(2, 640, [new int[2000]]).Sequence, 640, padded: false);
        Assert.Null(PackedSort.Sort(input, null, input.Positions(), 8 * input.Points, Work.None));
        Assert.NotNull(PackedSort.Sort(input, null, input.Positions(), 9 * input.Points, Work.None));
    }

    [Theory]
    [InlineData(2, 15)]
    [InlineData(3, 10)]
    [InlineData(4, 8)]
    [InlineData(6, 6)]
    public void Narrow_counts_read_as_the_wide_ones_that_replace_them_and_can_be_updated(int symbols, int depth)
    {
        var random = new Random(3);
        int[] Run(int length) =>
            [.. Enumerable.Range(0, length).Select(_ => random.Next(3) == 0 ? random.Next(symbols) : 0)];
        var data = new Case(symbols, depth, [Run(300_000)]);
        Model model = data.Fit();
        CountTable narrow = Assert.IsType<NarrowCounts>(model.Leaves.Counts);
        CountTable wide = narrow.WithRoomFor(300_000);
        var score = CountScore.Dirichlet(symbols, 0.5);
        object Read(CountTable counts, int node) =>
            (counts.Total(node), counts.Find(node, 1), counts.Score(node, 1, score));
        Assert.DoesNotContain(Enumerable.Range(0, model.Posterior.Trie.NodeCount), node =>
            !narrow.Row(node).SequenceEqual(wide.Row(node)) || !Read(narrow, node).Equals(Read(wide, node))
        );

        int[] more = Run(500);
        _ = model.GetMapTrees().Single();
        model.Update(data.SequenceOf(more));
        Model whole = data.Then(more).Fit(BuildPath.Packed);
        Assert.Equal(whole.LogEvidence, model.LogEvidence, 1e-7);
        Assert.Equal(whole.GetMapTrees().Single().LogPosterior, model.GetMapTrees().Single().LogPosterior, 1e-7);
    }

    [Fact]
    public void The_suffix_array_is_the_sorted_suffixes() =>
        Gen.Int[1, 6]
            .SelectMany(symbols => Case.Run(symbols, 1, 300))
            .ForAll(500, text =>
            {
                int[] order = SuffixArray.Of<int>(text, 6, Work.None),
                    shared = SuffixArray.SharedByStart<int>(text, order, Work.None);
                Assert.Equal(
                    Enumerable.Range(0, text.Length).OrderBy(start => Case.Key(text[start..]), StringComparer.Ordinal),
                    order
                );
                Assert.Equal(
                    order.Select(
                        (start, rank) =>
                            rank == 0 ? 0 : text.AsSpan(start).CommonPrefixLength(text.AsSpan(order[rank - 1]))
                    ),
                    order.Select(start => shared[start])
                );
            });

    [Theory]
    [InlineData(2)]
    [InlineData(50)]
    public void Counts_pass_32_bits(int symbols)
    {
        WritableCounts counts = WritableCounts.Empty(1, symbols, complete: false);
        counts.Add(0, 1, int.MaxValue);
        counts = counts.WithRoomFor(1L << 40);
        counts.Add(0, 1, 1L << 39);
        Assert.Equal([new SymbolCount(1, int.MaxValue + (1L << 39))], counts.Row(0));
    }

    internal static void AssertCounts(PlainModel plain, Model model) =>
        Assert.Equal(
            plain.Counts.ToDictionary(pair => pair.Key, pair => string.Join(',', pair.Value)),
            model
                .GetContexts()
                .Cast<SymbolContext>()
                .ToDictionary(row => Case.Key(row.Facts.Codes), row => string.Join(',', row.Counts))
        );
}
