using Bct.Autoregression;

namespace Bct.Forecasting;

/// <summary>
/// A default forecast: the mean is an average of the model and of plain methods, by their errors at that horizon; and
/// the spread is the model's, corrected by the errors of that average. It can follow the model through new values.
/// </summary>
internal sealed class Ensemble
{
    // Fewer values leave no origin to try.
    private const int FewestValues = 5;

    // About ten years of trading days.
    private const int MostErrors = 2500;

    private readonly Timeline past;
    private readonly Backtest backtest;
    private readonly ModelReplay replay;
    private readonly double[][] parameters;
    private readonly Volatility? volatility;
    private readonly Link link;
    private readonly double range;

    private Ensemble(ArModel model, Timeline past, int[] seasons, int steps, Work work)
    {
        this.past = past;
        double[] values = [.. past.Values];
        backtest = new Backtest(model, past, seasons, steps, work);
        link = backtest.Link;
        range = link.Held(values.Max()) - link.Held(values.Min());
        replay = new ModelReplay(model, past);
        parameters = Array.ConvertAll(backtest.Chains, chain => chain.Parameters());
        Residual[] residuals =
        [
            .. Enumerable
                .Range(0, past.Length)
                .Skip(Math.Max(backtest.First, past.Length - MostErrors))
                .Where(past.IsKnown)
                .Select(step => ResidualAt(step, past.Values[step])),
        ];
        volatility =
            residuals.Length < Volatility.FewestErrors
                ? null
                : new Volatility(residuals, backtest.Chains[0].LeafCount - 1);
    }

    /// <summary>Whether the spread follows the recent errors.</summary>
    public bool IsVolatile => volatility?.ChangingShare > 0.5;

    /// <summary>Null if the model's own forecast stands: it was stated in full, or keeps too few values.</summary>
    /// <param name="steps">The farthest that will be asked for.</param>
    public static Ensemble? Of(ArModel model, ForecastMethod method, int steps, Work work)
    {
        if (method == ForecastMethod.Map || model.IsStated || model.History.Values.Length < FewestValues)
        {
            return null;
        }

        var past = new Timeline(model.History, 1);
        if (past.Length < FewestValues || !past.Values.ContainsAnyExcept(past.Values[0]))
        {
            return null;
        }

        int[] seasons = Candidates.Seasons(model, past, work);

        // Missing values are filled from the longest season, once that is known.
        past = seasons is [.., var longest] ? new Timeline(model.History, longest) : past;
        return new Ensemble(model, past, seasons, steps, work);
    }

    /// <summary>
    /// The candidates at a step, counted from 0, in words and with their weights: the heaviest first.
    /// </summary>
    public IEnumerable<(string Method, double Weight)> Weights(int step) =>
        backtest
            .WeightsAt(step)
            .Select(
                (weight, i) =>
                    (
                        Method: i < Backtest.OfModel
                            ? "the fitted model"
                            : backtest.Methods[i - Backtest.OfModel].ToString(),
                        Weight: weight
                    )
            )
            .GroupBy(one => one.Method, (method, same) => (Method: method, Weight: same.Sum(one => one.Weight)))
            .OrderByDescending(one => one.Weight);

    /// <summary>The mean at each step from the next.</summary>
    /// <param name="ofModel">The model's own.</param>
    public double[] Means(ArModel model, double[] ofModel)
    {
        ArPath line = PathDraws.Linear(model, ofModel.Length);
        return backtest.Average(ofModel, Array.ConvertAll(ofModel, _ => line.Step().Expected), past.Length);
    }

    /// <summary>
    /// Moves the model's law of the next value to the average, and lets the filters of its spread join it.
    /// </summary>
    public void Adjust(ArModel model, NextValue next)
    {
        double line = NextValue.LawOf(model, model.Posterior.Trie.Root).Mean;
        double mean = backtest.Average([next.Mean], [line], past.Length)[0];
        replay.MoveTo(past.Length);
        double spread = SpreadOf(replay.Next(backtest.Chains[0], parameters[0]));
        next.Move(mean, volatility?.Laws(Middle(mean), spread) ?? [], link, volatility?.Share ?? 0);
    }

    /// <summary>What the errors say of the spread at a step, counted from 0.</summary>
    /// <param name="first">The 95% band of the next value, which knows how wild the series is just now.</param>
    public Spread SpreadAt(int step, Band first)
    {
        (double error, double count) = backtest.ErrorAt(step);

        // Where no forecast missed, the series has still varied once.
        error = error > Doubles.Rounding * range ? error : range / past.Length;
        double now = (link.Held(first.Upper) - link.Held(first.Lower)) / Spread.Width / backtest.ErrorAt(0).Error;
        double factor =
            volatility is not null && double.IsNormal(now) ? Math.Pow(now, Math.Pow(volatility.Persistence, step)) : 1;
        return new Spread(error, count, factor, backtest.WeightsAt(step)[..Backtest.OfModel].Sum())
        {
            Link = link,
            Skew = backtest.LogSkew,
        };
    }

    /// <summary>Passes over missing values. Returns false if what came before them is no longer of use.</summary>
    public bool Pass(int skip)
    {
        past.Pass(Timeline.Bridges(skip) ? skip : 0);
        return Timeline.Bridges(skip);
    }

    public void Learn(double value)
    {
        volatility?.Learn(ResidualAt(past.Length, value));
        past.Add(value);
    }

    /// <summary>On the scale of the errors.</summary>
    private double SpreadOf(PathStep law) =>
        Math.Max(law.Spread * (link == law.Link ? 1 : law.Link.Undo(law.Centre)), LogMath.Tiny);

    /// <summary>The middle of a law with some mean, on the scale of the errors.</summary>
    private double Middle(double mean) => link.Held(mean) - backtest.LogSkew;

    private Residual ResidualAt(int step, double value)
    {
        replay.MoveTo(step);
        PathStep best = replay.Next(backtest.Chains[0], parameters[0]);
        PathStep line = replay.Next(backtest.Chains[1], parameters[1]);
        return new Residual(
            link.Held(value) - Middle(backtest.Average([best.Expected], [line.Expected], step)[0]),
            SpreadOf(best)
        );
    }
}
