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

    // Null if the model forecasts alone. It is chosen again with the model.
    private Ensemble? ensemble;
    private Support? support;

    public double Learn(int from, int to)
    {
        double log = 0;
        for (int position = first + from; position < first + to; position++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            if (options.Chooses && position >= Growth * fitted)
            {
                fitted = position;
                (model, support) = (ArModel.Fit(series.First(fitted), options, quiet), null);
            }

            if (support is null)
            {
                ensemble = Ensemble.Of(model, forecast.Method, forecast.Steps, quiet);
                support = model.Transform == Transform.None ? Support.Of(model) : Support.Any;
            }

            Run run = series.Runs[Run.NumberAt(series.Runs, position)];
            model.Pass(skips[position]);
            ensemble = ensemble?.Pass(skips[position]) == true ? ensemble : null;
            log += Test(position, run);
            ensemble?.Learn(series.Values[position]);
            support = series.Values[position] < support.Value.Floor ? Support.Any : support;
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

        IValueForecast law = LawAt(position);
        double log = law.LogDensity(series.Values[target]);
        observe(new Trial((int)target, run, model, law, log));
        return log;
    }

    private IValueForecast LawAt(int position)
    {
        if (forecast.Steps == 1)
        {
            next.Set(model, forecast.Method, quiet).Support = support!.Value;
            ensemble?.Adjust(model, next);
            return next;
        }

        long seed = (forecast.Seed ?? 0) + position;
        var own = new LaterValue(model, forecast, seed, quiet);
        return ensemble is null
            ? own
            : new ReshapedValue(
                model,
                ensemble,
                own,
                next.Set(model, forecast.Method, quiet),
                forecast.Steps,
                support!.Value,
                seed
            );
    }
}
