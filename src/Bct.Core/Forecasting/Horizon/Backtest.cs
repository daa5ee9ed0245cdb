using System.Runtime.CompilerServices;
using Bct.Autoregression;
using Bct.Inference;

namespace Bct.Forecasting;

/// <summary>
/// What a model and some plain methods would have forecast from past origins, and from that their weights at each step
/// and the error of their average. Candidate 0 is the model, 1 its single autoregression, and the rest are the plain
/// methods.
/// </summary>
internal sealed class Backtest
{
    public const int OfModel = 2;

    // Origins are consecutive values. With a long season, or two, they are the same time in consecutive days, unless
    // that could make them all miss the few values that are not 0.
    private const int MostOrigins = 200;
    private const int MostDays = 42;
    private const int FewestDays = 20;
    private const int ShortestDay = 24;

    // A season that the model did not find counts for that only if it is as long as a week of hours.
    private const int ShortestWeek = 168;

    // The first origin has this share of the values before it, up to so many.
    private const double FirstShare = 0.3;
    private const int MostBeforeFirst = 30;

    // What the errors are worth as evidence: this much for each separate error, and for each value that was tried. It
    // is a fraction of their likelihood, since what did best in a short past seldom does again.
    private const double WorthOfError = 0.2;
    private const double WorthOfValue = 0.02;

    // However few the errors, a candidate with so many times the best one's has no weight.
    private const double Worst = 2;

    private const double DoubtedModel = 0.02;

    // About how many settings of its treatment a model has chosen from the values that it is tried on.
    private const int ChosenSettings = 4;

    // An error's size is taken from so many origins or more.
    private const int FewestOrigins = 3;

    // A candidate with less weight changes no forecast, and is not worked out.
    private const double Negligible = 1e-6;

    private readonly Timeline past;
    private readonly int[] origins;
    private readonly int stride;

    // By origin, candidate and step.
    private readonly double[][][] forecasts;

    // By step.
    private readonly double[][] weights;
    private readonly (double Squares, int Count)[] errors;

    public Backtest(ArModel model, Timeline past, int[] seasons, int steps, Work work)
    {
        this.past = past;
        (PlainMethod Method, double Prior)[] plain = Candidates.For(model, seasons, past.Values);
        Methods = Array.ConvertAll(plain, one => one.Method);
        Chains = [model.GetMapTrees(1, work.Quiet).First().ToChain(), PathDraws.LinearChain(model)];
        First = Math.Min(
            Math.Max(Methods.Max(method => method.Needs), (int)Math.Min(FirstShare * past.Length, MostBeforeFirst)),
            past.Length
        );
        bool isSparse = 2 * past.Values.Count(0.0) > past.Length;
        bool areDays = model.Season > 1 || model.Ending.Cadence is not null || seasons is [.., >= ShortestWeek];
        stride = areDays && !isSparse && seasons is [>= ShortestDay, ..] or [_, _, ..] ? seasons[0] : 1;
        stride = past.Length - First < FewestDays * stride ? 1 : stride;
        int count = Math.Min((past.Length - First) / stride, stride > 1 ? MostDays : MostOrigins);
        origins = [.. Enumerable.Range(0, count).Select(i => past.Length - ((count - i) * stride))];
        steps = Math.Min(steps, count * stride);

        var replay = new ModelReplay(model, past);
        forecasts = new double[count][][];
        for (int i = 0; i < count; i++)
        {
            work.Report("Forecasting from past origins", i, count);
            int ahead = Math.Min(steps, past.Length - origins[i]);
            replay.MoveTo(origins[i]);
            forecasts[i] =
            [
                .. replay.Ahead(Chains, ahead),
                .. Methods.Select(method => Forecast(method, origins[i], ahead)),
            ];
        }

        // A fit has seen the values that it is tried on, which flatters it as in Akaike's criterion. What it learnt of
        // their lags flatters it again at each further step.
        int Parameters(Chain chain) => (chain.LeafCount * model.Family.Width) + ChosenSettings;
        double Flattery(int candidate, int step) =>
            candidate < OfModel
                ? 1 + ((Parameters(Chains[candidate]) + ((double)model.Order * step)) / model.Observations)
                : 1;
        double ofRegimes = Chains[0].LeafCount > 1 ? 0.5 : 1;

        // Where most values are 0, a forecast of 0 has the least absolute error, and is no mean. So errors are squared,
        // and the model is doubted, since its treatment takes the other values for outliers.
        double belief = isSparse && model.Filter is not null ? DoubtedModel : 1;
        weights = WeightsByStep(
            [belief * ofRegimes, belief * (1 - ofRegimes), .. plain.Select(one => one.Prior)],
            Flattery,
            isSparse ? 2 : 1,
            steps
        );
        Link = model.Link.IsLog && Misfit(model.Link, steps) <= Misfit(default, steps) ? model.Link : default;
        LogSkew = Link.IsLog ? Math.Max(-Misses(0, Link).DefaultIfEmpty().Average(), 0) : 0;
        errors =
        [
            .. Enumerable.Range(0, Math.Clamp(((count - FewestOrigins) * stride) + stride, 0, steps)).Select(Errors),
        ];
    }

    public PlainMethod[] Methods { get; }

    /// <summary>The model's best tree, and its single autoregression.</summary>
    public Chain[] Chains { get; }

    /// <summary>
    /// Under logarithms, by how much that of the average lay above those of the values, a step ahead.
    /// </summary>
    public double LogSkew { get; }

    /// <summary>
    /// The scale of its errors: logarithms, if the model has them and the errors are in proportion too.
    /// </summary>
    public Link Link { get; }

    /// <summary>The fewest values from which every candidate forecasts.</summary>
    public int First { get; }

    /// <summary>At a step, counted from 0. Past the farthest that was tried they stay as they were there.</summary>
    public double[] WeightsAt(int step) => weights[Math.Min(step, weights.Length - 1)];

    /// <summary>
    /// The weighted mean at each step of the model's forecasts and of the plain methods' from an origin.
    /// </summary>
    public double[] Average(double[] ofModel, double[] ofLine, int origin)
    {
        int steps = ofModel.Length;
        bool Counts(int method) => weights.Take(steps).Any(shares => shares[OfModel + method] > 0);
        double[][] all =
        [
            ofModel,
            ofLine,
            .. Methods.Select((method, i) => Counts(i) ? Forecast(method, origin, steps) : []),
        ];
        return [.. Enumerable.Range(0, steps).Select(step => Average(all, step))];
    }

    /// <summary>
    /// The root mean square error of that mean about a step, on its scale, and how many separate errors it
    /// rests on. Past the farthest that was tried often enough, it grows as a random walk's does.
    /// </summary>
    public (double Error, double Count) ErrorAt(int step)
    {
        int tried = Math.Min(step, errors.Length - 1);
        // The last quarter of the steps up to it are pooled, since each alone has few errors.
        (double Squares, int Count)[] near = tried < 0 ? [] : errors[(3 * tried / 4)..(tried + 1)];
        int count = near.Sum(one => one.Count);
        double farther = (step + 1.0) / (tried + 1);
        return count == 0
            ? (0, 0)
            : (
                Math.Sqrt(farther * near.Sum(one => one.Squares) / count),
                Separate(near.Max(one => one.Count), tried) / farther / farther
            );
    }

    private double[] Forecast(PlainMethod method, int origin, int steps)
    {
        double[] next = new double[steps];
        method.Forecast(past.Values[..origin], next);
        return next;
    }

    private double Average(double[][] candidates, int step)
    {
        double[] shares = WeightsAt(step);
        double sum = 0;
        for (int candidate = 0; candidate < shares.Length; candidate++)
        {
            sum += shares[candidate] > 0 ? shares[candidate] * candidates[candidate][step] : 0;
        }

        return sum;
    }

    /// <summary>Forecasts that overlap share their errors.</summary>
    private double Separate(int tried, int step) => tried / Math.Max((step + 1.0) / stride, 1);

    /// <summary>
    /// Each candidate's prior times the likelihood of its errors up to that step, under a Laplace law as wide as the
    /// best one's errors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] WeightsByStep(double[] priors, Func<int, int, double> flattery, int power, int steps)
    {
        double[] sums = new double[priors.Length];
        double[][] all = new double[Math.Max(steps, 1)][];
        for (int step = 0; step < all.Length; step++)
        {
            for (int i = 0; i < origins.Length && origins[i] + step < past.Length; i++)
            {
                for (int candidate = 0; candidate < sums.Length && past.IsKnown(origins[i] + step); candidate++)
                {
                    double miss = Math.Abs(past.Values[origins[i] + step] - forecasts[i][candidate][step]);
                    sums[candidate] += double.IsNaN(miss)
                        ? double.PositiveInfinity
                        : Math.Pow(flattery(candidate, step) * miss, power);
                }
            }

            double worth =
                (WorthOfError * Separate(origins.Length, step))
                + (WorthOfValue * origins.Length * Math.Min(stride, step + 1));
            double least = Math.Max(sums.Where((_, i) => priors[i] > 0).Min(), Doubles.Floor);
            double[] logs =
            [
                .. priors.Select(
                    (prior, i) =>
                        sums[i] > Worst * least ? double.NegativeInfinity : Math.Log(prior) - (worth * sums[i] / least)
                ),
            ];
            double total = LogMath.Sum(logs);
            double[] shares = Array.ConvertAll(logs, log =>
                Math.Exp(log - total) is > Negligible and var share ? share : 0
            );
            double kept = shares.Sum();
            all[step] = Array.ConvertAll(shares, share => share / kept);
        }

        return all;
    }

    private (double Squares, int Count) Errors(int step)
    {
        double[] misses = [.. Misses(step, Link)];
        return (misses.Sum(miss => Math.Pow(miss + LogSkew, 2)), misses.Length);
    }

    /// <summary>Minus the log likelihood of all errors under one normal law on a scale, but for a constant.</summary>
    private double Misfit(Link link, int steps)
    {
        double[] misses = [.. Enumerable.Range(0, steps).SelectMany(step => Misses(step, link))];
        double logSlopes = Enumerable
            .Range(0, steps)
            .SelectMany(Tried, (step, i) => link.LogSlope(past.Values[origins[i] + step]))
            .Sum();
        return misses.Length == 0 ? 0 : (misses.Length * Math.Log(misses.Average(miss => miss * miss)) / 2) - logSlopes;
    }

    /// <summary>The origins after which a step has a value.</summary>
    private IEnumerable<int> Tried(int step) =>
        Enumerable
            .Range(0, origins.Length)
            .Where(i => origins[i] + step < past.Length && past.IsKnown(origins[i] + step));

    private IEnumerable<double> Misses(int step, Link link) =>
        Tried(step).Select(i => link.Held(past.Values[origins[i] + step]) - link.Held(Average(forecasts[i], step)));
}
