using Bct.Autoregression;
using Bct.Data;

namespace Bct.Forecasting;

/// <summary>Simulated paths from the end of a model's data, as tables by step and path.</summary>
internal sealed class SimulatedPaths
{
    // A value and its expectation, and both again in the original units.
    private const long BytesPerStep = 32;

    // Each task sets up samplers of its own, so they are few and long.
    private const int MostTasks = 4;
    private const int FewestPerTask = 500;

    private readonly ArModel model;
    private readonly double[][] values;
    private readonly double[][] expected;

    // Of each path, its value in the original units before the first step; none without a transform.
    private readonly double[] starts;
    private readonly long seed;
    private readonly Work work;

    // Null while the paths are the model's own.
    private double[]? means;

    /// <param name="gap">The steps that pass before the first that is kept.</param>
    public SimulatedPaths(ArModel model, ForecastOptions options, int gap, Work work)
    {
        (this.model, this.work, seed) = (model, work, RandomSource.SeedOr(options.Seed));
        (int steps, int count) = (options.Steps, options.Count);
        Limits.RequireMemory(
            BytesPerStep * steps * count,
            $"Simulating {count:N0} paths of {steps:N0} steps",
            "Lower -Steps or -Count."
        );
        values = [.. Enumerable.Range(0, steps).Select(_ => new double[count])];
        expected = [.. Enumerable.Range(0, steps).Select(_ => new double[count])];
        SeriesEnd end = model.Ending;
        starts =
            model.Transform != Transform.None && end.Values.Length > 0
                ? [.. Enumerable.Repeat(end.Values[^1], count)]
                : [];
        Cores.ForRanges(0, count, Math.Max(count / MostTasks, FewestPerTask), (from, to) =>
        {
            var draws = new PathDraws(model, options.Method, gap + steps, seed, work.Quiet);
            for (int draw = from; draw < to; draw++)
            {
                work.Report("Simulating paths", draw, count);
                ArPath path = draws.Draw(draw);
                for (int step = -gap; step < steps; step++)
                {
                    PathStep next = path.Step();
                    if (step >= 0)
                    {
                        (values[step][draw], expected[step][draw]) = (next.Value, next.Expected);
                    }
                    else if (starts.Length > 0 && step >= -end.Ages[^1])
                    {
                        starts[draw] = model.Transform.Undo(starts[draw], next.Value);
                    }
                }
            }
        });
    }

    /// <summary>Moves the paths to an ensemble's means and spreads.</summary>
    /// <param name="skew">The mean of the model's next value over its median.</param>
    /// <param name="first">The ensemble's 95% band of that value.</param>
    public void Reshape(Ensemble ensemble, int gap, double skew, Band first, Support support)
    {
        double[] centres = new double[values.Length];
        Cores.For(centres.Length, step => centres[step] = Centre(expected[step], values[step], model.Link, skew));
        means = ensemble.Means(model, [.. Enumerable.Repeat(centres[0], gap), .. centres])[gap..];
        double[] scores = Spread.Scores(values[0].Length);
        Cores.For(centres.Length, step =>
        {
            work.Report("Correcting the spread", step, centres.Length);
            ensemble
                .SpreadAt(gap + step, first)
                .Reshape(values[step], centres[step], means[step], support, scores, new RandomSource(seed + 1, step));
            Array.Fill(expected[step], means[step]);
        });
    }

    /// <summary>
    /// What paths say of a mean. Under logarithms their far tail would decide it, and grow with every step; so it is
    /// their median, with the skew of one step. The lists are not changed.
    /// </summary>
    public static double Centre(double[] expected, double[] values, Link link, double skew) =>
        link.IsLog ? skew * MathNet.Numerics.Statistics.Statistics.Median(values) : Band.MeanOf([.. expected]);

    /// <summary>
    /// The band of each step, and in the original units if there is a transform. The paths are spoilt.
    /// </summary>
    /// <param name="bounds">Of a value in the original units.</param>
    public (Band Own, Band? Original)[] Bands(double tail, (double Least, double Most) bounds, bool cumulative)
    {
        bool logs = model.Transform == Transform.LogDifference;
        Band?[] originals = new Band?[values.Length];
        if (starts.Length > 0)
        {
            (double[][] levels, double[][] expectedLevels) = Levels(logs);
            originals =
            [
                .. Summarised(levels, expectedLevels, tail, bounds, cumulative, band =>
                        logs ? band with { Mean = Math.Exp(band.Mean) } : band
                    )
                    .Cast<Band?>(),
            ];
            bounds = (double.NegativeInfinity, double.PositiveInfinity);
        }

        return
        [
            .. Summarised(values, expected, tail, bounds, cumulative, band =>
                    means is null ? band.Tempered(model.Link) : band
                )
                .Zip(originals),
        ];
    }

    /// <summary>After LogDifference, what each path expects is kept as its logarithm.</summary>
    private (double[][] Levels, double[][] Expected) Levels(bool logs)
    {
        double[][] levels = new double[values.Length][];
        double[][] centres = new double[values.Length][];
        for (int step = 0; step < values.Length; step++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            double[] before = step == 0 ? starts : levels[step - 1];
            levels[step] = [.. before.Zip(values[step], (level, change) => model.Transform.Undo(level, change))];
            centres[step] =
            [
                .. before
                    .Zip(expected[step], (level, change) => model.Transform.Undo(level, change))
                    .Select(one => logs ? Math.Log(one) : one),
            ];
        }

        return (levels, centres);
    }

    private Band[] Summarised(
        double[][] table,
        double[][] centres,
        double tail,
        (double Least, double Most) bounds,
        bool cumulative,
        Func<Band, Band> settle
    )
    {
        double[][] totals = new double[cumulative ? table.Length : 0][];
        for (int step = 0; step < totals.Length; step++)
        {
            double[] before = step == 0 ? new double[table[0].Length] : totals[step - 1];
            totals[step] =
            [
                .. before.Zip(table[step], (total, value) => total + Math.Clamp(value, bounds.Least, bounds.Most)),
            ];
        }

        var bands = new Band[table.Length];
        Cores.For(bands.Length, step =>
        {
            work.Report("Summarising paths", step, bands.Length);
            bands[step] = settle(Band.Of(centres[step], table[step], tail))
                .Sensible()
                .Within(bounds.Least, bounds.Most);
        });
        double sum = 0;
        return cumulative
            ? [.. bands.Select((band, step) => Band.About(sum += band.Mean, totals[step], tail).Sensible())]
            : bands;
    }
}
