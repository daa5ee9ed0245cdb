using System.Globalization;
using Bct.Autoregression;
using Bct.Data;
using Bct.Forecasting;
using Bct.Reading;
using CsCheck;

namespace Bct.Tests.Reading;

public class TimeReadingTests
{
    [Theory]
    [InlineData("date", "2024-02-26|2024-02-27|2024-02-28", "2024-02-29|2024-03-01")]
    [InlineData("date", "2024-01-04|2024-01-05|2024-01-08|2024-01-09|2024-01-10|2024-01-11", "2024-01-12|2024-01-15")]
    [InlineData("date", "2023-11-30|2023-12-31|2024-01-31", "2024-02-29|2024-03-31")]
    [InlineData("date", "2023-03-31|2023-06-30|2023-09-30", "2023-12-31|2024-03-31")]
    [InlineData("date", "01/11/2020|01/12/2020|01/01/2021|01/02/2021", "2021-03-01|2021-04-01")]
    [InlineData(
        "date",
        "2024-03-30T00:00+01:00|2024-03-31T00:00+01:00|2024-04-01T00:00+02:00",
        "2024-04-02|2024-04-03"
    )]
    [InlineData(
        "date",
        "2024-03-31T01:00+01:00|2024-03-31T03:00+02:00|2024-03-31T04:00+02:00",
        "2024-03-31 05:00|2024-03-31 06:00"
    )]
    [InlineData("x", "Nov-20|Dec-20|Jan-21", "2021-02-01|2021-03-01")]
    [InlineData("x", "Nov-99|Dec-99|Jan-00", "2000-02-01|2000-03-01")]
    [InlineData("x", "Nov-49|Dec-49|Jan-50", "1950-02-01|1950-03-01")]
    [InlineData("x", "Q3 2020|Q4 2020|Q1 2021", "2021-04-01|2021-07-01")]
    [InlineData("x", "2020Q3|2020Q4|2021Q1", "2021-04-01|2021-07-01")]
    [InlineData("x", "2020M11|2020M12|2021M01", "2021-02-01|2021-03-01")]
    [InlineData("Year", "1990|1995|2000", "2005-01-01|2010-01-01")]
    [InlineData("date", "20240130|20240131|20240201", "2024-02-02|2024-02-03")]
    [InlineData("ts", "1700000040|1700000100|1700000160", "2023-11-14 22:17|2023-11-14 22:18")]
    [InlineData("time", "1700000040000|1700000100000|1700000160000", "2023-11-14 22:17|2023-11-14 22:18")]
    [InlineData("Year,Month", "2020,11|2020,12|2021,1", "2021-02-01|2021-03-01")]
    [InlineData("Date,Time", "2024-01-01,22:00|2024-01-01,23:00|2024-01-02,00:00", "2024-01-02 01:00|2024-01-02 02:00")]
    public void Forecasts_continue_the_times_with_no_warning(string header, string times, string next)
    {
        TestFile file = Table(header, times);

        IReadOnlyList<Forecast> forecasts = Forecaster.Forecast(ArModel.Fit(file.Series()[0]), 2, count: 10, seed: 1);

        Assert.Equal(next.Split('|'), forecasts.Select(forecast => TimeAxis.Shown(forecast.Time.Value)));
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("Jan-21|Nov-20|Feb-21|Dec-20")]
    [InlineData("21-Jan|20-Nov|21-Feb|20-Dec")]
    [InlineData("Dec-01|Nov-29|Dec-02|Nov-30")]
    [InlineData("Q1 2021|Q3 2020|Q2 2021|Q4 2020")]
    [InlineData("Jan-00|Nov-99|Feb-00|Dec-99")]
    public void Periods_sort_by_time(string times) =>
        Assert.Equal(
            [1.5, 3.5, 0.5, 2.5],
            Table("when", times).Series(new ReadOptions { SortBy = ["when"] })[0].Values
        );

    [Theory]
    [InlineData("Year", "2024|2023|2022", "-SortBy 'Year'")]
    [InlineData("date", "2024-01-03|2024-01-02|2024-01-01", "-SortBy 'date'")]
    [InlineData("date", "2024-01-01|2024-01-01|2024-01-02|2024-01-02", "-GroupBy")]
    [InlineData("date", "2024-01-06|2024-01-07|2024-01-08|2024-01-12|2024-01-13", "3 rows after 2024-01-08")]
    [InlineData("date", "01/01/2020|01/02/2020|01/03/2020", "the day or the month")]
    [InlineData("date", "2024-01-01|2024-01-02|soon|2024-01-04", "'soon' in row 4")]
    [InlineData("date", "2024-01-01||2024-01-03", "nothing in row 3")]
    public void What_is_wrong_with_the_times_is_said_once(string header, string times, string warning)
    {
        TestFile file = Table(header, times);

        file.Series();

        Assert.Contains(warning, Assert.Single(file.Warnings));
    }

    [Theory]
    [InlineData("time", "1500|1700|1600")]
    [InlineData("id", "2001|2002|2003")]
    [InlineData("day", "Nov-28|Nov-29|Nov-30")]
    public void Numbers_and_days_that_may_be_no_dates_give_no_times(string header, string times) =>
        Assert.Empty(Table(header, times).Series(new ReadOptions { Column = ["v"] })[0].GetTimes());

    [Fact]
    public void Days_with_no_year_are_sorted_over_a_new_year_with_a_warning()
    {
        TestFile file = Table("day", "Dec-30|Dec-31|Jan-01|Jan-02");

        file.Series(new ReadOptions { SortBy = ["day"] });

        Assert.Contains("no years", Assert.Single(file.Warnings));
    }

    [Fact]
    public void Absent_rows_can_be_marked_as_missing()
    {
        TestFile file = Table("date", "2024-01-06|2024-01-07|2024-01-08|2024-01-12|2024-01-13");

        Series series = file.Series(new ReadOptions { MarkAbsent = true })[0];

        Assert.Equal((3, 2), (series.MissingCount, series.RunCount));
        Assert.Equal([6, 7, 8, 12, 13], series.GetTimes().Select(time => time.Day));
        Assert.Equal(10, series.Times.At(4).Day);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void Each_group_has_its_own_times()
    {
        var file = new TestFile(
            "a.csv",
            "date,store,v\n2024-01-02,a,1\n2024-01-05,b,2\n2024-01-01,a,3\n2024-01-06,b,4\n"
        );

        IReadOnlyList<Series> stores = file.Series(new ReadOptions { GroupBy = ["store"], SortBy = ["date"] });

        Assert.Equal([1, 2, 5, 6], stores.SelectMany(store => store.GetTimes()).Select(time => time.Day));
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void The_fast_reader_agrees_with_the_general_parser() =>
        Gen.Select(
                Gen.DateTime[new DateTime(1900, 1, 1), new DateTime(2100, 1, 1)],
                Gen.OneOfConst(
                    "yyyy-MM-dd",
                    "yyyy-MM-dd HH:mm",
                    "yyyy-MM-ddTHH:mm:ssZ",
                    "yyyy-MM-dd HH:mm:ss.fff",
                    "yyyy-MM-ddTHH:mm:ss.fffffff-03:30"
                ),
                Gen.Int[0, 60],
                Gen.Char["0369:-. "]
            )
            .ForAll(3000, input =>
            {
                char[] text = [.. input.Item1.ToString(input.Item2, CultureInfo.InvariantCulture)];
                bool spoilt = input.Item3 < text.Length;
                if (spoilt)
                {
                    text[input.Item3] = input.Item4;
                }

                bool read = IsoTime.TryRead(text, out long clock, out long offset);

                Assert.True(read || spoilt);
                Assert.True(!read || DateText.Ticks(text, dayFirst: false) == clock - offset, new string(text));
            });

    private static TestFile Table(string header, string times) =>
        new("a.csv", $"{header},v\n" + string.Concat(times.Split('|').Select((time, i) => $"{time},{i}.5\n")));
}
