using Bct.Autoregression;
using Bct.Data;
using Bct.Forecasting;
using Bct.Reading;
using CsCheck;

namespace Bct.Tests;

public class TreatmentTests
{
    private static readonly Gen<Treatment> AnyTreatment =
        from level in Gen.OneOfConst(0, 0.2, 1)
        from slope in Gen.OneOfConst(0, 0.3)
        from step in Gen.OneOfConst(0, 0.05)
        from period in Gen.Int[1, 7]
        from wandering in Gen.OneOfConst(0, 0.1)
        from smooth in Gen.Bool
        select new Treatment
        {
            Level = level,
            Slope = slope,
            SlopeStep = step,
            Damping = 0.9,
            Period = period,
            Season = 3,
            SeasonStep = wandering,
            IsSmooth = smooth,
        };

    [Fact]
    public void The_filter_gives_the_density_of_the_joint_normal_law() =>
        Gen.Select(AnyTreatment, Gen.Int[0, 1000])
            .ForAll(100, input =>
            {
                (Treatment treatment, int seed) = input;
                double[] values = Noise(20, seed);
                values[2 + (seed % 15)] = double.NaN;
                var filter = new KalmanFilter(treatment);
                double sum = 0;
                filter.Take(values[0]);
                foreach (double value in values[1..])
                {
                    // The twin knows no outliers.
                    filter.SizeCount = 0;
                    if (double.IsNaN(value))
                    {
                        filter.Skip(1);
                        continue;
                    }

                    (double surprise, double logJacobian) = filter.Take(value);
                    sum += logJacobian - (surprise * surprise / 2);
                }

                Assert.Equal(PlainFilter.LogDensity(treatment, values), sum, 1e-4);
            });

    [Theory]
    [InlineData(0.5)]
    [InlineData(-30)]
    [InlineData(1e4)]
    public void The_Jacobian_is_the_slope_of_the_surprise_for_outliers_too(double value)
    {
        var filter = new KalmanFilter(new Treatment { Level = 0.2 });
        Array.ForEach(Noise(30, 1), noise => filter.Take(noise));

        double slope =
            (filter.Clone().Take(value + 1e-4).Innovation - filter.Clone().Take(value - 1e-4).Innovation) / 2e-4;

        Assert.Equal(Math.Log(slope), filter.Take(value).LogJacobian, 1e-5);
    }

    [Fact]
    public void A_path_of_surprises_gives_the_values_that_the_filter_turns_back_into_them() =>
        Gen.Select(AnyTreatment, Gen.OneOfConst(1, 40))
            .ForAll(50, input =>
            {
                var filter = new KalmanFilter(input.Item1 with { Period = input.Item1.Period * input.Item2 });
                Array.ForEach(Noise(50, 1), value => filter.Take(value));
                KalmanFilter.Outlook outlook = filter.Clone().Ahead(60);
                outlook.Restart();
                foreach (double surprise in Noise(60, 2))
                {
                    (double centre, double spread) = outlook.Step(surprise);
                    Assert.Equal(surprise, filter.Take(centre + (spread * surprise)).Innovation, 1e-7);
                }
            });

    [Theory]
    [InlineData(4, 24)]
    [InlineData(7, 70)]
    [InlineData(12, 48)]
    [InlineData(17, 120)]
    [InlineData(48, 400)]
    public void A_season_on_a_trend_is_found_from_the_values_and_goes_on(int period, int length)
    {
        double[] values = Seasonal(length + period, period, seed: 1);
        var model = ArModel.Fit(new Series("x", values[..length]));

        double Error(ForecastMethod method) =>
            Forecaster
                .Forecast(model, period, method, count: 1000, seed: 1)
                .Average(forecast => Math.Abs(forecast.Mean - values[length + forecast.Step - 1]));

        // The average hedges against the trend's ending, which costs a little where it does not.
        Assert.Equal(period, model.Season);
        Assert.InRange(Error(ForecastMethod.Map), 0, 1.6);
        Assert.InRange(Error(ForecastMethod.Average), 0, 2.3);
    }

    [Fact]
    public void Noise_is_seldom_given_a_season_or_a_trend()
    {
        IEnumerable<ArModel> models = Enumerable
            .Range(0, 30)
            .Select(seed => ArModel.Fit(new Series("x", Noise(60, seed))));

        Assert.InRange(models.Count(model => model.Season > 1 || model.Treatment.Contains("trend")), 0, 2);
    }

    [Fact]
    public void A_season_that_is_given_overrules_the_values()
    {
        var series = new Series("x", Seasonal(60, 12, seed: 1));

        Assert.Equal(1, ArModel.Fit(series, new ArOptions { Season = 1 }).Season);
        Assert.Equal(5, ArModel.Fit(series, new ArOptions { Season = 5 }).Season);
    }

    [Fact]
    public void A_season_keeps_its_phase_across_gaps_in_the_fit_and_in_updates()
    {
        double[] truth = Seasonal(101, 12, seed: 2);
        double[] values = [.. truth.Select((value, t) => t is 30 or 31 or 32 or 85 or 98 or 99 ? double.NaN : value)];
        var model = ArModel.Fit(DataValues.ToSeries(values[..80], "x"));

        model.Update(DataValues.ToSeries(values[80..100], "x"));

        Assert.Equal(truth[100], Forecaster.Forecast(model, seed: 1)[0].Mean, 3.0);
    }

    [Fact]
    public void One_spike_neither_hides_a_season_nor_comes_back_with_it()
    {
        double[] truth = Seasonal(108, 12, seed: 1);
        double[] values = [.. truth[..96].Select((value, t) => t == 88 ? 400 : value)];

        IReadOnlyList<Forecast> year = Forecaster.Forecast(ArModel.Fit(new Series("x", values)), 12, seed: 1);

        Assert.All(year, forecast => Assert.Equal(truth[95 + forecast.Step], forecast.Median, 6.0));
    }

    [Fact]
    public void Steady_growth_is_modelled_in_logarithms()
    {
        double[] values = [.. Noise(60, 1).Select((noise, t) => 100 * Math.Exp((0.05 * t) + (0.02 * noise)))];
        var model = ArModel.Fit(new Series("x", values));

        Assert.StartsWith("logarithms", model.Treatment);
        Assert.Equal(1, Forecaster.Forecast(model, 12, seed: 1)[^1].Mean / (100 * Math.Exp(0.05 * 71)), 0.05);
    }

    internal static double[] Noise(int length, int seed)
    {
        var random = new RandomSource(seed);
        return [.. Enumerable.Range(0, length).Select(_ => random.Normal())];
    }

    /// <summary>A rising line, a fixed pattern of spread 8, and noise of spread 1.</summary>
    internal static double[] Seasonal(int length, int period, int seed)
    {
        double[] pattern = Noise(period, 1000 + seed);
        return [.. Noise(length, seed).Select((noise, t) => 100 + (0.3 * t) + (8 * pattern[t % period]) + noise)];
    }
}
