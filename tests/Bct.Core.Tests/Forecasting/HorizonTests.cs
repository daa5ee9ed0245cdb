using Bct.Autoregression;
using Bct.Data;
using Bct.Forecasting;
using Bct.Storage;
using CsCheck;
using static Bct.Tests.TreatmentTests;

namespace Bct.Tests;

public class HorizonTests
{
    private static readonly DateTime Monday = new(2025, 3, 3);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_day_and_a_week_both_go_on_under_smooth_noise(bool stated)
    {
        static double Load(int t) => 100 + (30 * Math.Sin(t * Math.PI / 12)) - (t / 24 % 7 >= 5 ? 25 : 0);
        double state = 0;
        double[] values = [.. Noise(1008, 1).Select((noise, t) => Load(t) + (state = (0.95 * state) + noise))];
        ArOptions options = stated ? new() { Season = 24, OtherSeasons = [168] } : new();

        IReadOnlyList<Forecast> rows = Ahead(ArModel.Fit(new Series("x", values), options), 168);

        Assert.InRange(rows.Average(row => Math.Abs(row.Mean - Load(1007 + row.Step))), 0, 4);
    }

    [Fact]
    public void An_unproven_season_is_not_tried_on_the_values_that_it_was_learnt_from()
    {
        double[] values = [.. Noise(300, 1)];
        var theta = new Theta(values, 100, trends: false) { IsUnproven = true };
        double[] next = new double[100];

        theta.Forecast(values.AsSpan(0, 150), next);

        Assert.Single(next.Distinct());
    }

    [Fact]
    public void A_week_and_a_year_both_go_on()
    {
        static double Sales(int t) => 200 + (60 * Math.Sin(2 * Math.PI * t / 365)) + (t % 7 == 5 ? 40 : 0);
        double[] values = [.. Noise(1200, 1).Select((noise, t) => Sales(t) + (4 * noise))];

        IReadOnlyList<Forecast> rows = Ahead(ArModel.Fit(new Series("x", values)), 90);

        Assert.InRange(rows.Average(row => Math.Abs(row.Mean - Sales(1199 + row.Step))), 0, 6);
    }

    [Fact]
    public void Two_weeks_of_office_hours_give_a_weekend_and_intervals_of_the_size_of_the_data()
    {
        static double Load(int t) => t / 24 % 7 < 5 && t % 24 is >= 9 and < 17 ? 80 : 20;
        Series series = Dated(Noise(336, 1).Select((noise, t) => (Monday.AddHours(t), Load(t) + noise)));

        IReadOnlyList<Forecast> rows = Ahead(ArModel.Fit(series), 168);

        Assert.Equal(20, rows[132].Mean, 5.0);
        Assert.InRange(rows.Max(row => row.Upper), 80, 100);
    }

    [Fact]
    public void Counts_stay_at_or_above_zero_and_a_stated_model_is_left_alone()
    {
        var series = new Series("x", [0, 1, 0, 6, 1, 0, 3, 0, 2, 4, 4, 5, 6, .. new double[23]]);

        Assert.All(Ahead(ArModel.Fit(series), 12), row =>
            Assert.True(row is { Lower: 0, Mean: >= 0 and < 3, Upper: > 0 })
        );
        Assert.Contains(
            Ahead(
                ArModel.Fit(
                    series,
                    new ArOptions
                    {
                        Order = 1,
                        Threshold = [1],
                        Depth = 1,
                    }
                ),
                12
            ),
            row => row.Lower < 0
        );
    }

    [Fact]
    public void A_total_of_independent_values_has_the_root_of_their_number_as_its_spread()
    {
        var model = ArModel.Fit(new Series("x", [.. Noise(2000, 1).Select(noise => 10 + noise)]));

        Forecast total = Forecaster.Forecast(
            model,
            new ForecastOptions
            {
                Steps = 25,
                Seed = 1,
                Cumulative = true,
            }
        )[^1];

        Assert.Equal(Ahead(model, 25, ForecastOptions.DefaultCount).Sum(row => row.Mean), total.Mean, 0.1);
        Assert.Equal(2 * 1.96 * 5, total.Upper - total.Lower, 2.0);
    }

    [Fact]
    public void Skewed_noise_has_its_own_interval_at_every_step_and_no_season() =>
        Assert.All(Enumerable.Range(0, 4), seed =>
        {
            var model = ArModel.Fit(new Series("x", [.. Noise(200, seed).Select(Math.Exp)]));

            // The true mean is 1.65, and the interval 0.14 to 7.1.
            Assert.All(Ahead(model, 20), row =>
                Assert.True(row is { Mean: > 0.8 and < 3, Lower: > 0.03, Upper: > 3 and < 20 })
            );
        });

    [Fact]
    public void Rare_counts_have_a_mean_above_zero_and_an_interval_that_holds_one() =>
        Assert.All(Enumerable.Range(0, 6), seed =>
        {
            var model = ArModel.Fit(new Series("x", [.. Noise(300, seed).Select(noise => noise > 1.28 ? 1.0 : 0)]));

            Assert.All(Ahead(model, 3), row => Assert.True(row is { Mean: > 0.005 and < 0.4, Upper: >= 1 }));
        });

    [Fact]
    public void A_calm_spell_goes_on_past_the_first_step()
    {
        double[] values = [.. Noise(600, 1).Select((noise, t) => noise * (t < 500 ? 10 : 1))];

        IReadOnlyList<Forecast> rows = Ahead(ArModel.Fit(new Series("x", values)), 2);

        Assert.InRange((rows[1].Upper - rows[1].Lower) / (rows[0].Upper - rows[0].Lower), 0.8, 1.5);
    }

    [Fact]
    public void A_slip_in_the_past_does_not_move_the_forecast()
    {
        double[] values = [.. Noise(100, 1).Select((noise, t) => t == 80 ? 1e4 : 50 + noise)];

        Assert.Equal(50, Ahead(ArModel.Fit(new Series("x", values)), 10)[^1].Median, 25.0);
    }

    [Fact]
    public void The_spread_follows_the_recent_errors_and_its_law_is_a_density_of_the_past_alone()
    {
        double variance = 1;
        double[] values =
        [
            .. Noise(1500, 1)
                .Select(noise =>
                {
                    double value = noise * Math.Sqrt(variance);
                    variance = 0.03 + (0.15 * value * value) + (0.82 * variance);
                    return value;
                }),
        ];
        NextValue After(params double[] last)
        {
            var model = ArModel.Fit(new Series("x", [.. values, .. last]), new ArOptions { Depth = 0 });
            NextValue next = new NextValue().Set(model, ForecastMethod.Average, Work.None);
            Ensemble.Of(model, ForecastMethod.Average, 1, Work.None).Adjust(model, next);
            return next;
        }

        ForecastedValue Tested(double last) =>
            ForecastTest
                .Split(new Series("x", [.. values, last]), values.Length - 20, new ArOptions { Depth = 0 })
                .Details()
                .Last();
        NextValue wild = After(3, -4, 3, -4);

        Assert.True(wild.Band(0.025).Upper > 2 * After([.. Noise(30, 2).Select(noise => noise / 5)]).Band(0.025).Upper);
        Assert.Equal(1, Enumerable.Range(-5000, 10_000).Sum(at => Math.Exp(wild.LogDensity(at / 100.0))) / 100, 1e-3);
        Assert.Equal((Tested(0).Mean, Tested(0).Upper), (Tested(9).Mean, Tested(9).Upper));
    }

    [Fact]
    public void Plain_methods_continue_exactly_what_they_are_made_for() =>
        Gen.Select(Gen.Double[1, 9].Array[2, 9], Gen.Int[0, 8])
            .ForAll(50, input =>
            {
                (double[] cycle, int extra) = input;
                int period = cycle.Length;
                int length = (8 * period) + extra;
                void Continues(PlainMethod method, double slope)
                {
                    double[] all = [.. Enumerable.Range(0, length + 20).Select(t => cycle[t % period] + (slope * t))];
                    double[] next = new double[20];
                    method.Forecast(all.AsSpan(0, length), next);
                    Assert.Equal(all[length..], next, (a, b) => Math.Abs(a - b) < 1e-9);
                }

                Continues(new Repeat(period, 3, Offset.Fading, period), 0);
                Continues(new Repeat(period, 3, Offset.Level, period), 0);
                Continues(new Repeat(period, 1, Offset.Drift, period), 0.7);
                Continues(
                    new Theta([.. Enumerable.Range(0, length).Select(t => cycle[t % period])], period, trends: true),
                    0
                );
            });

    [Theory]
    [InlineData(5, "2025-03-31 09:00")]
    [InlineData(7, "2025-03-29 09:00")]
    public void Opening_hours_go_on_as_they_were_and_through_a_saved_and_updated_model(int days, string next)
    {
        (DateTime, double)[] rows =
        [
            .. Noise(26 * 24, 1)
                .Select((noise, t) => (Monday.AddHours(t), noise + (t % 24 == 12 ? 50 : 20)))
                .Where((_, t) => t % 24 is >= 9 and < 17 && t / 24 % 7 < days),
        ];
        string path = Path.GetTempFileName();
        ModelFile.Save(ArModel.Fit(Dated(rows[..^12])), path);
        var model = (ArModel)ModelFile.Load(path);
        File.Delete(path);

        model.Update(Dated(rows[^12..]));
        IReadOnlyList<Forecast> ahead = Ahead(model, 9);

        Assert.Equal(DateTime.Parse(next, null), ahead[0].Time);
        Assert.Equal((12, 9), (ahead[3].Time.Value.Hour, ahead[8].Time.Value.Hour));
        Assert.Equal(50, ahead[3].Mean, 2.0);
    }

    [Fact]
    public void One_hole_is_no_opening_hours() =>
        Assert.Equal(
            CadenceKind.Fixed,
            Dated(
                Enumerable.Range(0, 500).Where(t => t is < 100 or > 140).Select(t => (Monday.AddHours(t), 1.0))
            ).Times.Cadence.Kind
        );

    private static IReadOnlyList<Forecast> Ahead(ArModel model, int steps, int count = 1000) =>
        Forecaster.Forecast(model, steps, count: count, seed: 1);

    private static Series Dated(IEnumerable<(DateTime Time, double Value)> rows)
    {
        long[] ticks = [.. rows.Select(row => row.Time.Ticks)];
        return new Series("x", [.. rows.Select(row => row.Value)])
        {
            Times = new TimeAxis(ticks, Cadence.Of([.. ticks.Zip(ticks.Skip(1))])),
        };
    }
}
