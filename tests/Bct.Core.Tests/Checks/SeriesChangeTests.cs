using Bct.Checks;
using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static Bct.Tests.TreatmentTests;
using Series = Bct.Data.Series;

namespace Bct.Tests;

public class SeriesChangeTests
{
    [Fact]
    public void A_segment_has_the_evidence_of_its_joint_Student_law_whichever_way_it_is_learnt() =>
        Gen.Select(Gen.Int[2, 14], Gen.Int[0, 999])
            .ForAll(60, input =>
            {
                (int length, int seed) = input;
                double[] values = [.. Noise(length, seed).Select((noise, t) => 3 + (seed % 3 * t) + (2 * noise))];
                double[] times = [.. values.Select((_, t) => 100.0 + t + (t / 5))];
                var predictor = new LinePredictor(values, times, width: 9, spreads: 1, common: 1);

                double forwards = predictor.Learn(0, 1) + predictor.Learn(1, length);
                predictor.Restart(length);
                double backwards = predictor.Learn(length, 0);

                Assert.Equal(PlainEvidence(values, times, width: 9), forwards, 1e-8);
                Assert.Equal(forwards, backwards, 1e-8);
            });

    [Fact]
    public void Steps_are_found_and_described_in_the_units_of_the_data()
    {
        Segmentation found = Find(
            Noise(180, 1)
                .Select(
                    (noise, t) =>
                        (10 * noise)
                        + (
                            t < 40 ? 100
                            : t < 90 ? 160
                            : t < 130 ? 80
                            : 130
                        )
                )
        );

        Assert.Equal([40, 90, 130], found.ChangePoints.Select(change => change.Index));
        Assert.Equal(160, found.Segments[1].Mean.Value, 4.0);
        Assert.Equal(10, found.Segments[1].Spread.Value, 2.5);
    }

    [Theory]
    [InlineData("correlation")]
    [InlineData("random walk")]
    [InlineData("trend")]
    [InlineData("season")]
    [InlineData("outlier")]
    [InlineData("heavy tails")]
    public void These_are_no_changes(string kind)
    {
        IEnumerable<double> Make(int seed)
        {
            double state = 0;
            return Noise(150, seed)
                .Zip(SeriesCheckTests.Heavy(150, seed))
                .Select(
                    (noise, t) =>
                        kind switch
                        {
                            "correlation" => state = (0.8 * state) + noise.First,
                            "random walk" => state += noise.First,
                            "trend" => (0.3 * t) + noise.First,
                            "season" => (t % 12 < 6 ? 8 : 0) + noise.First,
                            "outlier" => t == 70 ? 1000 : noise.First,
                            _ => noise.Second,
                        }
                );
        }

        Assert.InRange(Enumerable.Range(0, 12).Count(seed => Find(Make(seed)).ChangeCount > 0), 0, 1);
    }

    [Theory]
    [InlineData("slope")]
    [InlineData("spread")]
    [InlineData("step in a season")]
    public void These_are_one_change(string kind)
    {
        Segmentation found = Find(
            Noise(240, 1)
                .Select(
                    (noise, t) =>
                        kind switch
                        {
                            "slope" => noise + (0.4 * Math.Max(t - 120, 0)),
                            "spread" => noise * (t < 120 ? 1 : 4),
                            _ => noise + (t % 12 < 6 ? 8 : 0) + (t < 120 ? 0 : 4),
                        }
                )
        );

        Assert.Equal(120, Assert.Single(found.ChangePoints).Index, 5.0);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void A_change_in_the_last_three_runs_is_put_on_its_own_run(double outliers)
    {
        var random = new Random(1);
        IEnumerable<double> values = Noise(60, 1)
            .Select(
                (noise, t) =>
                    noise
                    + (
                        t >= 57 ? 20
                        : random.NextDouble() < outliers ? 9
                        : 0
                    )
            );

        Assert.Equal(57, Assert.Single(Find(values).ChangePoints).Index);
    }

    [Fact]
    public void A_flight_of_steps_is_no_trend()
    {
        long[] steps = [17, 42, 56, 86, 108, 127, 154];

        Segmentation found = Find(Noise(170, 1).Select((noise, t) => noise + (10 * steps.Count(step => step <= t))));

        Assert.Equal(steps, found.ChangePoints.Select(change => change.Index));
    }

    [Theory]
    [InlineData(12.5, 13, 2)]
    [InlineData(1e20, 2e20, 30)]
    public void A_step_with_no_noise_is_found(double before, double after, int runs) =>
        Assert.Equal(
            100,
            Assert
                .Single(Find([.. Enumerable.Repeat(before, 100), .. Enumerable.Repeat(after, runs)]).ChangePoints)
                .Index
        );

    [Fact]
    public void Any_few_values_give_a_law_of_the_number_of_changes() =>
        Gen.OneOfConst(0, 0, 1, 2.5, -3, 1e9)
            .Array[4, 50]
            .ForAll(150, values => Assert.Equal(1, Find(values).CountPosterior.Sum(), 1e-6));

    [Fact]
    public void A_coarse_timer_has_no_changes() =>
        Assert.All(Enumerable.Range(0, 6), seed =>
            Assert.Equal(0, Find(Noise(200, seed).Select(noise => Math.Round(noise / 2.5))).ChangeCount)
        );

    [Fact]
    public void A_change_under_noise_of_two_modes_is_found()
    {
        var random = new Random(1);
        IEnumerable<double> values = Noise(200, 1)
            .Select((noise, t) => noise + (random.Next(3) == 0 ? 10 : 0) + (t < 100 ? 0 : 4));

        Assert.Equal(100, Assert.Single(Find(values).ChangePoints).Index, 2.0);
    }

    [Fact]
    public void A_last_value_that_stands_out_is_told()
    {
        List<string> warnings = [];

        ChangePointSearch.FindInSeries(
            new Series("x", [.. Noise(60, 1), 30]),
            work: new Work { Warning = warnings.Add }
        );

        Assert.Contains("One value cannot show a change", Assert.Single(warnings));
    }

    [Fact]
    public void A_segment_of_choices_has_the_evidence_of_its_counts_whichever_way_it_is_learnt() =>
        Gen.Select(Gen.Int[0, 2], Gen.Int[0, 3])
            .Array[4, 40]
            .ForAll(100, made =>
            {
                const double Own = 0.3;
                const double Strength = 2;
                var choices = new Choices();
                foreach ((int cell, int option) in made)
                {
                    choices.Add(cell, option);
                    choices.EndPoint();
                }

                double Rising(double from, int count) =>
                    SpecialFunctions.GammaLn(from + count) - SpecialFunctions.GammaLn(from);
                double Share((int, int) one) =>
                    (double)made.Count(other => other == one) / made.Count(other => other.Item1 == one.Item1);
                double expected = made[2..]
                    .GroupBy(one => one.Item1)
                    .Select(cell =>
                        cell.GroupBy(one => one)
                            .Sum(same =>
                                Rising(Strength * Share(same.Key), same.Count())
                                - (same.Count() * Math.Log(Share(same.Key)))
                            ) - Rising(Strength, cell.Count())
                    )
                    .Sum(log => Math.Log(1 - Own + (Own * Math.Exp(log))));
                var predictor = new DeparturePredictor(choices, Own, Strength);

                Assert.Equal(expected, predictor.Learn(2, 3) + predictor.Learn(3, made.Length), 1e-9);
                predictor.Restart(0);
                Assert.Equal(expected, predictor.Learn(made.Length, 3) + predictor.Learn(3, 2), 1e-9);
            });

    [Fact]
    public void The_grid_agrees_with_the_exact_sum()
    {
        var series = new Series(
            "x",
            [.. Noise(900, 1).Select((noise, t) => noise + (t is >= 301 and < 640 ? 1.5 : 0))]
        );

        Segmentation exact = ChangePointSearch.FindInSeries(series);
        Segmentation grid = ChangePointSearch.FindInSeries(series, null, 10, 0.95, Work.None, exactPoints: 0);

        Assert.Equal((true, false, 2), (exact.IsExact, grid.IsExact, grid.ChangeCount));
        Assert.Equal(
            exact.ChangePoints.Select(change => change.Index),
            grid.ChangePoints.Select(change => change.Index)
        );
        Assert.Equal(exact.CountPosterior[2], grid.CountPosterior[2], 0.05);
    }

    [Fact]
    public void Constant_and_very_short_series_are_answered_or_refused_clearly()
    {
        Assert.Equal(0, Find(Enumerable.Repeat(7.0, 30)).ChangeCount);
        Assert.Equal(0, Find([1, 2.5, 2, 3]).ChangeCount);
        Assert.Equal("TooShort", Assert.Throws<BctException>(() => Find([1, 2.5, 2])).Id);
    }

    private static Segmentation Find(IEnumerable<double> values) =>
        ChangePointSearch.FindInSeries(new Series("x", [.. values]));

    private static double PlainEvidence(double[] values, double[] times, double width)
    {
        int count = values.Length;
        Vector<double> data = Vector<double>.Build.Dense(values);
        double Rise(int i) => (times[i] - ((times[0] + times[^1]) / 2)) / (times[^1] - times[0] + 1);
        double Of(double rho, int slopes)
        {
            var factor = Matrix<double>
                .Build.Dense(count, count, (i, j) =>
                    (Math.Pow(rho, Math.Abs(i - j)) / (1 - (rho * rho))) + width + (slopes * width * Rise(i) * Rise(j))
                )
                .Cholesky();
            double shape = LinePredictor.Shape + (count / 2.0);
            double rate = LinePredictor.Shape + (data.DotProduct(factor.Solve(data)) / 2);
            return SpecialFunctions.GammaLn(shape)
                - (shape * Math.Log(rate))
                - (factor.DeterminantLn / 2)
                - (count * Constants.LogSqrt2Pi);
        }

        return Math.Log(
            LinePredictor.Correlations.Sum(one =>
                one.Prior
                * (
                    ((1 - LinePredictor.SlopePrior) * Math.Exp(Of(one.Value, 0)))
                    + (LinePredictor.SlopePrior * Math.Exp(Of(one.Value, 1)))
                )
            )
        );
    }
}
