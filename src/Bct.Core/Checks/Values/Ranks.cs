using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Bct.Checks;

/// <summary>
/// Turns numbers into normal scores by their ranks in a sample, which makes them standard normal whatever their law.
/// </summary>
internal sealed class Ranks
{
    // Scores are held within so many deviations, so that a few outliers move no mean.
    private const double Farthest = 3;

    // Numbers within this share of a deviation tie. Counts crowd on a few values, and the least shift would pass them
    // all.
    private const double Blur = 0.1;

    private readonly double[] sorted;
    private readonly double blur;

    // Of each half of a rank.
    private readonly double[] scores;

    /// <param name="sample">NaN is left out.</param>
    public Ranks(IEnumerable<double> sample)
    {
        sorted = [.. sample.Where(double.IsFinite).Order()];
        blur = Blur * (sorted.Length > 1 ? sorted.StandardDeviation() : 0);
        double Score(int halves) =>
            Math.Clamp(Normal.InvCDF(0, 1, (halves + 1) / (2.0 * (sorted.Length + 1))), -Farthest, Farthest);
        scores = [.. Enumerable.Range(0, (2 * sorted.Length) + 1).Select(Score)];
    }

    /// <summary>NaN stays NaN.</summary>
    public double[] Of(IEnumerable<double> values) =>
        [
            .. values.Select(value =>
                double.IsNaN(value) ? value : scores[Below(value - blur) + Below(Math.BitIncrement(value + blur))]
            ),
        ];

    /// <summary>
    /// How many values in a row are worth one independent one: at least 1. The correlations are summed for as long as
    /// their pairs stay positive and fall (Geyer, 1992).
    /// </summary>
    public static double AutocorrelationTime(IEnumerable<double> series, int longest = int.MaxValue)
    {
        double[] values = [.. series.Where(double.IsFinite)];
        double mean = values.DefaultIfEmpty().Average();
        values = Array.ConvertAll(values, value => value - mean);
        double Covariance(int lag)
        {
            double sum = 0;
            for (int i = lag; i < values.Length; i++)
            {
                sum += values[i] * values[i - lag];
            }

            return sum;
        }

        double variance = Covariance(0);
        double total = -variance;
        double pair = double.PositiveInfinity;
        for (
            int lag = 0;
            lag + 1 < Math.Min(values.Length, longest)
                && (pair = Math.Min(pair, Covariance(lag) + Covariance(lag + 1))) > 0;
            lag += 2
        )
        {
            total += 2 * pair;
        }

        return variance > 0 ? Math.Max(total / variance, 1) : 1;
    }

    private int Below(double value)
    {
        int low = 0;
        for (int high = sorted.Length; low < high; )
        {
            int middle = (low + high) >>> 1;
            (low, high) = sorted[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
