using Bct.Autoregression;
using Bct.Data;
using Bct.Forecasting;
using Bct.Inference;
using Bct.Leaves;
using Bct.Reading;
using Bct.Samples;
using CsCheck;
using MathNet.Numerics.Distributions;

namespace Bct.Tests;

public class ArModelTests
{
    private static readonly Gen<PlainRegression> Small = Gen.Select(
        Gen.OneOfConst<(double[], int)>(([0.0], 3), ([-0.2, 0.3], 2), ([0.1], 0)),
        Gen.Int[1, 4],
        Gen.Bool,
        Gen.Int[8, 90],
        Gen.Int[0, 9999],
        Gen.OneOfConst(1, 0.2),
        (tree, order, intercept, length, seed, scale) =>
            new PlainRegression(
                ExampleSeries.Regimes(length, seed).Values,
                tree.Item1,
                order,
                tree.Item2,
                intercept,
                2 * scale,
                0.3,
                3 * scale
            )
    );

    [Fact]
    public void Evidence_trees_and_order_match_enumeration() => Small.ForAll(60, plain =>
        {
            (var trees, double evidence) = plain.Enumerate();
            ArModel model = Fit(plain);
            Assert.Equal(evidence, model.LogEvidence, 1e-9);
            Assert.Equal(
                trees.Select(tree => tree.LogPosterior),
                model.GetMapTrees(1000).Select(tree => tree.LogPosterior),
                (a, b) => Math.Abs(a - b) < 1e-8
            );
            Assert.All(model.GetOrder(), row =>
                Assert.Equal(
                    PlainModel.LogSum(
                        trees
                            .Where(tree => tree.Leaves.Max(leaf => leaf.Length) == row.Order)
                            .Select(tree => tree.LogPosterior)
                    ),
                    row.LogProbability,
                    1e-8
                )
            );
        });

    [Fact]
    public void Regimes_have_the_papers_posterior() => Small.ForAll(40, plain =>
        {
            foreach (Regime regime in Fit(plain).MeasureTree(Math.Min(1, plain.Depth)).GetContexts().Cast<Regime>())
            {
                var (count, mean, precision, residual) = plain.Posterior(Case.Key(regime.Facts.Codes));
                (double freedom, double spread, int last) = (
                    (2 * plain.Tau) + count,
                    (2 * plain.Lambda) + residual,
                    mean.Count - 1
                );
                Assert.Equal(plain.Intercept ? mean[0] : 0, regime.Intercept, 1e-10);
                Assert.Equal(mean[last], regime.Coefficients[^1], 1e-10);
                Assert.Equal(Math.Sqrt(spread / (freedom + 2)), regime.Sigma, 1e-10);
                Assert.Equal(
                    0.975,
                    StudentT.CDF(
                        mean[last],
                        Math.Sqrt(spread / freedom * precision.Inverse()[last, last]),
                        freedom,
                        regime.Upper[^1]
                    ),
                    1e-8
                );
                Assert.Equal(
                    0.025,
                    InverseGamma.CDF(freedom / 2, spread / 2, regime.SigmaLower * regime.SigmaLower),
                    1e-8
                );
            }
        });

    [Fact]
    public void Drawn_parameters_fall_in_their_intervals()
    {
        ArModel model = ArModel.Fit(
            new Series("x", [.. ExampleSeries.Regimes(30, 1).Values.Select(value => 5 + value)]),
            new ArOptions
            {
                Order = 2,
                Threshold = [5],
                Depth = 0,
            }
        );
        var regime = (Regime)model.GetMapTrees().Single().GetContexts(0.8).Single();
        double[][] draws =
        [
            .. model.Sample(new SamplerOptions { Count = 20_000, Seed = 1 }).Select(chain => chain.Parameters()),
        ];
        (double, double)[] intervals =
        [
            (regime.InterceptLower, regime.InterceptUpper),
            .. regime.Lower.Zip(regime.Upper),
            (regime.SigmaLower, regime.SigmaUpper),
        ];
        Assert.All(Enumerable.Range(0, 4), i =>
            Seeded.AssertFrequency(
                0.8,
                draws.Average(draw => draw[i] > intervals[i].Item1 && draw[i] < intervals[i].Item2 ? 1.0 : 0),
                draws.Length
            )
        );
    }

    [Fact]
    public void Rolling_densities_multiply_to_the_evidence_and_updates_equal_a_refit() => Small.ForAll(40, plain =>
        {
            PlainRegression start = plain with { Values = plain.Values[..6] };
            var test = ForecastTest.Split(new Series("x", plain.Values), 6, Options(plain));
            ForecastScore score = test.Score();
            Assert.Equal(start.LogEvidence - plain.LogEvidence, score.LogLoss * score.TestSize, 1e-8);
            Assert.Equal(
                test.Details().Average(row => row.Value >= row.Lower && row.Value <= row.Upper ? 1.0 : 0),
                score.Coverage
            );

            ArModel model = Fit(start);
            model.Update(new Series("x", plain.Values[6..]));
            Assert.Equal(plain.LogEvidence, model.LogEvidence, 1e-9);
            Assert.Equal(Forecaster.Forecast(Fit(plain))[0].Upper, Forecaster.Forecast(model)[0].Upper, 1e-8);
        });

    [Fact]
    public void No_forecast_depends_on_the_value_forecast_or_on_later_ones()
    {
        double[] values = ExampleSeries.Regimes(130, 1).Values,
            changed = [.. values[..110], .. values[110..].Select(value => 50 - (9 * value))];
        var options = new ArOptions { Depth = 3, MaxOrder = 2 };
        ForecastedValue[] Rows(double[] series) =>
            [.. ForecastTest.Split(new Series("x", series), 80, options).Details().Take(32)];
        (ForecastedValue[] one, ForecastedValue[] other) = (Rows(values), Rows(changed));
        Assert.Equal(one[..31].Select(row => (row.Mean, row.Upper)), other[..31].Select(row => (row.Mean, row.Upper)));
        Assert.NotEqual(one[31].Mean, other[31].Mean);
        Assert.Equal(Forecaster.Forecast(ArModel.Fit(new Series("x", values[..80]), options))[0].Mean, one[0].Mean);
    }

    [Theory]
    [InlineData(1000, 0)]
    [InlineData(1, 1e6)]
    [InlineData(1e-9, 0)]
    public void Units_change_neither_tree_nor_posterior(double factor, double shift)
    {
        double[] values = [.. ExampleSeries.Regimes(400, 2).Values.Select(value => Math.Round(value, 2))];
        (ArModel one, ArModel other) = (
            ArModel.Fit(new Series("x", values)),
            ArModel.Fit(new Series("x", [.. values.Select(value => shift + (factor * value))]))
        );
        Assert.Equal(one.GetMapTrees().Single().Contexts, other.GetMapTrees().Single().Contexts);
        Assert.Equal(one.GetMapTrees().Single().Posterior, other.GetMapTrees().Single().Posterior, 1e-6);
        Assert.Equal(Forecaster.Forecast(one)[0].Upper, (Forecaster.Forecast(other)[0].Upper - shift) / factor, 1e-6);
    }

    [Fact]
    public void The_true_order_threshold_and_tree_are_found_and_all_candidates_share_their_observations()
    {
        Series series = ExampleSeries.Regimes(3000, 3);
        ArModel model = ArModel.Fit(series, new ArOptions { Depth = 3 });
        Assert.Equal(2, model.Order);
        Assert.InRange(Assert.Single(model.Threshold), -0.03, 0.03);
        Assert.Equal(["00", "01", "1"], model.GetMapTrees().Single().Contexts);
        Assert.Equal((2995, model.Candidates[0].LogEvidence), (model.Observations, model.LogEvidence), (a, b) =>
            a.Item1 == b.Item1 && Math.Abs(a.Item2 - b.Item2) < 1e-7
        );
    }

    [Theory]
    [InlineData(7, 0, 7)]
    [InlineData(0, 0, 0)]
    [InlineData(3, 0.5, 103)]
    public void A_constant_or_a_straight_line_goes_on(double start, double slope, double next)
    {
        ArModel model = ArModel.Fit(new Series("x", [.. Enumerable.Range(0, 200).Select(t => start + (slope * t))]));
        Assert.Equal(1, model.GetMapTrees().Single().LeafCount);
        Assert.Equal(next, Forecaster.Forecast(model, 2, count: 200, seed: 1)[0].Mean, 1e-5);
    }

    [Fact]
    public void No_lag_or_context_reaches_across_a_gap()
    {
        double[] values = ExampleSeries.Regimes(60, 1).Values;
        var options = new ArOptions
        {
            Order = 2,
            Threshold = [0],
            Depth = 2,
            Tau = 1,
        };
        ArModel whole = ArModel.Fit(
                DataValues.ToSeries((double[])[.. values[..30], double.NaN, .. values[30..]], "x"),
                options
            ),
            parts = ArModel.Fit(new Series("x", values[..30]), options);
        parts.Update(new Series("x", values[30..]), newRun: true);
        Assert.Equal(56, whole.Observations);
        Assert.Equal(parts.LogEvidence, whole.LogEvidence, 1e-10);
        whole.Update(DataValues.ToSeries((double[])[1, double.NaN, 1], "x"));
        Assert.Equal(57, whole.Observations);
        Assert.Equal("TooShort", Assert.Throws<BctException>(() => ArModel.Fit(new Series("x", values[..2]))).Id);
    }

    [Fact]
    public void Far_forecasts_of_a_differenced_series_add_up_in_the_original_units()
    {
        var random = new RandomSource(1);
        double level = 0;
        Series walk = new Series(
            "x",
            [.. Enumerable.Range(0, 100_000).Select(_ => level += 2 + random.Normal())]
        ).Transformed(Transform.Difference);
        Forecast last = Forecaster.Forecast(
            ArModel.Fit(walk, new ArOptions { Order = 1, Threshold = [2] }),
            16,
            seed: 1
        )[^1];
        Assert.Equal(level + 32, last.OriginalMean.Value, 0.3);
        Assert.Equal(2 * 1.96 * 4, last.OriginalUpper.Value - last.OriginalLower.Value, 0.6);
    }

    private static ArOptions Options(PlainRegression plain) =>
        new()
        {
            Order = plain.Order,
            Threshold = plain.Thresholds,
            Depth = plain.Depth,
            NoIntercept = !plain.Intercept,
            Tau = plain.Tau,
            Lambda = plain.Lambda,
            PriorVariance = plain.Variance,
        };

    private static ArModel Fit(PlainRegression plain) => ArModel.Fit(new Series("x", plain.Values), Options(plain));
}
