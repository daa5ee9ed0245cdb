using Bct.Data;
using Bct.Inference;
using Bct.Reading;

namespace Bct.Tests.Reading;

public class EventTimeTests
{
    [Theory]
    [InlineData("Dec 31 23:59:58", "Dec 31 23:59:59", "Jan  1 00:00:01")]
    [InlineData("Feb 28 23:00:00", "Feb 29 01:00:00", "Mar  1 00:00:00")]
    [InlineData("12-31 23:59:58.100", "12-31 23:59:58.200", "01-01 00:00:00.000")]
    [InlineData(
        "2024-01-01T00:00:00.000000010Z",
        "2024-01-01T00:00:00.00000002Z",
        "2024-01-01T01:00:00.000000030+01:00"
    )]
    [InlineData("1700000000.000000010", "1700000000.00000002", "1700000000.000000030")]
    [InlineData("-00:00:01", "23:00:00", "1.04:00:00")]
    [InlineData("9:00:00", "28:00:00", "100:00:00")]
    [InlineData("0 days 09:00:00", "2 days 00:00:00", "10 days 00:00:00")]
    public void Times_sort_as_times(string first, string second, string third)
    {
        var file = new TestFile("x.csv", $"time,event\n{third},c\n{first},a\n{second},b\n");

        Assert.Equal("a|b|c", file.Spelled(new() { Column = ["event"], SortBy = ["time"] }));
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void A_log_of_over_a_year_with_no_years_keeps_its_order()
    {
        DateTime[] times = [.. Enumerable.Range(0, 20).Select(i => new DateTime(2022, 5, 1).AddDays(25 * i))];
        var file = new TestFile(
            "x.csv",
            "time,event\n" + string.Concat(times.Select((time, i) => $"{time:MMM d HH:mm:ss},{i % 7}\n"))
        );

        Assert.Equal(
            file.Spelled(new() { Column = ["event"] }),
            file.Spelled(new() { Column = ["event"], SortBy = ["time"] })
        );
    }

    [Fact]
    public void A_start_and_an_end_align_trials()
    {
        var file = new TestFile("x.csv", "trial,time\n1,-0.2\n1,0.1\n2,0\n2,0.3\n");

        Assert.Equal(
            "1|0|0|1|0; 0|0|1|0|0",
            file.Spelled(
                new()
                {
                    GroupBy = ["trial"],
                    BinWidth = 0.1,
                    Start = -0.2,
                    End = 0.3,
                }
            )
        );
        Assert.Contains("outside", Assert.Single(file.Warnings));
        Assert.Contains("-Start", file.Error(new() { GroupBy = ["trial"], BinWidth = 0.1 }).Message);
    }

    [Fact]
    public void Unix_times_warn_without_a_start_and_dates_need_none()
    {
        var unix = new TestFile("x.txt", "1700000000\n1700172800\n");
        var dates = new TestFile("x.csv", "when,what\n2024-03-01 09:00:00,a\n2024-03-01 09:00:00.003,b\n");

        Assert.Equal(19678, unix.Sequences(new() { BinWidth = 86400 }).Single().SymbolCount);
        Assert.Contains("-Start 1700000000", Assert.Single(unix.Warnings));
        Assert.Equal("1|0|0|1", dates.Spelled(new() { BinWidth = 0.001 }));
    }

    [Theory]
    [InlineData(-2, 2, 0, "0|0|1|0")]
    [InlineData(1.7e9, 1.7e9 + 4, 1.8e9, "1")]
    public void A_later_trial_has_the_same_window_and_a_later_day_its_own(
        double start,
        double end,
        double later,
        string bins
    )
    {
        Sequence first = DataValues.ToSequence(
            new[] { start + 1 },
            "a",
            new()
            {
                BinWidth = 1,
                Start = start,
                End = end,
            }
        );
        Model model = Model.Fit(first, new ModelOptions { Depth = 1 });

        Assert.Equal(bins, TestFile.Spell(model.Comparable(new Series("b", [later]), Work.None)));
    }
}
