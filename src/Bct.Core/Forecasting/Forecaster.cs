using Bct.Autoregression;
using Bct.Data;
using Bct.Inference;

namespace Bct.Forecasting;

/// <summary>Forecasts from the end of a model's data: the first step exactly, and later ones by simulation.</summary>
public static class Forecaster
{
    internal const int DefaultCount = 10_000;

    // A few paths through regimes with little data can grow without bound, so means are winsorised by this much.
    private const double Winsorised = 0.001;

    /// <param name="count">The simulated paths, each with its own draw of parameters.</param>
    public static IReadOnlyList<Forecast> Forecast(
        ArModel model, int steps = 1, ForecastMethod method = ForecastMethod.Average, double level = Quantiles.DefaultLevel, int count = DefaultCount, long? seed = null, Work? work = null)
    {
        work ??= Work.None;
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        if (steps < 1 || (long)steps * count > 1_000_000_000)
        {
            throw BctException.Limit("BadSteps", $"-Steps must be at least 1, and -Steps times -Count at most a billion; they are {steps:N0} and {count:N0}.");
        }

        if (model.Recent.Length < model.Order)
        {
            throw BctException.BadData(
                "EndsInGap", $"{PlainText.Quote(model.Name)} has {model.Recent.Length} values after its last missing one, and a forecast of order {model.Order} needs {model.Order}. Fill the gap, cut the series before it, or lower the order.");
        }

        double tail = Quantiles.Tail(level);
        var next = new NextValue();
        next.Set(model, method, work);
        double[] past = Past(model);
        Band first = next.Band(tail);
        List<Forecast> rows = [new Forecast(model.Name, 1, first, model.LastValue is { } last ? Undone(model.Transform, last, first) : null) { Past = past }];
        if (steps > 1)
        {
            rows.AddRange(Simulate(model, past, steps, method, tail, count, RandomSource.SeedOr(seed), work).Skip(1));
        }

        return rows;
    }

    /// <summary>Levels are found backwards from the last: each change was a shift or a factor.</summary>
    private static double[] Past(ArModel model)
    {
        double[] past = [.. model.Recent];
        for (int i = past.Length - 1; i >= 0 && model.LastValue is { } last; i--)
        {
            past[i] = i == past.Length - 1 ? last
                : model.Transform == Transform.Difference ? past[i + 1] - model.Recent[i + 1]
                : past[i + 1] / model.Transform.Undo(1, model.Recent[i + 1]);
        }

        return past;
    }

    private static Band Undone(Transform transform, double last, Band band)
    {
        (double one, double other) = (transform.Undo(last, band.Lower), transform.Undo(last, band.Upper));
        return new Band(transform.Undo(last, band.Mean), Math.Min(one, other), Math.Max(one, other));
    }

    private static IEnumerable<Forecast> Simulate(ArModel model, double[] past, int steps, ForecastMethod method, double tail, int count, long seed, Work work)
    {
        Limits.RequireMemory(32L * steps * count, $"Simulating {count:N0} paths of {steps:N0} steps", "Lower -Steps or -Count.");
        double[][] Table() => [.. Enumerable.Range(0, steps).Select(_ => new double[count])];
        (double[][] values, double[][] expected, double[][] levels, double[][] expectedLevels) = (Table(), Table(), Table(), Table());
        (ArModel Model, double Weight)[] contenders = method == ForecastMethod.Map ? [(model, 1)] : model.Contenders();
        double[] weights = Array.ConvertAll(contenders, contender => contender.Weight);
        ExactSampler[] samplers = Array.ConvertAll(contenders, contender => new ExactSampler(contender.Model, fromPrior: false, seed, work));
        Tree? best = method == ForecastMethod.Map ? model.GetMapTrees(1, work).First() : null;
        bool logs = model.Transform == Transform.LogDifference;
        for (int draw = 0; draw < count; draw++)
        {
            work.Report("Simulating paths", draw, count);
            var random = new RandomSource(~seed, draw);
            int pick = random.Pick(weights);
            ArModel picked = contenders[pick].Model;
            Chain chain = best is null ? samplers[pick].Draw(draw) : new Chain(best.Name, best.Family, best.Shape, best.Leaves, Chain.Draw(best.Family, best.Shape, best.Leaves, random, work));
            var path = new ArPath(chain, picked.Posterior.Completed(picked.OpenPast(chain.Depth), chain.Depth, random), picked.Recent, random);
            double level = model.LastValue ?? 0;
            for (int step = 0; step < steps; step++)
            {
                (values[step][draw], expected[step][draw]) = path.Step();
                double centre = model.Transform.Undo(level, expected[step][draw]);
                expectedLevels[step][draw] = logs ? Math.Log(centre) : centre;
                levels[step][draw] = level = model.Transform.Undo(level, values[step][draw]);
            }
        }

        for (int step = 0; step < steps; step++)
        {
            work.Report("Summarising paths", step, steps);
            Band? original = model.LastValue is null ? null : Summary(expectedLevels[step], levels[step], tail);
            yield return new Forecast(model.Name, step + 1, Summary(expected[step], values[step], tail), logs && original is { } band ? band with { Mean = Math.Exp(band.Mean) } : original)
            {
                Past = past,
            };
        }
    }

    /// <summary>The mean is taken of what each path expected, which has less noise than its value.</summary>
    private static Band Summary(double[] expected, double[] values, double tail)
    {
        Array.Sort(expected);
        Array.Sort(values);
        int cut = (int)(Winsorised * expected.Length);
        double mean = expected.Select((_, rank) => expected[Math.Clamp(rank, cut, expected.Length - 1 - cut)]).Average();
        return new Band(mean, Quantiles.OfSorted(values, tail), Quantiles.OfSorted(values, 1 - tail));
    }
}
