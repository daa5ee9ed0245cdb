using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;
using Bct.Shards;
using Bct.Storage;
using CsCheck;

namespace Bct.Tests.Checks;

public class LogCheckTests
{
    private static readonly ReadOptions AsLog = new() { Format = DataFormat.Log };

    [Fact]
    public void AHealthyDayPassesThoughItsIdsAndBurstsAreItsOwn()
    {
        int failed = Enumerable.Range(0, 40).Count(seed => !Check(Day(seed), Day(seed + 100)).Passed);

        Assert.InRange(failed, 0, 1);
    }

    [Fact]
    public void ALogPassesAgainstItsOwnModelFreshSavedAndInParts() =>
        Gen.Select(Gen.Int[0, 1000], Gen.Int[40, 3000])
            .Sample(
                (seed, length) =>
                {
                    string[] lines = Day(seed, length);
                    Model grown = Fit(lines[..(length / 2)]);
                    grown.Update(Read(lines[(length / 2)..]));
                    var merged = (Model)ModelMerger.Merge([Fit(lines), Fit(lines)]);

                    foreach (Model model in new[] { Fit(lines), Saved(Fit(lines)), Saved(grown), merged })
                    {
                        Assert.Empty(
                            SequenceCheck.Run(Read(lines), new() { Baseline = model, Timing = true }).Differences
                        );
                    }
                },
                iter: 15,
                seed: "0000000000001"
            );

    [Theory]
    [InlineData("exit code 0", "exit code 137", 1, DifferenceKind.Field, "137")]
    [InlineData("status=200", "status=500", 5, DifferenceKind.Field, "500")]
    [InlineData("errno=0", "errno=10054", 1, DifferenceKind.Field, "10054")]
    [InlineData("sizes 7 8 9", "sizes 7 0 9", 1, DifferenceKind.Field, "0")]
    [InlineData("succeeded", "ceased", 1, DifferenceKind.New, "")]
    [InlineData("Successful login", "Rejected login", 1, DifferenceKind.New, "")]
    public void APlantedFaultIsFoundAtItsFirstLine(
        string good,
        string bad,
        int every,
        DifferenceKind kind,
        string value
    )
    {
        string[] lines = [.. Day(2).Select((line, at) => at % every == 0 ? line.Replace(good, bad) : line)];

        Difference found = Check(Day(1), lines).Differences[0];

        int first = Array.FindIndex(lines, line => line.Contains(bad));
        Assert.Equal((kind, value, true), (found.Kind, found.Value ?? "", found.Fails));
        Assert.Equal(
            (first + 1, lines[first], lines.Count(line => line.Contains(bad))),
            (found.LineNumber, found.Line, found.Now)
        );
    }

    [Fact]
    public void OneFailingCodeLateInALongLogIsFoundExactly()
    {
        string[] lines = Day(2, 60_000);
        int last = Array.FindLastIndex(lines, line => line.Contains("code 0"));
        lines[last] = lines[last].Replace("code 0", "code 137");

        Difference found = Check(Day(1), lines).Differences[0];

        Assert.Equal((true, true, 1, last + 1), (found.Fails, found.IsError, found.Now, found.LineNumber));
    }

    [Theory]
    [InlineData("INFO 8120 --- [main] Up for 41 days", "INFO 947 --- [main] Up for 42 days", true)]
    [InlineData(
        "INFO Serving host=alpha user=ann version 2.4.0",
        "INFO Serving host=beta user=bob version 2.4.1",
        true
    )]
    [InlineData("INFO [OK] backup step", "INFO [FAIL] backup step", false)]
    [InlineData("INFO Payment got 482913", "INFO Payment got undefined", false)]
    [InlineData("INFO Install returned 0x00000000.", "INFO Install returned 0x80070005.", false)]
    public void WhatDiffersByTheDayIsFreeAndStatesAreNot(string before, string now, bool passes)
    {
        static string[] Log(string line) => [.. Enumerable.Repeat($"10:00:00 {line}", 500)];

        Assert.Equal(passes, Check(Log(before), Log(now)).Passed);
    }

    [Theory]
    [InlineData("served in ", "12", " ms", 0.012)]
    [InlineData("took ", "4m3.5s", "", 243.5)]
    [InlineData("elapsed_ms=", "1,200", "", 1.2)]
    [InlineData("took ", "00:00:45.150", "", 45.15)]
    [InlineData("at ", "10:00:45", "", null)]
    public void DurationsAreReadInSeconds(string before, string value, string after, double? seconds) =>
        Assert.Equal(
            seconds,
            DurationText.Seconds(value, DurationText.UnitOf(before, after)) is { } read ? Math.Round(read, 9) : null
        );

    [Fact]
    public void AMessageThatStopsHasVanished()
    {
        Difference found = Check(Day(1), [.. Day(2).Where(line => !line.Contains("succeeded"))])
            .Differences.Single(one => one.Kind == DifferenceKind.Vanished);

        Assert.Equal(("INFO Backup of volume <*> succeeded", 0, null), (found.Template, found.Now, found.LineNumber));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(4, false)]
    public void NewErrorsFailOnceTheyRecurAndAreNeverPassedInSilence(int bursts, bool passes)
    {
        string[] lines = Day(2);
        for (int burst = 0; burst < bursts; burst++)
        {
            lines[100 + (200 * burst)] = "2025-03-04 10:00:00 ERROR The disk is full";
        }

        List<string> warnings = [];
        CheckResult result = SequenceCheck.Run(
            Read(lines),
            new() { Baseline = Fit(Day(1)) },
            Work.None.WarningTo(warnings.Add)
        );

        Assert.Equal(passes, result.Passed);
        Assert.Contains(passes ? warnings : [.. result.Reasons], text =>
            text.Contains("line 101") && text.Contains("disk is full")
        );
    }

    [Fact]
    public void StepsThatSwapFailUnlessAnIdShowsRequestsAtOnce()
    {
        string[] steps = ["Opened the call", "Checked a token", "Sent the reply"];
        string[] Log(Func<int, string> line) =>
            [.. Enumerable.Range(0, 1800).Select(at => $"10:00:00 INFO {line(at)}")];

        CheckResult swapped = Check(Log(at => steps[at % 3]), Log(at => steps[2 - (at % 3)]));
        string[] busy = Log(at => $"req={1000 + (at / 12 * 4) + (at % 4)} {steps[at % 12 / 4]}");

        Assert.Equal(DifferenceKind.Order, swapped.Differences[0].Kind);
        Assert.True(Check(Log(at => $"req={1000 + (at / 3)} {steps[at % 3]}"), busy).Passed);
        Assert.Contains("-GroupBy id", RequestIds.Advice(Read(busy)));
    }

    [Fact]
    public void DurationsCountOnlyWithTiming()
    {
        Model baseline = Fit(Day(1));
        Sequence slow = Read(Day(2, slowness: 3));

        Difference found = SequenceCheck.Run(slow, new() { Baseline = baseline, Timing = true }).Differences[0];

        Assert.True(SequenceCheck.Run(slow, new() { Baseline = baseline }).Passed);
        Assert.Matches(@"median is [12]\d(\.\d)? ms before and [56]\d(\.\d)? ms now", found.Reason);
    }

    [Fact]
    public void ALongLogIsSampledAndItsSummaryStaysSmall()
    {
        string[] lines = Day(1, 120_000);
        Model baseline = Fit(lines);
        string[] broken = [.. lines.Select((line, at) => at > 60_000 ? line.Replace("code 0", "code 1") : line)];

        Difference found = SequenceCheck.Run(Read(broken), new() { Baseline = baseline }).Differences[0];

        Assert.InRange(found.Now / (double)broken.Count(line => line.Contains("code 1")), 0.85, 1.15);
        Assert.Equal(broken[found.LineNumber.Value - 1], found.Line);
        Assert.All(baseline.Profile.Messages.Values.SelectMany(message => message.Fields), field =>
            Assert.InRange(field.Values.Count, 0, FieldSummary.MostValues)
        );
    }

    [Fact]
    public void StretchesCountTheLinesAsAPlainLoopDoes() =>
        Gen.Select(Gen.Int[0, 1000], Gen.Int[1, 2500])
            .Sample(
                (seed, length) =>
                {
                    Sequence log = Read(Day(seed, length));
                    LogProfile profile = LogSurvey.Of(log, Work.None);
                    var plain = log.GetSymbols()
                        .Select((symbol, at) => ((string)symbol, at * profile.Lines.Entries.Count / length))
                        .GroupBy(key => key, (key, same) => (key.Item1, key.Item2, (long)same.Count()));

                    Assert.Equal(
                        plain.Order(),
                        profile
                            .Messages.SelectMany(one =>
                                one.Value.Lines.Entries.Select(entry => (one.Key, entry.Stretch, entry.Count))
                            )
                            .Order()
                    );
                },
                iter: 30,
                seed: "0000000000001"
            );

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    public void FullStretchesAgainstEmptyOnesCountAsCoinsWhateverTheirLength(int length)
    {
        var full = new LineCounts();
        Enumerable.Range(0, 6).ToList().ForEach(stretch => full.Add(stretch, length));

        Assert.Equal(12 * Math.Log(2), new StretchContrast(new LineCounts(), full, full, full).Information, 9);
    }

    /// <summary>
    /// Bursts of one kind of line, with ids and a process number of the day's own, and a few one-off lines.
    /// </summary>
    private static string[] Day(int seed, int length = 2000, int slowness = 1)
    {
        var random = new Random(seed);
        int process = random.Next(100, 999);
        string Word() => string.Concat(Enumerable.Range(0, 6).Select(_ => (char)('g' + random.Next(20))));
        Func<string>[] kinds =
        [
            () => $"INFO Step {random.Next(100_000)} ended with exit code 0",
            () => $"INFO GET done status={(random.Next(10) == 0 ? 404 : 200)} in {slowness * random.Next(10, 30)} ms",
            () => $"INFO Backup of volume {random.Next(5000)} succeeded",
            () => $"Successful login: user {random.Next(500)}",
            () => $"INFO cron[{process}]: closed 10.0.{seed % 200}.17 with errno=0 and sizes 7 8 9",
        ];
        List<string> lines = [];
        while (lines.Count < length)
        {
            Func<string> kind = kinds[random.Next(kinds.Length)];
            lines.AddRange(Enumerable.Range(0, random.Next(1, 12)).Select(_ => kind()));
            if (lines.Count % 60 == 0)
            {
                lines.Add($"INFO {Word()} {Word()}");
            }
        }

        return [.. lines.Take(length).Select(line => $"2025-03-{1 + (seed % 28):00} 10:00:00 {line}")];
    }

    private static Sequence Read(string[] lines) => DataValues.ToSequence(lines, "day", AsLog);

    private static Model Fit(string[] lines) => Model.Fit(Read(lines), new ModelOptions { Depth = 2 });

    private static CheckResult Check(string[] good, string[] later) =>
        SequenceCheck.Run(Read(later), new() { Baseline = Fit(good) });

    private static Model Saved(Model model)
    {
        var writer = new PackWriter();
        ModelCodec.Write(writer, model, Work.None);
        return (Model)ModelCodec.Read(new PackReader(writer.Written.ToArray(), ModelFile.Version), Work.None);
    }
}
