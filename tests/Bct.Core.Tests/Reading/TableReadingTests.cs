using Bct.Reading;

namespace Bct.Tests.Reading;

public class TableReadingTests
{
    private static readonly ReadOptions State = new() { Column = ["state"] };
    private static readonly ReadOptions ByTime = new() { SortBy = ["t"] };
    private static readonly ReadOptions Wide = new() { Wide = true };

    [Theory]
    [InlineData("x,state\n1.5,a\n2,b\n7,a\n")]
    [InlineData("\ufeffx,STATE\r\n1.5,a\r\n2,b\r\n7,a")]
    [InlineData("x;state\n1,5;a\n2;b\n7;a\n;\n")]
    [InlineData("x\tstate\n\ta\n2\tb\n7\ta\n")]
    [InlineData("sep=|\nx|state\n1|a\n2|b\n7|a\n")]
    [InlineData("#TYPE Event\n\"x\",\"state\"\n\"1\",\"a\"\n\"2\",\"b\"\n\"7\",\"a\"\n")]
    [InlineData("Monthly report\n\nx,state\n1,a\n\n2,b\n7,a\n")]
    [InlineData("x , state \n1 , a\n2, \"b\"\n7,a ,\n")]
    [InlineData("x,state\n\"1,\n2\",a\nx,state\n2,b\n7,a\n")]
    [InlineData("#,state\n1,a\n2,b\n7,a\n")]
    public void Reads_a_column_as_it_was_saved(string text)
    {
        var file = new TestFile("data.csv", text);
        Assert.Equal("a|b|a", file.Spelled(State));
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("state\na\nb\na\n")]
    [InlineData("a\nb\na\n")]
    [InlineData("date,state\n2024-01-01,a\n2024-01-02,b\n2024-01-03,a\n")]
    [InlineData(",0\n0,a\n1,b\n2,a\n")]
    public void One_usable_column_needs_no_name(string text) =>
        Assert.Equal("a|b|a", new TestFile("data.csv", text).Spelled());

    [Theory]
    [InlineData("kind,state\nx,a\ny,b\n", "ColumnRequired", "'kind', 'state'")]
    [InlineData("date,state\n2024-01-01,\n2024-01-02,\n", "NoData", "'state' is empty")]
    [InlineData("state\n", "NoData", "no data")]
    [InlineData("t,state\n1,a\n2,\"b\n3,a\n", "MalformedTable", "row 3")]
    public void Refuses_with_the_cause(string text, string id, string cause)
    {
        BctException error = new TestFile("data.csv", text).Error();
        Assert.Equal(id, error.Id);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void A_row_wider_than_the_header_is_an_error() =>
        Assert.StartsWith("Row 3 ", new TestFile("data.csv", "t,state\n1,a\n2,5,b\n").Error(State).Message);

    [Theory]
    [InlineData(1)]
    [InlineData(300)]
    public void In_one_column_an_empty_line_is_skipped_and_an_empty_cell_is_missing(int rowsAbove)
    {
        var file = new TestFile("data.csv", "state\n" + TestFile.Repeat("a\n", rowsAbove) + "\nb\n\"\"\na\n\n\n");
        Assert.EndsWith("a|b / a", file.Spelled());
        Assert.StartsWith("Skipped 1 empty line ", Assert.Single(file.Warnings));
        Assert.EndsWith("a / b / a", file.Spelled(new ReadOptions { Missing = [""] }));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(300)]
    public void Only_a_last_row_is_taken_for_totals(int rowsAbove)
    {
        string rows = "item,state\n" + TestFile.Repeat("x,1\n", rowsAbove) + "Total,9\n\n";
        var ended = new TestFile("data.csv", rows);
        Assert.EndsWith("1|1", ended.Spelled(State));
        Assert.Contains("total", Assert.Single(ended.Warnings));
        Assert.EndsWith("1|9|2|3", new TestFile("data.csv", rows + "x,2\nTotal,3\n").Spelled(State));
    }

    [Fact]
    public void A_bad_first_value_is_not_taken_for_the_header() =>
        Assert.Contains(
            "'#DIV/0!' at row 2",
            Assert
                .Throws<BctException>(() =>
                    new TestFile("data.csv", "value\n#DIV/0!\n" + TestFile.Repeat("1.5\n", 20)).Series()
                )
                .Message
        );

    [Fact]
    public void Groups_keep_their_first_order_and_ties_keep_file_order()
    {
        var file = new TestFile("log.csv", "case,t,state\nNA,10,c\nB,1,x\nNA,9,b\nNA,9,a\nB,0,y\n");
        var options = new ReadOptions { GroupBy = ["case"], SortBy = ["t"] };
        Assert.Equal(["NA", "B"], file.Sequences(options).Select(sequence => sequence.Name));
        Assert.Equal("b|a|c / y|x", file.Spelled(options with { Pool = true }));
    }

    [Theory]
    [InlineData("2024-01-01T10:00+02:00", "2024-01-01T09:00Z")]
    [InlineData("31/01/2024", "01/02/2024")]
    [InlineData("02.01.2024", "01.02.2024")]
    [InlineData("9:00 AM", "1:00 PM")]
    [InlineData("10/Oct/2000:13:55:36 -0700", "09/Nov/2000:13:55:36 -0700")]
    [InlineData("Jun 14 15:16:01", "Jul  1 15:16:01")]
    [InlineData("Tue Mar 5 10:00:00 2024", "Fri Mar 8 10:00:00 2024")]
    [InlineData("1700000000000000001", "1700000000000000002")]
    public void Sorts_by_the_instant(string earlier, string later) =>
        Assert.Equal("a|b", new TestFile("log.csv", $"t,state\n{later},b\n{earlier},a\n").Spelled(ByTime));

    [Theory]
    [InlineData("01/02/2024", "02/01/2024", "AmbiguousDate")]
    [InlineData("2024-11-03 01:30 EDT", "2024-11-03 01:10 EST", "BadSortKey")]
    [InlineData("Jan", "Feb", "BadSortKey")]
    [InlineData("1", "", "MissingSortKey")]
    public void Refuses_an_order_that_it_cannot_know(string one, string other, string id) =>
        Assert.Equal(id, new TestFile("log.csv", $"t,state\n{one},a\n{other},b\n").Error(ByTime).Id);

    [Fact]
    public void Warns_of_dates_that_run_backwards()
    {
        var file = new TestFile("log.csv", "t,state\n2024-01-02,a\n2024-01-01,b\n");
        Assert.Equal("a|b", file.Spelled());
        Assert.Contains("-SortBy 't'", Assert.Single(file.Warnings));
    }

    [Theory]
    [InlineData("id,m1,m2,m3\np,a,b,c\nq,b,,a\nr,c,a,\n")]
    [InlineData("m1,m2,m3,id\na,b,c,p\nb,,a,q\nc,a,,r\n")]
    [InlineData("id,2001,2002,2003\np,a,b,c\nq,b,,a\nr,c,a,\n")]
    [InlineData("a,b,c\nb,,a\nc,a\n")]
    public void Reads_a_row_as_a_sequence(string text) =>
        Assert.Equal("a|b|c; b / a; c|a", new TestFile("wide.csv", text).Spelled(Wide));

    [Fact]
    public void Warns_of_a_covariate_among_wide_columns()
    {
        var file = new TestFile("wide.csv", "sex,m1,m2,m3\n" + TestFile.Repeat("f,a,b,a\nm,b,b,a\n", 5));
        Assert.StartsWith("a|b|a; b|b|a", file.Spelled(Wide with { Column = ["M?"] }));
        Assert.Empty(file.Warnings);
        Assert.StartsWith("f|a|b|a", file.Spelled(Wide));
        Assert.Contains("'sex'", Assert.Single(file.Warnings));
    }

    [Theory]
    [InlineData("[1, 1.0, null, 2]", null, "1|1 / 2")]
    [InlineData("// note\n[\"NaN?\", NaN, \"I\\\"N\"]", null, "NaN? / I\"N")]
    [InlineData("{\"name\": \"x\", \"data\": [true, false]}", null, "True|False")]
    [InlineData("[[0, 1], [1]]", null, "0|1; 1")]
    [InlineData("[{\"e\": {\"kind\": \"a\"}}, {}, {\"e\": {\"kind\": \"b\"}}]", "e.kind", "a / b")]
    [InlineData("{\"x\": NaN, \"s\": \"a\"}\n\n{\"s\": \"b\", \"x\": -Infinity}\n", "s", "a|b")]
    [InlineData("[{\"id\": 7, \"events\": [\"a\", \"b\"]}, {\"id\": 8, \"events\": [\"b\"]}]", "events", "a|b; b")]
    public void Reads_json(string text, string? column, string expected) =>
        Assert.Equal(
            expected,
            new TestFile("data.json", text).Spelled(new ReadOptions { Column = column is null ? [] : [column] })
        );

    [Theory]
    [InlineData("[0,\n1,")]
    [InlineData("[0,\nNone]")]
    [InlineData("{\"s\": 1}\n{\"s\":")]
    public void Bad_json_names_its_line(string text) =>
        Assert.Contains("at line 2", new TestFile("data.json", text).Error().Message);

    [Fact]
    public void Reads_the_sheets_of_a_workbook()
    {
        var file = new TestFile(
            "book.xlsx",
            TestWorkbook.Of(("Codes", "state\n1\n\n2.0\n1\n\n"), ("Log", "Report\n\nx,state\n5,a\n\n3,b"))
        );
        Assert.Equal("a|b", file.Spelled(State with { Sheet = "log" }));
        Assert.Empty(file.Warnings);
        Assert.Equal("1 / 2|1", file.Spelled());
        Assert.Contains("-Sheet", Assert.Single(file.Warnings));
        Assert.Equal(1, file.Sequences()[0].MissingCount);
        Assert.Equal("SheetNotFound", file.Error(new ReadOptions { Sheet = "Other" }).Id);
    }
}
