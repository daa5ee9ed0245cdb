using MathNet.Numerics.Distributions;

namespace Bct.Checks;

/// <summary>Turns numbers into normal scores by their ranks in a sample, which makes them standard normal whatever their law.</summary>
internal sealed class Ranks
{
    private const double Farthest = 3;

    private readonly double[] distinct;

    // Of what lies below each distinct value, then of that value, and last of what lies above all.
    private readonly double[] scores;

    /// <param name="sample">NaN is left out.</param>
    public Ranks(IEnumerable<double> sample)
    {
        (double Value, int Count)[] ties = [.. sample.Where(double.IsFinite).GroupBy(value => value).Select(tie => (tie.Key, tie.Count())).Order()];
        int total = ties.Sum(tie => tie.Count);
        double Score(double rank) => Math.Clamp(Normal.InvCDF(0, 1, (rank + 0.5) / (total + 1)), -Farthest, Farthest);
        distinct = Array.ConvertAll(ties, tie => tie.Value);
        scores = new double[(2 * ties.Length) + 1];
        for (int i = 0, below = 0; i < ties.Length; below += ties[i++].Count)
        {
            scores[2 * i] = Score(below);
            scores[(2 * i) + 1] = Score(below + (ties[i].Count / 2.0));
        }

        scores[^1] = Score(total);
    }

    /// <summary>NaN stays NaN.</summary>
    public double[] Of(IEnumerable<double> values) => [.. values.Select(value =>
        double.IsNaN(value) ? value : Array.BinarySearch(distinct, value) is var at && at >= 0 ? scores[(2 * at) + 1] : scores[2 * ~at])];

    /// <summary>
    /// How many values in a row are worth one independent one: at least 1. The correlations are summed for as long as their
    /// pairs stay positive and fall (Geyer, 1992).
    /// </summary>
    public static double Memory(IEnumerable<double> series, int longest = int.MaxValue)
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
        for (int lag = 0; lag + 1 < Math.Min(values.Length, longest) && (pair = Math.Min(pair, Covariance(lag) + Covariance(lag + 1))) > 0; lag += 2)
        {
            total += 2 * pair;
        }

        return variance > 0 ? Math.Max(total / variance, 1) : 1;
    }
}
