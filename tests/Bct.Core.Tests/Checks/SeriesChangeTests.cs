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
