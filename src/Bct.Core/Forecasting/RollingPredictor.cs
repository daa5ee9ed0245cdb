using Bct.Autoregression;
using Bct.Data;
using Bct.Prediction;

namespace Bct.Forecasting;

/// <summary>A tested value, with the model and its forecast as they were the horizon before it.</summary>
internal readonly record struct Trial(int Position, Run Run, ArModel Model, IValueForecast Next, double LogDensity);

/// <summary>
/// The predictor of trees of regressions. Its points are the values after a training part, and each is forecast from
/// some steps before it. Whatever was left to choose is chosen again whenever the data has grown by a tenth, which
/// keeps the mean cost of a step constant.
/// </summary>
/// <param name="observe">Sees each forecast before the model moves on.</param>
internal sealed class RollingPredictor(
    Series series,
    int trainSize,
    ArOptions options,
    ForecastOptions forecast,
    Action<Trial> observe,
    Work work
) : IPredictor
{
    private const double Growth = 1.1;

    private readonly int[] skips = Spacing.Of(series);
    private readonly NextValue next = new();
    private readonly Work quiet = work.Quiet;
    private readonly int first = trainSize;
    private ArModel model = ArModel.Fit(series.First(trainSize), options, work);
    private int fitted = trainSize;

    public double Learn(int from, int to)
    {
        double log = 0;
        for (int position = first + from; position < first + to; position++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            if (options.Chooses && position >= Growth * fitted)
            {
                fitted = position;
                model = ArModel.Fit(series.First(fitted), options, quiet);
            }

            Run run = series.Runs[Run.NumberAt(series.Runs, position)];
            model.Pass(skips[position]);
            log += Test(position, run);
            model.Add(new Series(series.Name, [series.Values[position]]), [0], newRun: position == run.Start, quiet);
        }

        return log;
    }

    private double Test(int position, Run run)
    {
        long target = position + (forecast.Steps - 1L);
        if (position - run.Start < Math.Max(model.Skipped, 1) || target >= run.End)
        {
            return 0;
        }

        IValueForecast law =
            forecast.Steps == 1
                ? next.Set(model, forecast.Method, quiet)
                : new LaterValue(model, forecast, (forecast.Seed ?? 0) + position, quiet);
        double log = law.LogDensity(series.Values[target]);
        observe(new Trial((int)target, run, model, law, log));
        return log;
    }
}
