using Bct.Data;
using Bct.Reading;

namespace Bct.Tests.Reading;

public class EventLogTests
{
    [Fact]
    public void Sorting_keeps_the_traces_apart()
    {
        string Dated(string name, int day) =>
            Event(name, $"<date key='time:timestamp' value='2025-03-0{day}T10:00:00Z'/>");
        TestFile file = Xes("", Dated("b", 3) + Dated("a", 1), Dated("c", 2));

        Assert.Equal("a|b|<end> / c|<end>", file.Spelled(new ReadOptions { SortBy = ["time:timestamp"] }));
    }

    [Fact]
    public void Starts_and_completions_are_warned_of_unless_one_is_kept_or_they_are_joined()
    {
        string Staged(string name, string stage) =>
            Event(name, $"<string key='lifecycle:transition' value='{stage}'/>");
        TestFile file = Xes("", Staged("a", "start") + Staged("a", "COMPLETE") + Event("b", ""));

        Assert.Equal("a|b|<end>", file.Spelled(new ReadOptions { Lifecycle = "complete" }));
        Assert.StartsWith(
            "a+start|a+COMPLETE",
            file.Spelled(new ReadOptions { Column = ["concept:name", "lifecycle:transition"], Pool = true })
        );
        Assert.Empty(file.Warnings);
        Assert.Equal("a|a|b|<end>", file.Spelled());
        Assert.Contains("-Lifecycle complete", Assert.Single(file.Warnings));
        Assert.Equal("NoData", file.Error(new ReadOptions { Lifecycle = "done" }).Id);
    }

    [Fact]
    public void Globals_fill_in_absent_attributes()
    {
        const string Globals = "<global scope='event'><string key='org:role' value='clerk'/></global>";
        TestFile file = Xes(Globals, Event("a", "<string key='org:role' value='boss'/>") + Event("b", ""));

        Assert.Equal("boss|clerk|<end>", file.Spelled(new ReadOptions { Column = ["org:role"] }));
    }

    [Theory]
    [InlineData("action", "low|<end>")]
    [InlineData("Action", "UP|UP|<end>")]
    public void A_key_in_its_exact_spelling_is_the_only_one(string column, string expected)
    {
        const string Upper = "<string key='Action' value='UP'/>";
        TestFile file = Xes("", Event("a", Upper) + Event("b", "<string key='action' value='low'/>" + Upper));

        Assert.Equal(expected, file.Spelled(new ReadOptions { Column = [column] }));
    }

    [Fact]
    public void Each_stretch_of_weighted_copies_has_the_mix_of_all()
    {
        var file = new TestFile("x.csv", "path,count\na>b,300\na>c,100\n");

        Sequence cases = file.Sequences(new ReadOptions { Separator = ">", Weight = "count" }).Single();

        Assert.All(TestFile.Spell(cases).Split(" / ").Chunk(40), stretch =>
            Assert.InRange(stretch.Count("a|c|<end>".Equals), 9, 11)
        );
    }

    [Theory]
    [InlineData("2.000", ',', 2000, false)]
    [InlineData("2,000", ',', 2, false)]
    [InlineData("2,000", null, 2000, false)]
    [InlineData("2.000", null, 2, true)]
    public void A_weight_follows_the_decimal_separator(string weight, char? decimals, int cases, bool warns)
    {
        var file = new TestFile("x.csv", $"path;count\na>b;{weight}\n");
        var options = new ReadOptions
        {
            Separator = ">",
            Weight = "count",
            DecimalSeparator = decimals,
        };

        Assert.Equal(cases, file.Sequences(options).Single().RunCount);
        Assert.Equal(warns, file.Warnings.Count > 0);
    }

    [Fact]
    public void A_header_with_no_rows_holds_no_data() =>
        Assert.Equal("NoData", Assert.Throws<BctException>(() => new TestFile("x.csv", "date,price\n").Series()).Id);

    [Fact]
    public void The_day_numbers_of_Excel_are_times_under_a_name_with_date()
    {
        const string Rows = "45123,1.5\n45123.5,2.5\n45124,3.5\n";

        Series series = new TestFile("x.csv", "Date,price\n" + Rows).Series().Single();

        Assert.Equal(
            [new DateTime(2023, 7, 16), new DateTime(2023, 7, 16, 12, 0, 0), new DateTime(2023, 7, 17)],
            series.GetTimes()
        );
        Assert.Empty(
            new TestFile("x.csv", "time,price\n" + Rows).Series(new ReadOptions { Column = ["price"] })[0].GetTimes()
        );
    }

    private static string Event(string name, string more) =>
        $"<event><string key='concept:name' value='{name}'/>{more}</event>";

    private static TestFile Xes(string globals, params string[] traces) =>
        new(
            "x.xes",
            $"<log>{globals}{string.Concat(traces.Select(trace => $"<trace>{trace}</trace>"))}</log>".Replace('\'', '"')
        );
}
