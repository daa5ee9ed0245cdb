using System.Numerics;
using System.Runtime.CompilerServices;
using Bct.Inference;
using Bct.Leaves;
using MathNet.Numerics.IntegralTransforms;

namespace Bct.Pairs;

/// <summary>
/// Looks for memory of a target beyond the depth. A source that follows the target, or keeps the same clock, holds a
/// trace of that older past, and so seems to drive it.
/// </summary>
internal static class LongerMemory
{
    // So many points show any memory that matters, in a few milliseconds. Lags go up to a quarter of them.
    private const int MostPoints = 1 << 13;

    /// <summary>
    /// The lag beyond the depth that is most correlated with what the target's recent past leaves unexplained, and the
    /// log evidence a point that asking it gains, after the price of choosing it; null if it gains none.
    /// </summary>
    /// <param name="leaves">For each point, the context of its own recent past.</param>
    public static (int Lag, double Gain)? BestLag(
        Variable target,
        int[] points,
        int[] leaves,
        int depth,
        double concentration
    )
    {
        int count = points.AsSpan().BinarySearch(points[0] + MostPoints) is var at && at < 0 ? ~at : at;
        int longest = (points[count - 1] - points[0]) / 4;
        if (longest <= depth)
        {
            return null;
        }

        double[] correlations = Correlations(target, points[..count], leaves, longest);
        int lag = Enumerable.Range(depth + 1, longest - depth).MaxBy(one => Math.Abs(correlations[one]));
        int[] asked = [.. Enumerable.Range(0, count).Where(i => points[i] >= lag)];
        var score = CountScore.Dirichlet(target.Arity, concentration);
        double Evidence(IEnumerable<int> group) =>
            group.GroupBy(i => target.At(points[i])).Sum(same => score.Cell.Of(same.Count()))
            - score.Total.Of(group.Count());

        // Each context asks the lag or not, with even odds.
        double gain = asked
            .GroupBy(i => leaves[i])
            .Sum(leaf =>
                LogMath.Add(0, leaf.GroupBy(i => target.At(points[i] - lag)).Sum(Evidence) - Evidence(leaf))
                - LogMath.Ln2
            );
        gain -= Math.Log(longest - depth);
        return gain > 0 ? (lag, gain / asked.Length) : null;
    }

    /// <summary>
    /// Of each point's departure from its context's mean with the symbol so far before it, for all lags at once.
    /// Symbols stand for numbers drawn at random, so that no order of theirs hides a link.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Correlations(Variable target, int[] points, int[] leaves, int longest)
    {
        var random = new RandomSource(0);
        double[] numbers = [.. Enumerable.Range(0, target.Arity).Select(_ => random.Normal())];
        double[] values = Array.ConvertAll(points, point => numbers[target.At(point)]);
        Dictionary<int, double> means = Enumerable
            .Range(0, points.Length)
            .GroupBy(i => leaves[i], i => values[i])
            .ToDictionary(leaf => leaf.Key, leaf => leaf.Average());
        double mean = values.Average();
        var departures = new Complex[BitOperations.RoundUpToPowerOf2((uint)(points[^1] - points[0] + 1 + longest))];
        var past = new Complex[departures.Length];
        for (int i = 0; i < points.Length; i++)
        {
            departures[points[i] - points[0]] = values[i] - means[leaves[i]];
            past[points[i] - points[0]] = values[i] - mean;
        }

        Fourier.Forward(departures);
        Fourier.Forward(past);
        for (int i = 0; i < past.Length; i++)
        {
            departures[i] *= Complex.Conjugate(past[i]);
        }

        Fourier.Inverse(departures);
        return Array.ConvertAll(departures, one => one.Real);
    }
}
