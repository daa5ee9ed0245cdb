using Bct.Data;

namespace Bct.Tests.Reading;

public class AmountReadingTests
{
    [Theory]
    [InlineData(
        "x.csv",
        "Date,Close\n2024-01-01,$1.50\n2024-01-02,\"$1,001.60\"\n2024-01-03,($2.00)\n",
        1.5,
        1001.6,
        -2
    )]
    [InlineData("x.txt", "1,5 €\n-2,25 €\n1.000,5 €\n", 1.5, -2.25, 1000.5)]
    [InlineData("x.txt", "12.5%\n-3%\n0\n", 12.5, -3, 0)]
    [InlineData("x.csv", "net\n\" $ (3.00)\"\n $ -   \n-$4\n", -3, 0, -4)]
    [InlineData("x.txt", "% made by hand\n1\n% a remark between\n2\n3\n", 1, 2, 3)]
    [InlineData("x.csv", "% sold in all,day\n1,2024-01-01\n2,2024-01-02\n5,2024-01-03\n", 1, 2, 5)]
    public void Amounts_and_comments_are_read_as_a_person_would(
        string name,
        string text,
        double a,
        double b,
        double c
    ) => Assert.Equal([a, b, c], new TestFile(name, text).Series().Single().Values);

    [Theory]
    [InlineData("x\n$1\n€2\n", "MixedUnits")]
    [InlineData("x\n5%\n0.07\n", "MixedUnits")]
    [InlineData("x\n1\n(2\n", "NotANumber")]
    [InlineData("date,price\n2024-01-01,\n2024-01-02,\n2024-01-03,\n", "NoData")]
    public void Doubtful_amounts_and_empty_columns_are_refused(string text, string id) =>
        Assert.Equal(id, Assert.Throws<BctException>(() => new TestFile("x.csv", text).Series()).Id);

    [Fact]
    public void Quotes_count_after_a_space() =>
        Assert.Equal(
            "say \"hi\"|a, b",
            new TestFile("x.csv", "id, item\n1, \"say \"\"hi\"\"\"\n2, \"a, b\" \n").Spelled(
                new() { Column = ["item"] }
            )
        );

    [Theory]
    [InlineData(
        """
            {"status":"success","data":{"resultType":"matrix","result":[
            {"metric":{"__name__":"up","job":"a"},"values":[[1700000040,"1"],[1700000100,"2.5"],[1700000160,"4"]]}]}}
            """,
        "up{job=\"a\"}"
    )]
    [InlineData(
        """
            {"MetricDataResults":[{"Id":"m","Label":"CPU","Values":[4,2.5,1],
            "Timestamps":["2023-11-14T22:16:00Z","2023-11-14T22:15:00Z","2023-11-14T22:14:00Z"]}],"Messages":[]}
            """,
        "CPU"
    )]
    [InlineData(
        """
            {"Label":"CPU","Datapoints":[{"Timestamp":"2023-11-14T22:15:00Z","Average":2.5,"Unit":"Percent"},
            {"Timestamp":"2023-11-14T22:16:00Z","Average":4},{"Timestamp":"2023-11-14T22:14:00Z","Average":1}]}
            """,
        "x.json"
    )]
    public void The_replies_of_monitors_are_series_in_time_order(string reply, string name)
    {
        Series series = new TestFile("x.json", reply).Series().Single();

        Assert.Equal([1, 2.5, 4], series.Values);
        Assert.Equal((name, new DateTime(2023, 11, 14, 22, 14, 0)), (series.Name, series.GetTimes()[0]));
    }

    [Theory]
    [InlineData("x.json", "", "")]
    [InlineData("x.json", "{\"a\":", "}")]
    [InlineData("x.jsonl", "{\"a\":", "}\n")]
    public void Deep_JSON_names_the_limit(string name, string before, string after) =>
        Assert.Contains(
            "64 levels",
            new TestFile(name, before + new string('[', 70) + new string(']', 70) + after).Error().Message
        );
}
