using System.Collections;
using Bct.Data;
using Bct.Reading;

namespace Bct.Tests.Reading;

public class SymbolReadingTests
{
    private readonly List<string> warnings = [];

    [Fact]
    public void Measurements_ids_and_lines_are_not_symbols()
    {
        Assert.Contains("-Threshold", Refusal(Values(50, i => i * 0.37)));
        Assert.Contains("-Threshold", Refusal(Values(400, i => 300 + (i * i % 397))));
        Assert.Contains("-Alphabet", Refusal(Values(200, i => i)));
        Assert.Contains("-Column", Refusal(Values(200, i => $"user{i}")));
        Assert.Contains("Get-Content -Raw", Refusal(Values(3, i => TestFile.Repeat("ACGT", 15 + i))));
    }

    [Fact]
    public void Large_alphabets_are_not_taken_for_ids()
    {
        var random = new Random(1);
        Assert.Equal(300, Read(Values(600, i => 1000 + (i % 300))).Alphabet.Count);
        Assert.Equal(300, Read(Values(450, i => $"e{i % 300}")).Alphabet.Count);
        Assert.Equal(65_536, Read(Values(100_000, i => i % 65_536)).Alphabet.Count);
        Assert.Equal(100_000, Read(Values(100_000, _ => random.Next(65_536))).SymbolCount);
    }

    [Theory]
    [InlineData("1", "2", "?", "-Missing")]
    [InlineData("rain", "sun", "Rain", "kept apart")]
    [InlineData("rain", "sun", "rain ", "kept apart")]
    public void A_probable_slip_stays_a_symbol_with_a_warning(string one, string other, string slip, string warning)
    {
        Assert.Equal(3, Read(Values(40, i => i == 7 ? slip
                    : i % 2 == 0 ? one
                    : other)).Alphabet.Count);
        Assert.Contains(warning, Assert.Single(warnings));
    }

    [Fact]
    public void Common_words_among_numbers_and_short_codes_are_no_slips()
    {
        Read(Values(60, i => new[] { "1", "2", "X" }[i % 3]));
        Read(Values(60, i => new[] { "AA", "Aa", "aa" }[i % 3]));
        Assert.Empty(warnings);
    }

    [Fact]
    public void Pairs_are_not_merged_as_decimals()
    {
        Assert.Equal("1,1|1,10", TestFile.Spell(Read(new[] { "1,1", "1,10" })));
        Assert.Equal("1|0.5|1", TestFile.Spell(Read(new[] { "1,0", "0,5", "1" })));
    }

    private static T[] Values<T>(int count, Func<int, T> value) => [.. Enumerable.Range(0, count).Select(value)];

    private Sequence Read(IList values) =>
        DataValues.ToSequence(values, "x", null, new Work { Warning = warnings.Add });

    private string Refusal(IList values)
    {
        BctException error = Assert.Throws<BctException>(() => Read(values));
        Assert.Equal("NotSymbols", error.Id);
        return error.Message;
    }
}
