using Bct.Autoregression;
using Bct.Checks;
using Bct.Data;
using Bct.Reading;
using CsCheck;
using static Bct.Tests.TreatmentTests;

namespace Bct.Tests;

public class SeriesCheckTests
{
    private static readonly ArModel Level = ArModel.Fit(Of(Steady(400, 1)));
    private static readonly ArModel Days = ArModel.Fit(Of(Daily(480, 1)));

    [Fact]
    public void One_spike_is_one_row_of_one_value()
    {
        Anomaly spike = Assert.Single(SeriesCheck.FindAnomalies(Changed(Steady(300, 2), 120, 1, _ => 62), Level));

        Assert.Equal((120, 120), (spike.Index, spike.EndIndex));
        Assert.Matches(@"^The value was 62, where about (49|50)[\d.]* was expected\.$", spike.Reason);
    }

    [Fact]
    public void Twenty_values_of_5000_are_one_incident_and_fail_the_check()
    {
        Series series = Changed(Steady(300, 2), 150, 20, _ => 5000);

        Anomaly incident = Assert.Single(SeriesCheck.FindAnomalies(series, Level));

        Assert.InRange(incident.Index, 149, 150);
        Assert.InRange(incident.EndIndex, 169, 170);
        Assert.Contains(SeriesCheck.Run(series, Level).Reasons, reason =>
            reason.StartsWith("20 values are beyond", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("burst", 40, "swung")]
    [InlineData("shift", 150, "averaged 5")]
    [InlineData("flat", 30, "stood still")]
    public void A_lasting_fault_is_one_row_that_covers_it(string fault, int length, string words)
    {
        Series series = Changed(Steady(300, 2), 150, length, value => fault switch
            {
                "burst" => 50 + (4 * (value - 50)),
                "shift" => value + 4,
                _ => 50.2,
            });

        Anomaly incident = Assert.Single(SeriesCheck.FindAnomalies(series, Level));

        Assert.Equal(150, incident.Index, 5.0);
        Assert.Equal(149 + length, incident.EndIndex, 5.0);
        Assert.Contains(words, incident.Reason);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void A_missing_daily_peak_is_found_at_whatever_hour_the_data_starts(int hour)
    {
        double[] noise = Noise(240, 3);
        double[] values = [.. Daily(240, 2).Select((value, t) => t / 24 == 5 ? 50 + noise[t] : value).Skip(hour)];

        Anomaly incident = Assert.Single(SeriesCheck.FindAnomalies(Of(values), Days));

        Assert.InRange(incident.Index + hour, 128, 130);
    }

    [Fact]
    public void Dated_data_is_placed_in_the_season_by_its_times()
    {
        static Series Dated(double[] values, int hour) =>
            new("x", values)
            {
                Times = new TimeAxis(
                    [.. values.Select((_, t) => new DateTime(2024, 1, 1).AddHours(hour + t).Ticks)],
                    new Cadence(CadenceKind.Fixed, TimeSpan.TicksPerHour)
                ),
            };

        var baseline = ArModel.Fit(Dated(Daily(480, 1), 0));

        Assert.Empty(SeriesCheck.FindAnomalies(Dated([70], 492), baseline));
        Assert.Empty(SeriesCheck.FindAnomalies(Dated(Daily(100, 2)[5..], 29), baseline));
        Assert.Equal(
            new DateTime(2024, 1, 21, 3, 0, 0),
            Assert.Single(SeriesCheck.FindAnomalies(Dated([70], 483), baseline)).Time
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Clean_data_seldom_drifts_and_only_long_tails_bring_alarms_which_say_so(bool heavy)
    {
        int drifts = 0;
        List<Anomaly> rows = [];
        for (int seed = 0; seed < 20; seed++)
        {
            double[] values = heavy ? Heavy(800, seed) : Noise(800, seed);
            var baseline = ArModel.Fit(Of(values[..400]), new ArOptions { Depth = 1 });
            rows.AddRange(SeriesCheck.FindAnomalies(Of(values[400..]), baseline));
            drifts += SeriesCheck.Run(Of(values[400..]), baseline).Passed ? 0 : 1;
        }

        Assert.InRange(drifts, 0, 1);
        Assert.InRange(rows.Count, 0, heavy ? 15 : 1);
        Assert.InRange(rows.Count(row => !row.Reason.Contains("may be chance")), 0, heavy ? 4 : 1);
    }

    [Fact]
    public void Counts_that_are_mostly_zero_alarm_only_at_a_spike() =>
        Gen.Int[0, 999]
            .ForAll(25, seed =>
            {
                double[] counts = [.. Noise(500, seed).Select(noise => noise > 1.5 ? 1.0 : 0)];
                var baseline = ArModel.Fit(Of(counts[..300]), new ArOptions { Depth = 1 });

                Assert.Empty(SeriesCheck.Run(Of(counts[300..]), baseline).Reasons);
                Anomaly spike = Assert.Single(
                    SeriesCheck.FindAnomalies(Changed(counts[300..], 100, 1, _ => 400), baseline)
                );
                Assert.Equal(100, spike.Index);
            });

    [Fact]
    public void A_vast_value_in_a_skewed_metric_is_an_incident_and_fails_whatever_the_tolerance()
    {
        static double[] Skewed(int seed) => [.. Noise(400, seed).Select(noise => Math.Exp(2 * noise))];
        var baseline = ArModel.Fit(Of(Skewed(1)));
        Series series = Changed(Skewed(2), 100, 1, _ => 30 * Skewed(1).Max());

        Assert.Equal(100, SeriesCheck.FindAnomalies(series, baseline)[0].Index);
        Assert.False(SeriesCheck.Run(series, baseline, tolerance: 0.5).Passed);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(1, 3)]
    public void Data_passes_against_its_own_model(double memory, double slope)
    {
        double state = 0;
        Series series = Of([.. Heavy(400, 1).Select(noise => 500 + (state = (memory * state) + slope + noise))]);
        var own = ArModel.Fit(series);

        Assert.Empty(SeriesCheck.Run(series, own).Reasons);
        Assert.Empty(SeriesCheck.FindAnomalies(series, own));
    }

    [Fact]
    public void A_run_of_failures_in_a_rare_count_fails_the_check()
    {
        static double[] Rare(int length, int seed) => [.. Noise(length, seed).Select(noise => noise > 2 ? 1.0 : 0)];

        Assert.False(SeriesCheck.Run(Changed(Rare(440, 2), 300, 40, _ => 1), ArModel.Fit(Of(Rare(1000, 1)))).Passed);
    }

    [Fact]
    public void A_trend_that_goes_on_is_no_drift()
    {
        double[] values = [.. Noise(600, 1).Select((noise, t) => (0.2 * t) + noise)];
        var baseline = ArModel.Fit(Of(values[..300]));

        Assert.Empty(SeriesCheck.Run(Of(values[300..]), baseline).Reasons);
        Assert.Empty(SeriesCheck.FindAnomalies(Of(values[300..]), baseline));
    }

    [Theory]
    [InlineData(1, 1, 0, "The level has risen from about ")]
    [InlineData(0, 2, 0, "The spread has grown")]
    [InlineData(0, 0.4, 0, "The spread has shrunk")]
    [InlineData(0, 1, 0.6, "The dynamics have changed")]
    public void Drift_is_named_by_its_kind(double shift, double scale, double correlation, string reason)
    {
        double state = 0;
        double[] values =
        [
            .. Noise(400, 5).Select(noise => 50 + shift + (state = (correlation * state) + (scale * noise))),
        ];

        CheckResult result = SeriesCheck.Run(Of(values), Level);

        Assert.StartsWith(reason, result.Reasons[1]);
    }

    [Fact]
    public void The_effect_size_is_the_total_variation_and_a_tolerance_above_it_passes()
    {
        Series shifted = Changed(Steady(3000, 2), 0, 3000, value => value + 0.5);

        // Normal laws half a deviation apart differ by 0.197.
        Assert.Equal(0.197, SeriesCheck.Run(shifted, Level).EffectSize.Value, 0.05);
        Assert.False(SeriesCheck.Run(shifted, Level, tolerance: 0.02).Passed);
        Assert.True(SeriesCheck.Run(shifted, Level, tolerance: 0.25).Passed);
    }

    [Fact]
    public void With_no_baseline_spikes_do_not_hide_each_other()
    {
        double[] values = [.. Steady(1000, 1).Select((value, t) => t is 100 or 450 or 800 ? 80 : value)];

        Assert.Equal([100, 450, 800], SeriesCheck.FindAnomalies(Of(values), null).Select(row => row.Index).Order());
    }

    [Fact]
    public void Indices_count_missing_values_and_the_baseline_is_left_as_it_was()
    {
        double[] values =
        [
            .. Steady(100, 2)
                .Select(
                    (value, t) =>
                        t is 10 or 11 ? double.NaN
                        : t == 60 ? 90
                        : value
                ),
        ];
        double before = Level.LogEvidence;

        Assert.Equal(60, Assert.Single(SeriesCheck.FindAnomalies(DataValues.ToSeries(values, "x"), Level)).Index);
        Assert.Equal(before, Level.LogEvidence);
    }

    [Fact]
    public void A_baseline_that_is_too_short_is_refused() =>
        Assert.Equal(
            "TooShort",
            Assert.Throws<BctException>(() => SeriesCheck.Run(Of(Steady(50, 1)), ArModel.Fit(Of(Steady(6, 2))))).Id
        );

    [Fact]
    public void The_tail_of_a_large_sample_is_near_the_true_one()
    {
        // A normal law passes 3.89 deviations, and Student's with 3 degrees of freedom 28, with probability 0.0001.
        Assert.Equal(3.89, Rarity(new TailLaw(Noise(4000, 1), 0), -Math.Log(1e-4)), 0.4);
        Assert.InRange(Rarity(new TailLaw(Heavy(4000, 1), 0), -Math.Log(1e-4)), 18, 45);

        static double Rarity(TailLaw law, double surprise) =>
            Quantiles.Root(error => law.Surprise(error) - surprise, 1, 1000, 1e-6);
    }

    /// <summary>Student's law with 3 degrees of freedom.</summary>
    internal static double[] Heavy(int length, int seed) =>
        [
            .. Noise(4 * length, seed)
                .Chunk(4)
                .Select(four => four[0] / Math.Sqrt(four[1..].Average(value => value * value))),
        ];

    private static Series Of(double[] values) => new("x", values);

    private static double[] Steady(int length, int seed) => [.. Noise(length, seed).Select(noise => 50 + noise)];

    private static double[] Daily(int length, int seed) =>
        [.. Steady(length, seed).Select((value, t) => value + (t % 24 is >= 9 and < 17 ? 20 : 0))];

    private static Series Changed(double[] values, int start, int length, Func<double, double> change) =>
        Of([.. values.Select((value, t) => t >= start && t < start + length ? change(value) : value)]);
}
