using Bct.Autoregression;
using Bct.Data;
using Bct.Prediction;

namespace Bct.Forecasting;

/// <summary>
/// Forecasts each value after the training part from the values some steps before it alone, and scores the forecasts.
/// </summary>
public sealed class ForecastTest
{
    /// <summary>The paths for each forecast of more than one step.</summary>
    internal const int DefaultCount = 500;

    private const string Activity = "Forecasting";

    private readonly Series series;

    // The same less the effect of any given columns, which is fitted to the training part.
    private readonly Series rest;
    private readonly int trainSize;
    private readonly ArOptions options;
    private readonly ForecastOptions forecast;
    private readonly double tail;
    private readonly Work work;

    private ForecastTest(Series series, long trainSize, ArOptions options, ForecastOptions forecast, Work work)
    {
        this.trainSize =
            trainSize > 0 && trainSize < series.ValueCount ? (int)trainSize : throw NothingToTest(series, trainSize);
        this.series = series;
        rest =
            series.Given.Length == 0
                ? series
                : EffectsFit
                    .Of(series.First(this.trainSize), options.Checked().Seasons, work)
                    .Take(series, series.Name, continues: false, work)
                    .Left;
        this.options = options;
        this.forecast = forecast.Checked();
        this.work = work;
        tail = Quantiles.Tail(forecast.Level);
    }

    private int Points => series.Values.Length - trainSize;

    /// <summary>Trains on the first values of a series and tests on the rest, one step ahead.</summary>
    public static ForecastTest Split(
        Series series,
        long trainSize,
        ArOptions? options = null,
        ForecastMethod method = ForecastMethod.Average,
        double level = Quantiles.DefaultLevel,
        Work? work = null
    ) => AtHorizon(series, trainSize, new ForecastOptions { Method = method, Level = level }, options, work);

    /// <summary>The same, as far ahead as the options' steps. Their bounds do not apply.</summary>
    public static ForecastTest AtHorizon(
        Series series,
        long trainSize,
        ForecastOptions forecast,
        ArOptions? options = null,
        Work? work = null
    ) => new(series, trainSize, options ?? new ArOptions(), forecast, work ?? Work.None);

    public ForecastScore Score()
    {
        var sums = default(Sums);
        int? season = null;
        int steps = forecast.Steps;
        void Add(Trial trial)
        {
            (int position, Run run, ArModel model, IValueForecast next, _) = trial;
            season ??=
                options.Seasons is [.., var longest] ? longest
                : model.Season > 1 ? model.Season
                : DatedSeason();
            double value = series.Values[position];
            double last = series.Values[position - steps];
            long lastCycle = position - ((steps + season.Value - 1L) / season.Value * season.Value);
            sums.Count++;
            double left = rest.Values[position];
            sums.Squares += Math.Pow(left - next.Mean, 2);
            sums.Sizes += Math.Abs(left - next.Mean);
            sums.Covered += next.Covers(left, tail) ? 1 : 0;
            sums.LinearSquares += Math.Pow(left - Linear(model), 2);
            sums.NaiveSquares += Math.Pow(value - last, 2);
            sums.NaiveSizes += Math.Abs(value - last);
            sums.SeasonalSizes += Math.Abs(value - (lastCycle >= run.Start ? series.Values[lastCycle] : last));
        }

        double loss = new RollingPredictor(rest, trainSize, options, forecast, Add, work).Loss(
            0,
            Points,
            Activity,
            work
        );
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
            LogLoss = loss / count,
            Coverage = sums.Covered / count,
            ArMse = sums.LinearSquares / count,
            LastValueMse = sums.NaiveSquares / count,
        };
    }

    /// <summary>A row for each tested value, made as it is asked for.</summary>
    public IEnumerable<ForecastedValue> Details()
    {
        var rows = new Queue<ForecastedValue>();
        var predictor = new RollingPredictor(
            rest,
            trainSize,
            options,
            forecast,
            trial => rows.Enqueue(RowOf(trial)),
            work
        );
        for (int point = 0; point < Points; point++)
        {
            work.Report(Activity, point, Points);
            predictor.Learn(point, point + 1);
            if (rows.TryDequeue(out ForecastedValue? row))
            {
                yield return row;
            }
        }
    }

    private static BctException NothingToTest(Series series, long trainSize) =>
        BctException.Argument(
            "BadTrainSize",
            $"Training on {trainSize:N0} of the {series.ValueCount:N0} values of "
                + $"{PlainText.Quote(series.Name)} leaves nothing to train or to test on. "
                + "Change -TrainSize or -TrainFraction, or lower -Steps."
        );

    private ForecastedValue RowOf(Trial trial)
    {
        long index = trial.Run.Origin + trial.Position - trial.Run.Start;
        double effect = series.Values[trial.Position] - rest.Values[trial.Position];
        return new ForecastedValue(
            series.Name,
            index,
            series.Values[trial.Position],
            trial.Next.Band(tail).Through(value => value + effect),
            -trial.LogDensity
        )
        {
            Time = series.Times?.At(index),
        };
    }

    private int DatedSeason() => series.Times?.Cadence?.Seasons.FirstOrDefault(period => period < trainSize, 1) ?? 1;

    private double Linear(ArModel model) =>
        forecast.Steps == 1
            ? NextValue.LawOf(model, model.Posterior.Trie.Root).Mean
            : LaterValue.End(PathDraws.Linear(model, forecast.Steps), forecast.Steps).Expected;

    /// <summary>
    /// The mean size of the training part's changes over a season (Hyndman and Koehler, 2006); null if it has none.
    /// </summary>
    private double? Scale(int season)
    {
        double[] values = series.Values;
        IEnumerable<double> changes =
            from run in series.First(trainSize).Runs
            from position in Enumerable.Range(run.Start + season, Math.Max(run.Length - season, 0))
            select Math.Abs(values[position] - values[position - season]);
        return changes.DefaultIfEmpty().Average() is > 0 and double mean ? mean : null;
    }

    private struct Sums
    {
        public long Count;
        public double Covered;
        public double Squares;
        public double Sizes;
        public double LinearSquares;
        public double NaiveSquares;
        public double NaiveSizes;
        public double SeasonalSizes;
    }
}
