using Bct.Autoregression;
using Bct.Data;
using Bct.Forecasting;
using Bct.Reading;
using CsCheck;
using static Bct.Tests.TreatmentTests;

namespace Bct.Tests;

public class ForecastTests
{
    private static readonly Dictionary<string, Func<double[], IEnumerable<double>>> Shapes = new()
    {
        ["noise"] = noise => noise.Select(value => 50 + value),
        ["constant"] = noise => noise.Select(_ => 7.0),
        ["one step off constant"] = noise => noise.Select((_, t) => t == 1 ? 7.01 : 7),
        ["spike"] = noise => noise.Select((value, t) => t == noise.Length / 2 ? 5000 : 50 + value),
        ["last outlier"] = noise => noise.Select((value, t) => t == noise.Length - 1 ? 500 : 50 + value),
        ["intermittent"] = noise => noise.Select(value => value > 1 ? Math.Round(3 * value) : 0),
        ["heavy tails"] = noise => noise.Select(value => Math.Exp(1.5 * value)),
    };

    public static TheoryData<string> ShapeNames => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(ShapeNames))]
    public void A_short_or_odd_series_stays_near_its_data_with_the_mean_inside_the_interval(string shape) =>
        Gen.Select(Gen.Int[3, 60], Gen.Int[0, 999])
            .ForAll(15, input =>
            {
                double[] values = [.. Shapes[shape](Noise(input.Item1, input.Item2))];

                // A few values may well be a trend, which goes as far again in as many steps.
                double room = ((values.Max() - values.Min()) * (1 + (24.0 / values.Length))) + 1e-6;
                foreach (
                    Forecast forecast in Forecaster.Forecast(
                        ArModel.Fit(new Series("x", values)),
                        12,
                        count: 500,
                        seed: 1
                    )
                )
                {
                    Assert.InRange(forecast.Mean, values.Min() - room, values.Max() + room);
                    Assert.InRange(forecast.Mean, forecast.Lower, forecast.Upper);
                    Assert.InRange(forecast.Median, forecast.Lower, forecast.Upper);
                    Assert.True(double.IsFinite(forecast.Upper - forecast.Lower));
                }
            });

    [Fact]
    public void Fourteen_values_near_50_are_forecast_near_50() =>
        Gen.Int[0, 999]
            .ForAll(20, seed =>
            {
                var series = new Series("x", [.. Noise(14, seed).Select(value => 50 + value)]);

                Assert.Equal(50, Forecaster.Forecast(ArModel.Fit(series), 12, count: 500, seed: 1)[^1].Mean, 4.0);
            });

    [Fact]
    public void Short_growth_under_log_differences_stays_finite()
    {
        Series series = new Series(
            "x",
            [.. Noise(15, 1).Select((noise, t) => 100 * Math.Exp((0.05 * t) + (0.02 * noise)))]
        ).Transformed(Transform.LogDifference);

        Forecast last = Forecaster.Forecast(ArModel.Fit(series), 12, seed: 1)[^1];

        Assert.Equal(1, last.OriginalMean.Value / (100 * Math.Exp(0.05 * 26)), 0.2);
        Assert.InRange(last.OriginalUpper.Value, last.OriginalMean.Value, 3 * last.OriginalMean.Value);
    }

    [Fact]
    public void Bounds_hold_every_figure()
    {
        var model = ArModel.Fit(new Series("x", Noise(50, 1)));

        IReadOnlyList<Forecast> forecasts = Forecaster.Forecast(
            model,
            new ForecastOptions
            {
                Steps = 3,
                Minimum = -0.5,
                Maximum = 1,
                Seed = 1,
            }
        );

        Assert.All(forecasts, forecast => Assert.Equal((-0.5, 1), (forecast.Lower, forecast.Upper)));
    }

    [Fact]
    public void A_gap_at_the_end_is_forecast_across()
    {
        double[] line = [.. Noise(40, 1).Select((noise, t) => (10.0 * t) + (0.1 * noise))];
        var model = ArModel.Fit(DataValues.ToSeries((double[])[.. line, double.NaN, double.NaN], "x"));

        Assert.Equal(420, Forecaster.Forecast(model, seed: 1)[0].Mean, 0.5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void The_naive_errors_at_a_horizon_are_those_of_the_definition(int steps)
    {
        double[] values = Seasonal(60, 4, seed: 1);
        double Error(int from, int to, int lag) =>
            Enumerable.Range(from, to - from).Average(t => Math.Abs(values[t] - values[t - lag]));

        ForecastScore score = ForecastTest
            .AtHorizon(
                new Series("x", values),
                40,
                new ForecastOptions
                {
                    Steps = steps,
                    Count = 200,
                    Seed = 1,
                }
            )
            .Score();

        int first = 39 + steps;
        Assert.Equal((4, 60 - first), (score.Season, score.TestSize));
        Assert.Equal(Error(first, 60, steps) / Error(4, 40, 4), score.NaiveMase.Value, 1e-12);
        Assert.Equal(Error(first, 60, steps == 1 ? 4 : 8) / Error(4, 40, 4), score.SeasonalNaiveMase.Value, 1e-12);
        Assert.InRange(score.Mase.Value, 0, score.SeasonalNaiveMase.Value);
    }

    [Fact]
    public void A_forecast_at_a_horizon_does_not_see_the_values_between()
    {
        double[] values = Seasonal(60, 4, seed: 1);
        double[] changed = [.. values[..56], 0, 0, 0, 0];
        double Last(double[] data) =>
            ForecastTest
                .AtHorizon(
                    new Series("x", data),
                    50,
                    new ForecastOptions
                    {
                        Steps = 4,
                        Count = 200,
                        Seed = 1,
                    }
                )
                .Details()
                .Last()
                .Mean;

        Assert.Equal(Last(values), Last(changed));
    }
}
