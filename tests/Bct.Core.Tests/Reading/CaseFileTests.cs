using Bct.Data;
using Bct.Reading;

namespace Bct.Tests.Reading;

public class CaseFileTests
{
    private const string Xes = """
        <?xml version="1.0"?>
        <log xes.version="1849-2016" xmlns="http://www.xes-standard.org/">
          <global scope="event"><string key="concept:name" value="default"/></global>
          <trace>
            <event>
              <string key="concept:name" value="a &amp; b"><string key="concept:name" value="nested"/></string>
              <string key="lifecycle:transition" value="start"/>
            </event>
            <event><string key="lifecycle:transition" value="complete"/><string key="concept:name" value="c"/></event>
            <string key="concept:name" value="one"/>
          </trace>
          <trace/>
          <trace>
            <string key="concept:name" value="one"/>
            <event><string key="concept:name" value="c"/><string key="lifecycle:transition" value="start"/></event>
          </trace>
        </log>
        """;

    [Fact]
    public void Each_trace_of_XES_is_a_case()
    {
        var file = new TestFile("log.gz", TestFile.Gzip(System.Text.Encoding.UTF8.GetBytes(Xes)));
        Sequence log = file.Sequences().Single();

        Assert.Equal("a & b|c|<end> / c|<end>", TestFile.Spell(log));
        Assert.Equal(["one", "one (trace 3)"], log.GetCaseIds());
        Assert.Collection(
            file.Warnings,
            one => Assert.Contains("no events", one),
            one => Assert.Contains("-Lifecycle", one)
        );
        Assert.Equal("start|complete / start", file.Spelled(new() { Column = ["lifecycle:transition"], Pool = true }));
        Assert.Contains("'lifecycle:transition'", file.Error(new() { Column = ["org:resource"] }).Message);
    }

    [Fact]
    public void XES_that_is_cut_or_has_a_DTD_is_refused()
    {
        string withEntity = Xes.Replace("<log ", "<!DOCTYPE log [<!ENTITY x 'y'>]><log ");

        Assert.Contains("truncated", new TestFile("x.xes", Xes[..^20]).Error().Message);
        Assert.Contains("DTD", new TestFile("x.xes", withEntity).Error().Message);
    }

    [Theory]
    [InlineData("path,count\nad > web > buy,2\nweb,1\nad,0\n", ">", "ad|web|buy / ad|web|buy / web")]
    [InlineData("count,path\n1,a;b\n2,b;a\n", ";", "b|a / a|b / b|a")]
    [InlineData("id,path,count\nx,\"a,b\",1\ny,\"b,,a\",1\n", ",", "a|b / b / a")]
    public void A_cell_may_hold_a_path_with_a_weight(string text, string separator, string runs) =>
        Assert.Equal(
            runs,
            new TestFile("x.csv", text).Spelled(
                new()
                {
                    Separator = separator,
                    Weight = "count",
                    Pool = true,
                }
            )
        );

    [Theory]
    [InlineData("x.txt")]
    [InlineData("x.csv")]
    public void Paths_are_cases_and_the_first_is_no_header(string name) =>
        Assert.Equal("a|b c|<end> / a|<end>", new TestFile(name, "a -> b c\na\n").Spelled(new() { Separator = "->" }));

    [Theory]
    [InlineData("1.5")]
    [InlineData("-1")]
    [InlineData("")]
    public void A_weight_is_a_count(string weight) =>
        Assert.Equal(
            "BadWeight",
            new TestFile("x.csv", $"path,n\na>b,{weight}\n").Error(new() { Separator = ">", Weight = "n" }).Id
        );

    [Theory]
    [InlineData("x.csv", "s1,a b c a\ns2,b a\ns3,c\n")]
    [InlineData("x.txt", "s1,a b c a\ns2,b a\ns3,c\n")]
    [InlineData("x.csv", "id,event list\ns1,a b c a\ns2,b a\ns3,c\n")]
    public void A_wide_row_may_be_an_id_and_a_list(string name, string text)
    {
        var file = new TestFile(name, text);

        Assert.Equal("a|b|c|a; b|a; c", file.Spelled(new() { Wide = true }));
        Assert.Equal(["s1", "s2", "s3"], file.Sequences(new() { Wide = true }).Select(row => row.Name));
    }

    [Fact]
    public void Several_columns_are_one_symbol_that_keeps_its_parts_apart() =>
        Assert.Equal(
            "a+1|a+1 / \"a+b\"+c|a+\"b+c\"",
            new TestFile("x.csv", "x,y\na,1\na,1.0\na,\na+b,c\na,b+c\n").Spelled(new() { Column = ["x", "y"] })
        );

    [Theory]
    [InlineData("<?xml version='1.0'?>\n<a><b>1</b></a>", "XML")]
    [InlineData("<Objs Version=\"1.1\">\n<S>a</S>", "XML")]
    [InlineData("<!DOCTYPE html>\n<html><body>Not found</body></html>", "HTML")]
    [InlineData(" 2 10\nCow       ATGGCATATC\nCarp      ATGGCACACC\n", "PHYLIP")]
    [InlineData("#NEXUS\nbegin data;\n", "NEXUS")]
    [InlineData("@HD\tVN:1.6\nr1\t0\tref\t7\t30\t4M\t*\t0\t0\tACGT\t*\n", "SAM")]
    [InlineData("r1\t0\tref\t7\t30\t4M\t*\t0\t0\tACGT\t*\n", "SAM")]
    [InlineData("##fileformat=VCFv4.2\n#CHROM\tPOS\n1\t5\n", "VCF")]
    [InlineData("PAR1\u0015\u0004", "Parquet")]
    [InlineData("C'A\u001a\0\0\0\0", ".2bit")]
    public void Other_formats_are_refused_by_name_unless_a_format_is_given(string text, string name)
    {
        var file = new TestFile("x.txt", text);

        Assert.Contains(name, file.Error().Message);
        Assert.NotEmpty(file.Sequences(new() { Format = DataFormat.Bytes }));
    }

    [Fact]
    public void Symbols_in_angle_brackets_are_no_markup() =>
        Assert.Equal("<s>|a|b|</s>", new TestFile("x.txt", "<s> a b </s>\n").Spelled());
}
