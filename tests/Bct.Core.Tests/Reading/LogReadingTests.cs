using System.Text;
using System.Text.RegularExpressions;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;
using Bct.Storage;
using CsCheck;

namespace Bct.Tests.Reading;

public partial class LogReadingTests
{
    private const string Failed = "sshd[<*>]: Failed password for <*> from <*> port <*>";
    private const string Accepted = "sshd[<*>]: Accepted password for <*> from <*> port <*>";

    [Fact]
    public void The_vector_mask_is_the_plain_one_and_the_pattern() =>
        Gen.String[Gen.Char["ab09 .:_[é\\"], 0, 100]
            .ForAll(2000, line =>
            {
                byte[] bytes = Encoding.UTF8.GetBytes(line);
                byte[] fast = [.. bytes, .. new byte[NumberMask.Slack]];
                string expected = Number().Replace(line, "0");

                Assert.Equal(expected, Encoding.UTF8.GetString(fast, 0, NumberMask.Apply(fast, bytes.Length)));
                Assert.Equal(expected, Encoding.UTF8.GetString(bytes, 0, NumberMask.ApplyPlainly(bytes, bytes.Length)));
            });

    [Fact]
    public void Names_are_masked_and_verbs_are_not()
    {
        Sequence log = Log("web", "Failed ann", "Failed bob", "Accepted ann", "Failed cy").Sequences().Single();

        Assert.Equal([Failed, Failed, Accepted, Failed], log.GetSymbols());
    }

    [Theory]
    [InlineData("2024-03-01 09:00:01,123 INFO [pool-1] a.B: saved /var/x/y for 3 s", "INFO a.B: saved <*> for <*> s")]
    [InlineData("[Sun Dec 04 04:47:44 2005] [error] mail to a@b.org lost", "[error] mail to <*> lost")]
    [InlineData("09:00:01 \e[32mINFO\e[0m job deadbeef done at 10.0.0.1:80", "INFO job <*> done at <*>")]
    [InlineData("2024-03-01 09:00:01 login", "login")]
    public void Times_addresses_and_ids_are_masked(string line, string template) =>
        Assert.Equal(template, new TestFile("x.txt", line + "\n").Spelled());

    [Fact]
    public void The_order_of_the_lines_does_not_change_the_templates() =>
        Gen.Shuffle(new[] { "Failed ann", "Failed bob", "Accepted ann", "Failed cy", "Accepted dee" })
            .ForAll(20, lines => Assert.Equal([Accepted, Failed], Log("web", lines).Sequences().Single().Alphabet));

    [Fact]
    public void A_later_log_gets_the_symbols_of_the_baseline_even_when_it_was_read_alone()
    {
        Sequence today = Log("web", "Failed ann", "Failed bob", "Accepted ann", "Failed cy").Sequences().Single();
        Model baseline = Model.Fit(today, new ModelOptions { Depth = 1 });
        TestFile tomorrow = Log("mail", "Failed eve", "Accepted fay");
        var alone = (Sequence)ObjectCodec.Unpack(ObjectCodec.Pack(tomorrow.Sequences().Single()));

        Assert.DoesNotContain(Failed, alone.Alphabet);
        Assert.Equal([Failed, Accepted], baseline.Comparable(alone, Work.None).GetSymbols());
        Assert.Equal(
            [Failed, Accepted],
            tomorrow.Sequences(new() { Alphabet = baseline.Alphabet }).Single().GetSymbols()
        );
    }

    [Fact]
    public void Pooled_logs_are_grouped_together()
    {
        Sequence[] days =
        [
            .. new[] { "ann", "bob", "cy" }.Select(user => Log("web", $"Failed {user}").Sequences().Single()),
        ];

        Assert.Equal([Failed], Pooling.Of("all", days).Alphabet);
    }

    [Fact]
    public void A_pattern_gives_columns_and_reports_the_lines_that_it_misses()
    {
        var file = new TestFile("x.log", "[1] open\n[2] open\noops\n[1] close\n");

        Assert.Equal(
            "open|close; open",
            file.Spelled(new() { Pattern = @"\[(?<id>\d)\] (?<word>\w+)", GroupBy = ["id"] })
        );
        Assert.Contains("line 3", Assert.Single(file.Warnings));
        Assert.Equal("NoMatch", file.Error(new() { Pattern = "(?<x>never)" }).Id);
        Assert.Equal("BadPattern", file.Error(new() { Pattern = "(unnamed)" }).Id);
        Assert.Equal("BadPattern", file.Error(new() { Pattern = "(?<x>" }).Id);
    }

    [Fact]
    public void A_pattern_that_backtracks_without_end_is_stopped() =>
        Assert.Equal(
            "PatternTimeout",
            new TestFile("x.log", new string('a', 60) + "!").Error(new() { Pattern = @"^(?<x>(\w+\s?)+)$" }).Id
        );

    [Fact]
    public void Messages_in_a_column_get_templates_too()
    {
        var file = new TestFile("x.csv", "id,text\n1,sent 12 bytes\n1,sent 7 bytes\n2,closed\n");

        Assert.Equal(
            "sent <*> bytes|sent <*> bytes; closed",
            file.Spelled(
                new()
                {
                    Format = DataFormat.Log,
                    Column = ["text"],
                    GroupBy = ["id"],
                }
            )
        );
    }

    private static TestFile Log(string host, params string[] events) =>
        new(
            "auth.txt",
            string.Concat(
                events.Select(
                    (entry, i) =>
                        $"Dec 10 06:55:{i + 10} {host} sshd[{i + 900}]: {entry.Replace(" ", " password for ")} from 10.0.0.{i} port {i}\n"
                )
            )
        );

    [GeneratedRegex(@"[0-9][A-Za-z0-9_./\\@+-]*")]
    private static partial Regex Number();
}
