using Bct.Data;
using CsCheck;

namespace Bct.Tests;

public class ContextAlphabetTests
{
    [Fact]
    public void A_context_reads_back_whatever_its_symbols_hold() =>
        Gen.Select(Gen.String[Gen.Char["a \"^,\n"], 1, 3].HashSet[1, 5], Gen.Bool, Gen.Int[0, 100].Array[0, 6])
            .ForAll(500, input =>
            {
                (HashSet<string> symbols, bool padded, int[] picks) = input;
                var alphabet = new ContextAlphabet(Alphabet.Sorted(symbols), padded);
                int[] context = Array.ConvertAll(picks, pick => pick % alphabet.Arity);
                Assert.Equal(context, alphabet.Parse(alphabet.Format(context)));
            });

    [Fact]
    public void Numbers_sort_by_value_and_other_symbols_by_character_code()
    {
        Assert.Equal([-1, 0.5, 2, 10], Alphabet.Sorted(["10", "2", "2.0", "-1", ".5"]));
        Assert.Equal(["10", "2", "B", "a"], Alphabet.Sorted(["a", "B", "2", "10"]));
    }
}
