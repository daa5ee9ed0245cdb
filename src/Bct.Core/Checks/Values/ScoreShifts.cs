using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bct.Checks;

/// <summary>
/// Tests the level, the spread and the dynamics of a series. Each test compares the mean of a normal score in the new
/// data and in the baseline.
/// </summary>
internal sealed class ScoreShifts(SeriesPair pair, double alpha)
{
    /// <summary>A mean of fewer scores is not near enough to normal.</summary>
    public const int FewestScores = 8;
    private const int FewestProducts = 30;

    // New data may have up to so many times the baseline's memory. More would let a shift excuse itself.
    private const double MostMemoryGain = 3;

    // Each lag of that memory costs a pass over the scores.
    private const int LongestMemory = 100;

    // The memory is estimated too, from about a quarter as many independent stretches.
    private const int StretchesPerFreedom = 4;

    // A smaller change of correlation would not convince a reader.
    private const double LeastShown = 0.1;

    private readonly Measured past = pair.Past;
    private readonly Measured now = pair.Now;

    /// <summary>Without a level, only a steady error in one direction is a drift.</summary>
    public Shift Level()
    {
        double[] Of(Measured some) => pair.HasLevel ? some.Levels : some.Errors;
        var ranks = new Ranks(Of(past));
        return Compared(
            some => ranks.Of(Of(some)),
            FewestScores,
            alpha,
            () =>
            {
                double usual = Mean(Of(past));
                double gap = Mean(now.Values.Zip(Of(now), (value, one) => pair.InUnits(value, one - usual)));
                double mean = now.Values.Average();
                return pair.HasLevel
                    ? $"The level has {(gap > 0 ? "risen" : "fallen")} from about "
                        + $"{IncidentWords.Shown(mean - gap, gap)} to {IncidentWords.Shown(mean, gap)}."
                    : $"The values keep coming {(gap > 0 ? "above" : "below")} what the baseline predicts, "
                        + $"by {PlainText.Amount(Math.Abs(gap), 3)} on average.";
            }
        );
    }

    /// <summary>
    /// Errors are taken about their own median, so that a shift of the level is not told as a wider spread too.
    /// </summary>
    public Shift Spread()
    {
        static double[] Centred(Measured some)
        {
            double middle = SeriesPair.Middle(some.Errors);
            return Array.ConvertAll(some.Errors, error => error - middle);
        }

        double Residual(Measured some) => Mean(some.Values.Zip(Centred(some), pair.InUnits).Select(Math.Abs));
        var ranks = new Ranks(Centred(past).Select(Math.Abs));
        return Compared(
            some => ranks.Of(Centred(some).Select(Math.Abs)),
            2 * FewestScores,
            alpha,
            () =>
                $"The spread has {(Residual(now) > Residual(past) ? "grown" : "shrunk")}: "
                + $"a value misses its prediction by {PlainText.Amount(Residual(now), 3)} on average, "
                + $"against {PlainText.Amount(Residual(past), 3)} in the baseline."
        );
    }

    public Shift Dynamics()
    {
        Shift At(int lag) =>
            Compared(
                some => Products(new Ranks(some.Errors).Of(some.Errors), lag),
                FewestProducts,
                alpha / ArResiduals.Order,
                () =>
                {
                    // Adding 0 turns -0 into 0.
                    double Correlation(double[] values) => Math.Round(Mean(Products(values, lag)), 2) + 0.0;

                    // A season or a trend can hide the change in the values themselves.
                    bool shows = Math.Abs(Correlation(now.Values) - Correlation(past.Values)) >= LeastShown;
                    string Of(Measured some) => PlainText.Number(Correlation(shows ? some.Values : some.Errors));
                    return "The dynamics have changed: the correlation of "
                        + $"{(shows ? "a value" : "an error of prediction")} with the one "
                        + $"{(lag == 1 ? "before" : $"{lag} steps before")} is {Of(now)}, "
                        + $"against {Of(past)} in the baseline.";
                }
            );

        return Enumerable.Range(1, ArResiduals.Order).Select(At).MaxBy(shift => (shift.Least, shift.Size))!;
    }

    /// <summary>Student's test, allowing for the memory of the scores.</summary>
    private Shift Compared(Func<Measured, double[]> scores, int fewest, double chance, Func<string> reason)
    {
        double[] before = [.. scores(past).Where(double.IsFinite)];
        double[] after = [.. scores(now).Where(double.IsFinite)];
        if (Math.Min(before.Length, after.Length) < fewest)
        {
            return new Shift(0, 0, reason);
        }

        double memory = Ranks.AutocorrelationTime(before);

        // A change of spread or dynamics makes the new mean less sure, and must not pass for a change of that mean.
        double newMemory = Math.Clamp(
            Ranks.AutocorrelationTime(after, (int)Math.Min(MostMemoryGain * memory, LongestMemory) + 2),
            memory,
            MostMemoryGain * memory
        );
        double newShare = Math.Max(after.Variance(), 1) * Math.Min(newMemory / after.Length, 1);
        double error = Math.Sqrt((Math.Max(before.Variance(), 1) * memory / before.Length) + newShare);
        double distance = Math.Abs(after.Mean() - before.Mean());

        double freedom = Math.Max(before.Length / (StretchesPerFreedom * memory), 2);
        double reach = -StudentT.InvCDF(0, 1, freedom, Math.Max(chance / 2, Doubles.ThinnestTail));
        return new Shift(
            Variation(Math.Sqrt(Math.Max((distance * distance) - (error * error), 0))),
            Variation(distance - (reach * error)),
            reason
        );
    }

    /// <summary>The total variation between two standard normal laws so far apart.</summary>
    private static double Variation(double distance) => (2 * Normal.CDF(0, 1, Math.Max(distance, 0) / 2)) - 1;

    private static double[] Products(double[] scores, int lag)
    {
        double mean = scores.Where(double.IsFinite).DefaultIfEmpty().Average();
        double variance = scores.Where(double.IsFinite).PopulationVariance();
        return [.. scores.Skip(lag).Select((score, i) => (score - mean) * (scores[i] - mean) / variance)];
    }

    private static double Mean(IEnumerable<double> values) => values.Where(double.IsFinite).Mean();
}
