using Bct.Data;
using Bct.Reading;

namespace Bct.Tests.Reading;

public class LogStyleTests
{
    [Theory]
    [InlineData(
        """10.0.0.1 - - [17/May/2015:10:05:03 +0000] "GET /blog/a.html?x=1 HTTP/1.1" 503 20 "-" "Mozilla/5.0 (X11)" """,
        "GET /blog 503"
    )]
    [InlineData(
        "#Version: 1.0\n#Fields: date time sc-status cs-method cs-uri-stem\n2025-03-03 10:00:00 404 POST /2024/a",
        "POST /<*> 404"
    )]
    [InlineData("<11>1 2025-03-03T00:00:00Z alpha cron 17 - - job ended", "ERROR cron: job ended")]
    [InlineData(
        """web-1  | {"time":"10:00:00","level":"warn","msg":"slow reply","status":200}""",
        "web | WARN slow reply status=<*>"
    )]
    [InlineData("Mar  3 10:00:00 gate sshd[12]: Connection closed", "sshd[<*>]: Connection closed")]
    [InlineData("2025-03-03 10:00:00 Failed login: bad password", "Failed login: bad password")]
    [InlineData(
        "10:00:00 ERROR [fetcher-1], Error for partition [a] to broker",
        "ERROR [<*>], Error for partition [a] to broker"
    )]
    [InlineData(
        "10:00:00 WARN Request failed\njava.io.IOException: gone\n\tat a.B.c(B.java:1)\nCaused by: x.TimeoutException\n\t... 3 more",
        "WARN Request failed <- IOException"
    )]
    [InlineData(
        "10:00:00 WARN Job failed\nTraceback (most recent call last):\n  File \"a.py\", line 1, in f\n    g()\nKeyError: 'x'",
        "WARN Job failed <- KeyError"
    )]
    public void EachKindOfLineHasItsSymbolWithNoSettings(string text, string symbol)
    {
        var file = new TestFile("a.log", TestFile.Repeat(text + "\n", 3));

        Sequence log = file.Sequences().Single();

        Assert.Equal([symbol], log.Alphabet.Texts);
        Assert.Equal(3, log.SymbolCount);
    }

    [Fact]
    public void ABuildsOutputIsALogThoughItHasNoTimes()
    {
        var file = new TestFile(
            "build.log",
            "Restoring packages\nCompiling the core library now\nLinking\nAll tests have passed\n"
        );

        Assert.Equal(4, file.Sequences().Single().SymbolCount);
    }

    [Fact]
    public void W3cColumnsAreFoundAgainWhenTheyMove()
    {
        var file = new TestFile(
            "a.log",
            "#Fields: time sc-status\n10:00:00 200\n#Fields: sc-status time\n404 10:00:01\n"
        );

        Assert.Equal(
            ["200", "404"],
            file.Sequences(new() { Column = ["sc-status"] }).Single().GetSymbols().Select(SymbolText.Of)
        );
    }

    [Fact]
    public void LinesKeepTheirNumbersPastBlanksTracesAndWhatIsIgnored()
    {
        var file = new TestFile(
            "a.log",
            "10:00:00 INFO one of ann\n\n10:00:01 DEBUG noise\nx.NoiseException\n10:00:02 WARN two\n\tat a.B.c(B.java:1)\n10:00:03 INFO three\n"
        );

        Sequence log = file.Sequences(new() { Ignore = ["DEBUG"], Mask = ["(?<=of )\\w+"] }).Single();

        Assert.Equal(["INFO one of <*>", "WARN two", "INFO three"], log.GetSymbols());
        Assert.Equal([1, 5, 7], Enumerable.Range(0, 3).Select(at => log.PlaceOf(at).Value.Number));
    }

    [Fact]
    public void ShortNamesStillDiffer()
    {
        string margin = new('x', 40);

        string[] names = ShortNames.Of([$"{margin} started {margin}", $"{margin} stopped {margin}", "short"], 24);

        Assert.Contains("star", names[0]);
        Assert.Contains("stop", names[1]);
        Assert.All(names, name => Assert.InRange(name.Length, 1, 24));
    }
}
