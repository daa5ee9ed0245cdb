using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.Tries;
using CsCheck;

namespace Bct.Tests;

public class LongChangeTests
{
    [Fact]
    public void Counts_give_the_evidence_of_a_stretch_either_way() =>
        Case
            .Small.Where(data => data.Fit().Frequencies.Length > 1)
            .ForAll(100, data =>
            {
                var input = TrieInput.Of(data.Sequence, data.Depth, data.Padded);
                Model whole = data.Fit();
                var trie = new PrunedTrie(whole);
                var segments = new SymbolSegments(data.Sequence, input, whole.Options, Work.None);
                var counted = new CountEvidence(
                    segments,
                    trie,
                    trie.CellsOf(input, input.Positions(), Work.None),
                    null,
                    Work.None
                );
                int[] all = [.. Enumerable.Range(0, input.Points + 1)];
                int[] starts = [0, input.Points / 3, input.Points];

                foreach (bool backwards in (bool[])[false, true])
                {
                    double[][] expected = new SegmentEvidence(segments, Work.None).From(starts, all, backwards);
                    Assert.Equal(
                        expected.SelectMany(row => row),
                        counted.From(starts, all, backwards).SelectMany(row => row),
                        (a, b) => a == b || Math.Abs(a - b) < 1e-5
                    );
                }
            });

    [Fact]
    public void A_change_in_one_deep_context_and_a_short_burst_are_found_in_long_data()
    {
        Segmentation found = ChangePointSearch.Find(
            Bits(
                (at, past) =>
                    at is >= 251_000 and < 251_300 ? 0.9
                    : at >= 100_000 && past == 0b101101 ? 0.8
                    : 0.5
            )
        );

        Assert.Equal(3, found.ChangeCount);
        Assert.All(found.ChangePoints.Zip([100_000, 251_000, 251_300]), pair =>
            Assert.InRange(pair.Second, pair.First.Lower - 50, pair.First.Upper + 50)
        );
    }

    [Fact]
    public void Long_data_with_deep_memory_has_no_change() =>
        Assert.Equal(0, ChangePointSearch.Find(Bits((_, past) => 0.1 + (0.8 * (past * 37 % 64) / 64))).ChangeCount);

    [Fact]
    public void Memory_beyond_the_pruned_trees_is_no_change() =>
        Assert.Equal(0, ChangePointSearch.Find(Echoes(from: 0, 0.7), new ModelOptions { Depth = 7 }).ChangeCount);

    [Theory]
    [InlineData(0.45)]
    [InlineData(0.9)]
    public void A_change_beyond_the_pruned_trees_is_found(double chance)
    {
        Segmentation found = ChangePointSearch.Find(Echoes(from: 105_000, chance), new ModelOptions { Depth = 7 });

        Assert.InRange(Assert.Single(found.ChangePoints).Index, 104_800, 105_200);
    }

    /// <summary>Bases that from some place on may copy the seventh before them.</summary>
    private static Sequence Echoes(int from, double chance)
    {
        var random = new RandomSource(2);
        int[] bases = new int[210_000];
        for (int at = 0; at < bases.Length; at++)
        {
            bases[at] =
                at >= Math.Max(from, 7) && random.Uniform() < chance ? bases[at - 7] : (int)(4 * random.Uniform());
        }

        return new Sequence("bases", Alphabet.Numbered(4), Codes.Of(bases));
    }

    /// <param name="chance">Of a 1, at a place and after six bits.</param>
    private static Sequence Bits(Func<int, int, double> chance)
    {
        var random = new RandomSource(1);
        int past = 0;
        IEnumerable<int> bits = Enumerable
            .Range(0, 300_000)
            .Select(at => (past = ((2 * past) + (random.Uniform() < chance(at, past) ? 1 : 0)) % 64) % 2);
        return new Sequence("bits", Alphabet.Numbered(2), Codes.Of(bits));
    }
}
