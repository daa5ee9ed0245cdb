using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.Reading;
using Bct.Storage;
using Bct.Watching;
using CsCheck;
using static Bct.Tests.TreatmentTests;

namespace Bct.Tests;

public class WatcherTests
{
    private static readonly string[] Steps = ["get", "use", "free"];
    private static readonly ArModel Level = ArModel.Fit(new Series("x", Steady(500, 1)));
    private static readonly Model Cycle = Fit(Cycled(6000));

    [Fact]
    public void Alarms_depend_on_nothing_later_and_are_those_of_the_search_over_a_file() =>
        Gen.Int[0, 999]
            .ForAll(10, seed =>
            {
                double[] values = [.. SeriesCheckTests.Heavy(1000, seed).Select(noise => 50 + noise)];

                long[] all = Indices(Level, values);
                IReadOnlyList<Anomaly> found = SeriesCheck.FindAnomalies(new Series("x", values), Level);

                Assert.NotEmpty(all);
                Assert.Equal(all.Where(index => index < 600), Indices(Level, values[..600]));
                Assert.Equal(all.Length, found.Count);
            });

    [Fact]
    public void An_outage_within_a_mild_shift_is_a_second_row()
    {
        double[] values = [.. Steady(600, 2).Select((value, t) => t == 300 ? 0 : value + (t >= 100 ? 3 : 0))];

        long[] found = Indices(Level, values);

        Assert.Equal(2, found.Length);
        Assert.InRange(found[0], 100, 110);
        Assert.Equal(300, found[1]);
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 1)]
    public void A_lasting_change_is_one_row_and_is_learnt_unless_the_baseline_is_fixed(bool isFixed, int rows)
    {
        // At the new level, a dip halfway back is a fault of its own only if that level has become the normal one.
        double[] values =
        [
            .. Steady(20_000, 2)
                .Select(
                    (value, t) =>
                        value
                        + (
                            t < 100 ? 0
                            : t == 15_000 ? 92
                            : 100
                        )
                ),
        ];

        long[] found = Indices(Level, values, new WatchOptions { Fixed = isFixed, Alpha = 1e-4 });

        Assert.Equal(((long[])[100, 15_000])[..rows], found);
    }

    [Fact]
    public void An_outage_that_comes_again_is_reported_again()
    {
        double[] values = [.. Steady(7200, 2).Select((value, t) => t % 600 is >= 100 and < 130 ? 0 : value)];

        Assert.Equal(Enumerable.Range(0, 12).Select(i => 100 + (600L * i)), Indices(Level, values));
    }

    [Theory]
    [InlineData(20, 132)]
    [InlineData(90, 191)]
    public void A_higher_spike_does_not_hide_an_outage_after_it(int between, long index) =>
        Assert.Equal(
            [100, index],
            Indices(Level, (double[])[.. Steady(100, 2), 500, .. Steady(between, 3), .. new double[300]])
        );

    [Fact]
    public void An_outage_that_lasted_is_not_normal_once_it_is_over() =>
        Assert.Equal(
            [0, 600, 3600],
            Indices(Level, (double[])[.. new double[600], .. Steady(3000, 2), .. new double[400]])
        );

    [Fact]
    public void A_gap_in_a_smooth_season_is_no_alarm()
    {
        double[] wave = [.. Steady(1300, 2).Select((value, t) => value + (25 * Math.Sin(t * Math.PI / 12)))];
        var baseline = ArModel.Fit(new Series("x", wave[..1000]));

        Assert.All(Enumerable.Range(1, 14), gap =>
            Assert.Empty(
                Indices(
                    baseline,
                    wave[1000..].Select((value, t) => t >= 100 && t < 100 + gap ? double.NaN : value).ToArray()
                )
            )
        );
    }

    [Fact]
    public void A_lasting_change_is_one_row_even_before_a_long_season_is_placed()
    {
        double[] wave = [.. Steady(4200, 2).Select((value, t) => value + (t % 600 < 200 ? 20 : 0))];
        var baseline = ArModel.Fit(new Series("x", wave[..3000]), new ArOptions { Season = 600, Depth = 0 });

        Assert.Equal(
            [10],
            Indices(baseline, (double[])[.. wave[3000..3010], .. Steady(1000, 3).Select(value => value + 100)])
        );
    }

    [Fact]
    public void Any_stream_is_judged_without_failing() =>
        Gen.Select(Gen.OneOfConst(0, 50, 50.5, 1e9, double.NaN), Gen.Int[1, 400])
            .Array[1, 40]
            .ForAll(15, runs =>
            {
                double[] values = [50, .. runs.SelectMany(run => Enumerable.Repeat(run.Item1, run.Item2))];

                Assert.All(Alarms(new Watcher(Level, new WatchOptions(), null, Work.None), values), row =>
                    Assert.True(row.Score > 0)
                );
                Assert.All(SeriesCheck.FindAnomalies(DataValues.ToSeries(values, "x"), Level), row =>
                    Assert.DoesNotContain("NaN", row.Reason)
                );
            });

    [Fact]
    public void An_update_with_a_log_that_has_grown_warns()
    {
        List<string> warnings = [];
        Sequence grown = DataValues.ToSequence(Log(700), "x", new ReadOptions { Format = DataFormat.Log });

        OfLog(Log(500)).Update(grown, work: new Work { Warning = warnings.Add });

        Assert.Contains("count twice", Assert.Single(warnings));
    }

    [Fact]
    public void Normal_noise_keeps_the_budget()
    {
        // One false alarm is allowed in each 20,000 items.
        var options = new WatchOptions { Alpha = 0.05 };

        Assert.InRange(Indices(Level, Steady(200_000, 3), options).Length, 0, 12);
    }

    [Fact]
    public void A_season_is_learnt_from_the_stream_and_its_missing_peak_is_then_found()
    {
        double Peak(int t) => t % 100 is >= 30 and < 60 && t / 100 != 25 ? 20 : 0;
        double[] values = [.. Steady(3000, 2).Select((value, t) => value + Peak(t))];
        var baseline = ArModel.Fit(new Series("x", values[..150]));

        Assert.Contains(2530 - 150, Indices(baseline, values[150..]));
    }

    [Fact]
    public void A_restart_carries_on_with_what_was_learnt()
    {
        double[] values =
        [
            .. Steady(3000, 2)
                .Select(
                    (value, t) =>
                        value
                        + (
                            t < 100 ? 0
                            : t == 2500 ? 900
                            : 30
                        )
                ),
        ];
        var first = new Watcher(Level, new WatchOptions(), null, Work.None);
        Assert.Single(Alarms(first, values[..2000]));
        string path = Path.GetTempFileName();
        first.State.Save(path);

        var second = new Watcher(Level, new WatchOptions(), WatchState.Load(path), Work.None);
        File.Delete(path);

        Assert.Equal(2500, Assert.Single(Alarms(second, values[2000..])).Index);
        Assert.Equal(
            "StateMismatch",
            Assert.Throws<BctException>(() => new Watcher(Cycle, new WatchOptions(), first.State, Work.None)).Id
        );
    }

    [Fact]
    public void The_surprise_of_bins_is_that_of_the_exact_mixture_of_trees() =>
        Gen.Int[0, BinSurprise.Bins - 1]
            .Array[BinSurprise.Depth + 1, 80]
            .ForAll(40, bins =>
            {
                Summary range = default;
                range.Add(0);
                range.Add(BinSurprise.Bins);
                var tree = new BinSurprise(range);
                var sequence = new Sequence("x", Alphabet.Numbered(BinSurprise.Bins), Codes.Of(bins));

                double loss = bins.Select(bin => tree.Of(bin + 0.5, learns: true)).Where(double.IsFinite).Sum();

                var options = new ModelOptions { Depth = BinSurprise.Depth, Beta = 0.5 };
                Assert.Equal(-Model.Fit(sequence, options).LogEvidence, loss, 1e-9);
            });

    [Fact]
    public void Summaries_join_as_their_numbers_do() =>
        Gen.Select(Gen.Double[-50, 50].Array[0, 20], Gen.Double[-50, 50].Array[2, 20])
            .ForAll(100, input =>
            {
                (Summary one, Summary other) = (default, default);
                Array.ForEach(input.Item1, value => one.Add(value));
                Array.ForEach(input.Item2, value => other.Add(value));
                double[] all = [.. input.Item1, .. input.Item2];

                one.Add(other);

                Assert.Equal((all.Length, all.Min(), all.Max()), (one.Count, one.Lowest, one.Highest));
                Assert.Equal(
                    all.Sum(value => Math.Pow(value - all.Average(), 2)) / (all.Length - 1),
                    one.Variance,
                    1e-8
                );
            });

    [Fact]
    public void Symbols_raise_one_row_for_a_lasting_change_and_another_for_a_fault_after_it()
    {
        string[] stream =
        [
            .. Cycled(120),
            .. Enumerable.Range(0, 3000).Select(t => t is >= 2000 and < 2010 ? "use" : Steps[2 - (t % 3)]),
        ];

        long[] found = Indices(Cycle, stream);

        Assert.Equal(2, found.Length);
        Assert.InRange(found[0], 120, 123);
        Assert.InRange(found[1], 2120, 2126);
    }

    [Fact]
    public void Symbols_that_become_too_regular_are_found_and_those_of_the_baseline_are_not()
    {
        var random = new Random(1);
        string[] Drawn(int count) => [.. Enumerable.Range(0, count).Select(_ => Steps[random.Next(3)])];
        Model baseline = Fit(Drawn(5000));

        long found = Assert.Single(Indices(baseline, (string[])[.. Drawn(20_000), .. Enumerable.Repeat("use", 200)]));

        Assert.InRange(found, 20_000, 20_060);
    }

    [Theory]
    [InlineData(NewSymbolRule.Fail, 1)]
    [InlineData(NewSymbolRule.Judge, 0)]
    [InlineData(NewSymbolRule.Ignore, 0)]
    public void One_new_symbol_is_an_alarm_only_under_Fail(NewSymbolRule rule, int rows) =>
        Assert.Equal(
            rows,
            Indices(
                Cycle,
                (string[])[.. Cycled(30), "lost", .. Cycled(30)],
                new WatchOptions { NewSymbol = rule }
            ).Length
        );

    [Theory]
    [InlineData("ERROR Lost the queue", 1, 300, "An error that the baseline lacks")]
    [InlineData("INFO Served item 7 with status=503", 1, 300, "is '503' (it was always '200')")]
    [InlineData("INFO Switched to the spare queue", 30, 300, "A message that the baseline lacks")]
    [InlineData("Exception in thread \"main\" java.lang.OutOfMemoryError: Java heap space", 1, 300, "An error that")]
    [InlineData("WARN Retried the poll", 60, 312, "'WARN Retried the poll' came")]
    public void A_fault_in_a_log_is_one_row(string message, int lines, int index, string words)
    {
        string[] stream = [.. Log(300), .. Enumerable.Repeat($"2025-03-04 10:00:00 {message}", lines), .. Log(300)];

        Alarm alarm = Assert.Single(Alarms(new Watcher(OfLog(Log(2000)), new WatchOptions(), null, Work.None), stream));

        Assert.InRange(alarm.Index, 300, index + 10);
        Assert.Contains(words, alarm.Reason);
        Assert.Equal(stream[alarm.Index], alarm.Line);
    }

    [Fact]
    public void A_known_error_with_its_trace_is_no_alarm_but_another_exception_is()
    {
        static string[] Failing(string type) =>
            [.. Log(200), "2025-03-04 10:00:00 ERROR Poll failed", $"java.io.{type}: closed", "\tat a.B.c(B.java:1)"];
        Model baseline = OfLog([.. Failing("IOException"), .. Failing("IOException")]);

        Assert.Equal([404], Indices(baseline, (string[])[.. Failing("IOException"), .. Failing("EOFException")]));
    }

    [Fact]
    public void The_hierarchical_predictor_judges_where_it_is_the_better_one()
    {
        var random = new Random(1);
        int[] Words(int count) =>
            [.. Enumerable.Range(0, count).SelectMany(_ => Enumerable.Range(3 * random.Next(random.Next(60) + 1), 3))];
        bool Chosen(int symbols, Func<int, int[]> draw)
        {
            var model = Model.Fit(
                new Sequence("x", Alphabet.Numbered(symbols), Codes.Of(draw(600))),
                new ModelOptions { Depth = 2 }
            );
            var law = new BaselineLaw(model, Work.None, isHurried: true);
            Codes text = Codes.Of(draw(600));
            Assert.All(Enumerable.Range(2, 500), position => Assert.InRange(law.Probability(text, position, 2), 0, 1));
            return law.IsHierarchical;
        }

        Assert.True(Chosen(180, Words));
        Assert.False(Chosen(5, count => [.. Enumerable.Range(0, 3 * count).Select(_ => random.Next(5))]));
    }

    private static double[] Steady(int length, int seed) => [.. Noise(length, seed).Select(noise => 50 + noise)];

    private static string[] Cycled(int length) => [.. Enumerable.Range(0, length).Select(t => Steps[t % 3])];

    private static string[] Log(int lines) =>
        [
            .. Enumerable
                .Range(0, lines)
                .Select(t =>
                    "2025-03-04 10:00:00 "
                    + (
                        t % 100 == 50 ? "WARN Retried the poll"
                        : t % 2 == 0 ? "INFO Polled the queue"
                        : $"INFO Served item {t} with status=200"
                    )
                ),
        ];

    private static Model Fit(string[] symbols) =>
        Model.Fit(DataValues.ToSequence(symbols, "x"), new ModelOptions { Tune = true });

    private static Model OfLog(string[] lines) =>
        Model.Fit(DataValues.ToSequence(lines, "x", new ReadOptions { Format = DataFormat.Log }));

    private static Alarm[] Alarms<T>(Watcher watcher, T[] items) =>
        [.. items.Select(item => watcher.Take(item)).OfType<Alarm>()];

    private static long[] Indices<T>(TreeModel baseline, T[] items, WatchOptions options = null) =>
        [
            .. Alarms(new Watcher(baseline, options ?? new WatchOptions(), null, Work.None), items)
                .Select(alarm => alarm.Index),
        ];
}
