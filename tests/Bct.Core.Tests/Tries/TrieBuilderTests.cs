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
    [InlineData(nameof(BuildPath.SuffixArray))]
    public void Each_path_has_the_contexts_and_counts_of_a_plain_trie(string name)
    {
        BuildPath path = Enum.Parse<BuildPath>(name);
        Case.Any.Where(data => path != BuildPath.Complete || (!data.Padded && Math.Pow(data.Symbols, data.Depth + 1) < 1e5)).ForAll(150, data =>
        {
            var plain = new PlainModel(data);
            Model model = data.Fit(path);
            AssertCounts(plain, model);
            Assert.Equal(plain.LogEvidence, model.LogEvidence, 1e-8);
            Assert.True(path == BuildPath.Complete || model.Posterior.Trie.NodeCount <= 2 * model.Observations);
        });
    }

    [Theory]
    [InlineData(2, 13, 0.02)]
    [InlineData(3, 9, 1)]
    public void Paths_agree_on_data_large_enough_for_several_cores_and_for_counters_to_wrap(int symbols, int depth, double noise)
    {
        var random = new Random(1);
        var data = new Case(symbols, depth, [[.. Enumerable.Range(0, 400_000).Select(_ => random.NextDouble() < noise ? random.Next(symbols) : 0)]]);
        Model complete = data.Fit(BuildPath.Complete);
        foreach (BuildPath path in (BuildPath[])[BuildPath.Distinct, BuildPath.Packed, BuildPath.SuffixArray])
        {
            Model model = data.Fit(path);
            Assert.Equal(complete.LogEvidence, model.LogEvidence, 1e-7);
            Assert.Equal(complete.GetMapTrees(3).Select(tree => tree.LogPosterior), model.GetMapTrees(3).Select(tree => tree.LogPosterior), (a, b) => Math.Abs(a - b) < 1e-7);
        }
    }

    [Fact]
    public void The_suffix_array_is_the_sorted_suffixes() => Gen.Int[1, 6].SelectMany(symbols => Case.Run(symbols, 1, 300)).ForAll(500, text =>
    {
        int[] order = SuffixArray.Of<int>(text, 6, Work.None), shared = SuffixArray.SharedByStart<int>(text, order, Work.None);
        Assert.Equal(Enumerable.Range(0, text.Length).OrderBy(start => Case.Key(text[start..]), StringComparer.Ordinal), order);
        Assert.Equal(order.Select((start, rank) => rank == 0 ? 0 : text.AsSpan(start).CommonPrefixLength(text.AsSpan(order[rank - 1]))), order.Select(start => shared[start]));
    });

    [Theory]
    [InlineData(2)]
    [InlineData(50)]
    public void Counts_pass_32_bits(int symbols)
    {
        CountTable counts = CountTable.Empty(1, symbols, complete: false);
        counts.Add(0, 1, int.MaxValue);
        counts = counts.WithRoomFor(1L << 40);
        counts.Add(0, 1, 1L << 39);
        Assert.Equal([new SymbolCount(1, int.MaxValue + (1L << 39))], counts.Row(0));
    }

    internal static void AssertCounts(PlainModel plain, Model model) => Assert.Equal(
        plain.Counts.ToDictionary(pair => pair.Key, pair => string.Join(',', pair.Value)),
        model.GetContexts().Cast<SymbolContext>().ToDictionary(row => Case.Key(row.Facts.Codes), row => string.Join(',', row.Counts)));
}
