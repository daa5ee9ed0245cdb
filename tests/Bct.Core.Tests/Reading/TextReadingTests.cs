using System.Text;
using Bct.Data;
using Bct.Reading;

namespace Bct.Tests.Reading;

public class TextReadingTests
{
    [Theory]
    [InlineData("0110\n", "0|1|1|0")]
    [InlineData("# a remark\n0110", "0|1|1|0")]
    [InlineData("+-#+", "+|-|#|+")]
    [InlineData("0 1\t1  0", "0|1|1|0")]
    [InlineData("a\u00a0b a", "a|b|a")]
    [InlineData("0,1,,1.0", "0|1 / 1")]
    [InlineData("10\n11\n10\n12\n", "10|11|10|12")]
    [InlineData("-1\r\n1\r\n.\r\n0", "-1|1 / 0")]
    [InlineData("N\nn\nNone\nNA\nN\n", "N|n|None / N")]
    [InlineData("state\nU\nD\nU\n", "U|D|U")]
    [InlineData("log in, buy, log in", "log in|buy|log in")]
    [InlineData("log in\nbuy\nlog in\nbuy\n", "log in|buy|log in|buy")]
    [InlineData("0 1 1 0 1 1\n1 0 0 1 1 1\n1 1\n", "0|1|1|0|1|1|1|0|0|1|1|1|1|1")]
    [InlineData("t s\n1 a\n2 b\n3 a\n", "a|b|a")]
    [InlineData("[0, 1, 1]", "0|1|1")]
    [InlineData(">one\nacGT\nNRa\n>two\nTT", "A|C|G|T / A; T|T")]
    [InlineData(">protein\nMKNEXLQ*", "M|K|N|E / L|Q")]
    public void Detects_the_format(string text, string expected)
    {
        var file = new TestFile("data.txt", text);
        Assert.Equal(expected, file.Spelled());
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("0110\n1001\n11\n", "AmbiguousFormat", "-Format Characters")]
    [InlineData("0 1 1\n1 0 0\n1 1 0\n", "AmbiguousFormat", "-Format Table")]
    [InlineData("1,5\n2,25\n", "AmbiguousFormat", "-Format Lines")]
    [InlineData("acgtacgtac gtacgttcgt\naacgtacgta ccg\n", "AmbiguousFormat", "-Format Fasta")]
    [InlineData("\"x\"\n\"1\" \"a\"\n\"2\" \"b\"\n\"3\" \"a\"\n", "AmbiguousFormat", "-Format Table")]
    [InlineData("['a', 'b', 'a']", "PrintedList", "JSON")]
    [InlineData("[1] 0 1 1", "PrintedList", "-Format Tokens")]
    [InlineData("```\n0\n1\n```", "CodeFence", "backticks")]
    [InlineData("", "NoData", "empty")]
    [InlineData("NA\nNA\n", "NoData", "missing")]
    [InlineData("ab\u0001\u0002", "BinaryFile", "-Format Bytes")]
    public void Refuses_with_the_way_out(string text, string id, string wayOut)
    {
        BctException error = new TestFile("data.txt", text).Error();
        Assert.Equal(id, error.Id);
        Assert.Contains(wayOut, error.Message);
    }

    [Fact]
    public void Joins_wrapped_lines() =>
        Assert.Equal(
            50,
            new TestFile("data.txt", "01101001100101101001\n10010110011010010110\n0110100110\n")
                .Sequences()[0]
                .SymbolCount
        );

    [Theory]
    [InlineData(">chr1\n")]
    [InlineData("# a remark\n")]
    public void Sees_a_line_that_is_longer_than_the_head(string top) =>
        Assert.Equal(
            120_000,
            new TestFile("data.txt", top + TestFile.Repeat("ACGT", 30_000)).Sequences()[0].SymbolCount
        );

    [Fact]
    public void A_stray_blank_does_not_turn_characters_into_two_tokens()
    {
        var file = new TestFile("data.txt", TestFile.Repeat("012", 50) + " " + TestFile.Repeat("021", 50));
        Assert.Equal(301, file.Sequences()[0].SymbolCount);
        Assert.Contains("-Missing", Assert.Single(file.Warnings));
        Assert.Equal(2, file.Sequences(new ReadOptions { Missing = [" "] })[0].RunCount);
    }

    [Fact]
    public void Empty_lines_between_values_are_skipped_with_a_warning_or_missing_on_request()
    {
        var file = new TestFile("data.txt", "\na\n\nb\na\n\n");
        Assert.Equal("a / b|a", file.Spelled(new ReadOptions { Missing = [""] }));
        Assert.Empty(file.Warnings);
        Assert.Equal("a|b|a", file.Spelled());
        Assert.StartsWith("Skipped 1 empty line ", Assert.Single(file.Warnings));
    }

    [Fact]
    public void Each_line_can_be_a_run() =>
        Assert.Equal(
            "a|b|c / b",
            new TestFile("data.txt", "a b c\n\nb\n").Spelled(new ReadOptions { Wide = true, Pool = true })
        );

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Reads_any_encoding_plain_or_gzipped(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("thé café thé\r\n")];
        Assert.Equal("thé|café|thé", new TestFile("data.txt", bytes).Spelled());
        Assert.Equal("thé|café|thé", new TestFile("data.txt.gz", TestFile.Gzip(bytes)).Spelled());
    }

    [Fact]
    public void A_legacy_byte_past_the_head_has_the_file_read_again()
    {
        var file = new TestFile("data.txt", Encoding.Latin1.GetBytes(TestFile.Repeat("tea cake ", 10_000) + "café"));
        Assert.Equal(["café", "cake", "tea"], file.Sequences()[0].Alphabet.Texts);
        Assert.Contains("-Encoding", Assert.Single(file.Warnings));
    }

    [Fact]
    public void Gzip_that_is_cut_anywhere_is_damaged()
    {
        byte[] packed = TestFile.Gzip("0110100110010110"u8.ToArray());
        Assert.All(Enumerable.Range(2, packed.Length - 2), length =>
            Assert.Equal("DamagedFile", new TestFile("data.gz", packed[..length]).Error().Id)
        );
    }

    [Fact]
    public void Bytes_are_symbols_on_request() =>
        Assert.Equal(
            "0|255|10|0",
            new TestFile("data.bin", [0, 255, 10, 0]).Spelled(new ReadOptions { Format = DataFormat.Bytes })
        );

    [Fact]
    public void A_symbol_of_the_alphabet_is_never_missing() =>
        Assert.Equal(
            "A|N|A",
            new TestFile("data.fa", ">x\nANA").Spelled(new ReadOptions { Alphabet = Alphabet.Of(["A", "N"]) })
        );
}
