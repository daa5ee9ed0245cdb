using Bct.Autoregression;
using Bct.Data;

namespace Bct.Forecasting;

/// <summary>
/// Forecasts each value after the training part from the values some steps before it alone. Whatever was left to choose
/// is chosen again whenever the data has grown by a tenth, which keeps the mean cost of a step constant.
/// </summary>
public sealed class ForecastTest
{
    /// <summary>The paths for each forecast of more than one step.</summary>
    internal const int DefaultCount = 500;

    private const double Growth = 1.1;

    private readonly Series series;
    private readonly int trainSize;
    private readonly ArOptions options;
    private readonly ForecastOptions forecast;
    private readonly double tail;
    private readonly Work work;

    private ForecastTest(Series series, long trainSize, ArOptions options, ForecastOptions forecast, Work work)
    {
        this.trainSize = trainSize > 0 && trainSize < series.ValueCount ? (int)trainSize : throw NothingToTest(series, trainSize);
        this.series = series;
        this.options = options;
        this.forecast = forecast.Checked();
        this.work = work;
        tail = Quantiles.Tail(forecast.Level);
    }

    /// <summary>Trains on the first values of a series and tests on the rest, one step ahead.</summary>
    public static ForecastTest Split(
        Series series, long trainSize, ArOptions? options = null, ForecastMethod method = ForecastMethod.Average, double level = Quantiles.DefaultLevel, Work? work = null) =>
        AtHorizon(series, trainSize, new ForecastOptions { Method = method, Level = level }, options, work);

    /// <summary>The same, as far ahead as the options' steps. Their bounds do not apply.</summary>
    public static ForecastTest AtHorizon(Series series, long trainSize, ForecastOptions forecast, ArOptions? options = null, Work? work = null) =>
        new(series, trainSize, options ?? new ArOptions(), forecast, work ?? Work.None);

    public ForecastScore Score()
    {
        var sums = default(Sums);
        int? season = null;
        int steps = forecast.Steps;
        foreach ((int position, Run run, ArModel model, IValueForecast next) in Steps())
        {
            season ??= options.Season ?? (model.Season > 1 ? model.Season : DatedSeason());
            double value = series.Values[position];
            double last = series.Values[position - steps];
            long lastCycle = position - ((steps + season.Value - 1L) / season.Value * season.Value);
            sums.Count++;
            sums.Squares += Math.Pow(value - next.Mean, 2);
            sums.Sizes += Math.Abs(value - next.Mean);
            sums.Loss -= next.LogDensity(value);
            sums.Covered += next.Covers(value, tail) ? 1 : 0;
            sums.LinearSquares += Math.Pow(value - Linear(model), 2);
            sums.NaiveSquares += Math.Pow(value - last, 2);
            sums.NaiveSizes += Math.Abs(value - last);
            sums.SeasonalSizes += Math.Abs(value - (lastCycle >= run.Start ? series.Values[lastCycle] : last));
        }

        double count = sums.Count > 0 ? sums.Count : throw NothingToTest(series, trainSize);
        double? scale = Scale(season!.Value) ?? Scale(1);
        return new ForecastScore(series.Name)
        {
            TrainSize = trainSize,
            TestSize = sums.Count,
            Steps = steps,
            Season = season.Value,
            Mse = sums.Squares / count,
            Mae = sums.Sizes / count,
            Mase = sums.Sizes / count / scale,
            NaiveMase = sums.NaiveSizes / count / scale,
            SeasonalNaiveMase = sums.SeasonalSizes / count / scale,
            LogLoss = sums.Loss / count,
            Coverage = sums.Covered / count,
            ArMse = sums.LinearSquares / count,
            LastValueMse = sums.NaiveSquares / count,
        };
    }

    /// <summary>A row for each tested value, made as it is asked for.</summary>
    public IEnumerable<ForecastedValue> Details()
    {
        foreach ((int position, Run run, _, IValueForecast next) in Steps())
        {
            long index = run.Origin + position - run.Start;
            double value = series.Values[position];
            yield return new ForecastedValue(series.Name, index, value, next.Band(tail), -next.LogDensity(value)) { Time = series.Times?.At(index) };
        }
    }

    private static BctException NothingToTest(Series series, long trainSize) => BctException.Argument(
        "BadTrainSize",
        $"Training on {trainSize:N0} of the {series.ValueCount:N0} values of {PlainText.Quote(series.Name)} leaves nothing to train or to test on. "
        + "Change -TrainSize or -TrainFraction, or lower -Steps.");

    private int DatedSeason() => series.Times?.Cadence?.Seasons.FirstOrDefault(period => period < trainSize, 1) ?? 1;

    private double Linear(ArModel model) => forecast.Steps == 1
        ? NextValue.LawOf(model, model.Posterior.Trie.Root).Mean
        : LaterValue.End(PathDraws.Linear(model, forecast.Steps), forecast.Steps).Expected;

    /// <summary>The mean size of the training part's changes over a season (Hyndman and Koehler, 2006); null if it has none.</summary>
    private double? Scale(int season)
    {
        double[] values = series.Values;
        IEnumerable<double> changes =
            from run in series.First(trainSize).Runs
            from position in Enumerable.Range(run.Start + season, Math.Max(run.Length - season, 0))
            select Math.Abs(values[position] - values[position - season]);
        return changes.DefaultIfEmpty().Average() is > 0 and double mean ? mean : null;
    }

    /// <summary>Each tested value, with the model and its forecast as they were the horizon before it.</summary>
    private IEnumerable<(int Position, Run Run, ArModel Model, IValueForecast Next)> Steps()
    {
        var model = ArModel.Fit(series.First(trainSize), options, work);
        var next = new NextValue();
        Work quiet = work.Quiet;
        int[] skips = Spacing.Of(series);
        long seed = forecast.Seed ?? 0;
        int fitted = trainSize;
        foreach (Run run in series.Runs)
        {
            for (int position = Math.Max(run.Start, trainSize); position < run.End; position++)
            {
                work.Report("Forecasting", position - trainSize, series.ValueCount - trainSize);
                if (options.Chooses && position >= Growth * fitted)
                {
                    fitted = position;
                    model = ArModel.Fit(series.First(fitted), options, quiet);
                }

                model.Pass(skips[position]);
                int target = position + forecast.Steps - 1;
                if (position - run.Start >= Math.Max(model.Skipped, 1) && target < run.End)
                {
                    yield return (target, run, model, forecast.Steps == 1
                        ? next.Set(model, forecast.Method, quiet)
                        : new LaterValue(model, forecast, seed + position, quiet));
                }

                model.Add(new Series(series.Name, [series.Values[position]]), [0], newRun: position == run.Start, quiet);
            }
        }
    }

    private struct Sums
    {
        public long Count;
        public double Covered;
        public double Squares;
        public double Sizes;
        public double Loss;
        public double LinearSquares;
        public double NaiveSquares;
        public double NaiveSizes;
        public double SeasonalSizes;
    }
}
