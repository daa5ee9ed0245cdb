using Bct.Autoregression;
using Bct.Data;

namespace Bct.Forecasting;

/// <summary>Forecasts from the end of a model's data: the first step exactly, and later ones by simulation.</summary>
public static class Forecaster
{
    private const int LongestGap = 100_000;

    /// <param name="count">The simulated paths, each with its own draw of parameters.</param>
    public static IReadOnlyList<Forecast> Forecast(
        ArModel model,
        int steps = 1,
        ForecastMethod method = ForecastMethod.Average,
        double level = Quantiles.DefaultLevel,
        int count = ForecastOptions.DefaultCount,
        long? seed = null,
        Work? work = null
    ) =>
        Forecast(
            model,
            new ForecastOptions
            {
                Steps = steps,
                Method = method,
                Level = level,
                Count = count,
                Seed = seed,
            },
            work
        );

    /// <summary>Steps count from the last row, so missing values at the end are forecast across.</summary>
    public static IReadOnlyList<Forecast> Forecast(ArModel model, ForecastOptions options, Work? work = null)
    {
        work ??= Work.None;
        options.Checked();
        double tail = Quantiles.Tail(options.Level);
        SeriesEnd end = model.Ending;
        if (!model.CanForecast || end.Gap > LongestGap)
        {
            throw BctException.BadData(
                "EndsInGap",
                $"{PlainText.Quote(model.Name)} ends in a gap that cannot be forecast across. "
                    + "Add new values with Update-BctModel, or cut the series before the gap."
            );
        }

        bool transformed = model.Transform != Transform.None && end.Values.Length > 0;
        (Band Own, Band? Original)[] bands =
            options.Steps > 1 || end.Gap > 0 ? Simulate(model, options, transformed, tail, work) : new (Band, Band?)[1];
        if (end.Gap == 0)
        {
            var next = new NextValue();
            next.Set(model, options.Method, work);
            Band first = next.Band(tail);
            bands[0] = (
                first,
                transformed ? first.Through(change => model.Transform.Undo(end.Values[^1], change)) : null
            );
        }

        return
        [
            .. bands.Select(
                (band, i) =>
                {
                    Band? original = band.Original?.Sensible().Within(options.Minimum, options.Maximum);
                    Band own = original is null
                        ? band.Own.Sensible().Within(options.Minimum, options.Maximum)
                        : band.Own.Sensible();
                    return new Forecast(model.Name, i + 1, own, original) { Time = end.TimeAfter(i + 1), Past = end };
                }
            ),
        ];
    }

    private static (Band, Band?)[] Simulate(
        ArModel model,
        ForecastOptions options,
        bool transformed,
        double tail,
        Work work
    )
    {
        int steps = options.Steps;
        int count = options.Count;
        Limits.RequireMemory(
            32L * steps * count,
            $"Simulating {count:N0} paths of {steps:N0} steps",
            "Lower -Steps or -Count."
        );
        double[][] Table(bool wanted) => [.. Enumerable.Range(0, wanted ? steps : 0).Select(_ => new double[count])];
        double[][] values = Table(true);
        double[][] expected = Table(true);
        double[][] levels = Table(transformed);
        double[][] expectedLevels = Table(transformed);

        SeriesEnd end = model.Ending;
        int gap = (int)end.Gap;
        long seed = RandomSource.SeedOr(options.Seed);
        bool logs = model.Transform == Transform.LogDifference;
        Cores.ForRanges(0, count, Math.Max(count / 4, 500), (from, to) =>
        {
            var draws = new PathDraws(model, options.Method, gap + steps, seed, work.Quiet);
            for (int draw = from; draw < to; draw++)
            {
                work.Report("Simulating paths", draw, count);
                ArPath path = draws.Draw(draw);
                double level = transformed ? end.Values[^1] : 0;
                for (int step = -gap; step < steps; step++)
                {
                    PathStep next = path.Step();
                    double before = level;
                    level = transformed && step >= -end.Ages[^1] ? model.Transform.Undo(level, next.Value) : level;
                    if (step >= 0)
                    {
                        values[step][draw] = next.Value;
                        expected[step][draw] = next.Expected;
                    }

                    if (step >= 0 && transformed)
                    {
                        double centre = model.Transform.Undo(before, next.Expected);
                        levels[step][draw] = level;
                        expectedLevels[step][draw] = logs ? Math.Log(centre) : centre;
                    }
                }
            }
        });

        var bands = new (Band, Band?)[steps];
        Cores.For(steps, step =>
        {
            work.Report("Summarising paths", step, steps);
            Band? original = transformed ? Band.Of(expectedLevels[step], levels[step], tail) : null;
            Band own = Band.Of(expected[step], values[step], tail).Tempered(model.Link);
            bands[step] = (own, logs && original is { } band ? band with { Mean = Math.Exp(band.Mean) } : original);
        });
        return bands;
    }
}
