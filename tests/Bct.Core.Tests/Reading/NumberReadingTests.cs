using Bct.Data;
using Bct.Reading;

namespace Bct.Tests.Reading;

public class NumberReadingTests
{
    [Theory]
    [InlineData("data.txt", "1234.5\n-0.25\n3")]
    [InlineData("data.txt", "1.2345e3, -.25, +3")]
    [InlineData("data.txt", "1234,5 -0,25 3")]
    [InlineData("data.csv", "1234,5\n-0,25\n3")]
    [InlineData("data.csv", "x\n1\u00a0234,5\n\u22120,25\n3")]
    [InlineData("data.csv", "day;x\n1;1.234,5\n2;-0,25\n3;3")]
    [InlineData("data.csv", "kind,x\na,\"1,234.5\"\nb,-0.25\na,3")]
    public void Reads_numbers_as_any_country_writes_them(string name, string text) =>
        Assert.Equal([1234.5, -0.25, 3], new TestFile(name, text).Series()[0].GetValues());

    [Theory]
    [InlineData("a,\"1,234\"\nb,5", "AmbiguousNumber")]
    [InlineData("a,\"1,5\"\nb,2.5", "MixedDecimals")]
    [InlineData("a,1\nb,inf", "NotFinite")]
    [InlineData("a,1\nb,12 kg", "NotANumber")]
    public void Refuses_a_doubtful_number(string rows, string id) =>
        Assert.Equal(
            id,
            Assert
                .Throws<BctException>(() =>
                    new TestFile("data.csv", "kind,x\n" + rows).Series(new ReadOptions { Column = ["x"] })
                )
                .Id
        );

    [Fact]
    public void Warns_of_points_that_could_separate_thousands()
    {
        var file = new TestFile("data.csv", "kind;x\na;1.234\nb;987");
        Assert.Equal([1234, 987], file.Series(new ReadOptions { DecimalSeparator = ',' })[0].GetValues());
        Assert.Equal([1.234, 987], file.Series()[0].GetValues());
        Assert.Contains("-DecimalSeparator", Assert.Single(file.Warnings));
    }

    [Fact]
    public void Equal_changes_fall_on_one_side_of_a_threshold()
    {
        Assert.Equal(
            "0|0|0|1",
            Spell([3.7, 3.8, 3.9, 4.0, 4.2], new ReadOptions { Transform = Transform.Difference, Threshold = [0.1] })
        );
        Assert.Equal(
            "0|0|1",
            Spell([1, 1.1, 1.21, 2], new ReadOptions { Transform = Transform.PercentChange, Threshold = [10] })
        );
    }

    [Fact]
    public void No_change_is_taken_across_a_gap() =>
        Assert.Equal("1 / -1", Spell([1, 2, double.NaN, 9, 8], new ReadOptions { Transform = Transform.Difference }));

    [Theory]
    [InlineData(new[] { 6, 1, 4, 2, 5, 3.0 }, 3, "2|0|1|0|2|1")]
    [InlineData(new[] { 0, 1, 1, 1.0 }, 2, "0|1|1|1")]
    [InlineData(new[] { 2, 1, 3.0 }, 1_000_000, "1|0|2")]
    public void Bins_have_equal_frequency_as_far_as_ties_allow(double[] values, int bins, string expected) =>
        Assert.Equal(expected, Spell(values, new ReadOptions { Bins = bins }));

    [Fact]
    public void Every_time_on_an_edge_has_a_bin_of_its_own()
    {
        double[] times = [.. Enumerable.Range(0, 5000).Select(milliseconds => milliseconds / 1000.0)];
        Assert.Equal(
            Enumerable.Repeat<object>(1, 5000),
            DataValues.ToSequence(times, "x", new ReadOptions { BinWidth = 0.001 }).GetSymbols()
        );
    }

    [Fact]
    public void A_tiny_bin_width_is_refused() =>
        Assert.Equal(
            "SequenceTooLong",
            Assert.Throws<BctException>(() => Spell([1, 2], new ReadOptions { BinWidth = 1e-300 })).Id
        );

    private static string Spell(double[] values, ReadOptions options) =>
        TestFile.Spell(DataValues.ToSequence(values, "x", options));
}
