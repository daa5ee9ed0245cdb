using Bct.Autoregression;
using Bct.Data;

namespace Bct.Forecasting;

/// <summary>
/// Forecasts each value after the training part from the values before it alone, and then adds it to the model. An order
/// or thresholds that were left out are chosen again whenever the data has grown by a tenth, which keeps the mean cost of
/// a step constant.
/// </summary>
public sealed class ForecastTest
{
    private const double Growth = 1.1;

    private readonly Series series;
    private readonly int trainSize;
    private readonly ArOptions options;
    private readonly ForecastMethod method;
    private readonly double tail;
    private readonly Work work;

    private ForecastTest(Series series, long trainSize, ArOptions? options, ForecastMethod method, double level, Work? work)
    {
        this.trainSize = trainSize > 0 && trainSize < series.ValueCount ? (int)trainSize : throw NothingToTest(series, trainSize);
        (this.series, this.options, this.method, tail, this.work) = (series, options ?? new ArOptions(), method, Quantiles.Tail(level), work ?? Work.None);
    }

    /// <summary>Trains on the first values of a series and tests on the rest.</summary>
    public static ForecastTest Split(Series series, long trainSize, ArOptions? options = null, ForecastMethod method = ForecastMethod.Average, double level = Quantiles.DefaultLevel, Work? work = null) =>
        new(series, trainSize, options, method, level, work);

    public ForecastScore Score()
    {
        double squares = 0, sizes = 0, loss = 0, single = 0, naive = 0;
        long count = 0, covered = 0;
        foreach ((int position, ArModel model, NextValue next) in Steps())
        {
            double value = series.Values[position], error = value - next.Mean;
            double singleError = value - model.Leaves.Predictive(model.Posterior.Trie.Root, model.Recent).Location, change = value - model.Recent[^1];
            (squares, sizes, loss) = (squares + (error * error), sizes + Math.Abs(error), loss - next.LogDensity(value));
            (single, naive) = (single + (singleError * singleError), naive + (change * change));
            (count, covered) = (count + 1, covered + (next.Covers(value, tail) ? 1 : 0));
        }

        return count == 0 ? throw NothingToTest(series, trainSize) : new ForecastScore(series.Name)
        {
            TrainSize = trainSize,
            TestSize = count,
            Mse = squares / count,
            Mae = sizes / count,
            LogLoss = loss / count,
            Coverage = (double)covered / count,
            ArMse = single / count,
            LastValueMse = naive / count,
        };
    }

    /// <summary>A row for each tested value, made as it is asked for.</summary>
    public IEnumerable<ForecastedValue> Details() => Steps().Select(step => new ForecastedValue(
        series.Name, Run.OriginOf(series.Runs, step.Position), series.Values[step.Position], step.Next.Band(tail), -step.Next.LogDensity(series.Values[step.Position])));

    private static BctException NothingToTest(Series series, long trainSize) => BctException.Argument(
        "BadTrainSize", $"Training on {trainSize:N0} of the {series.ValueCount:N0} values of {PlainText.Quote(series.Name)} leaves nothing to train or to test on. Change -TrainSize or -TrainFraction.");

    private IEnumerable<(int Position, ArModel Model, NextValue Next)> Steps()
    {
        ArModel model = Fit(trainSize, work);
        var next = new NextValue();
        Work quiet = work.Quiet;
        int fitted = trainSize;
        foreach (Run run in series.Runs)
        {
            for (int position = Math.Max(run.Start, trainSize); position < run.End; position++)
            {
                work.Report("Forecasting", position - trainSize, series.ValueCount - trainSize);
                if (options.Chooses && position >= Growth * fitted)
                {
                    model = Fit(fitted = position, quiet);
                }

                if (position - run.Start >= Math.Max(model.Skipped, 1))
                {
                    next.Set(model, method, quiet);
                    yield return (position, model, next);
                }

                model.Add(new Series(series.Name, [series.Values[position]]), newRun: position == run.Start, quiet);
            }
        }
    }

    private ArModel Fit(int count, Work progress)
    {
        Run[] runs = [.. series.Runs.TakeWhile(run => run.Start < count).Select(run => run with { Length = Math.Min(run.Length, count - run.Start) })];
        return ArModel.Fit(new Series(series.Name, series.Values[..count], runs, 0), options, progress);
    }
}
