using System.Runtime.CompilerServices;
using Bct.Autoregression;
using Bct.Leaves;
using MathNet.Numerics.Distributions;

namespace Bct.Forecasting;

/// <summary>
/// What past errors say of the spread at one step, and how a model's paths are brought into line with that.
/// </summary>
/// <param name="Error">Their root mean square.</param>
/// <param name="Count">How many separate errors that rests on.</param>
/// <param name="Factor">How much wider or narrower than in those the spread is now.</param>
/// <param name="Say">The model's weight in the mean. One that has none has no say in the spread either.</param>
internal readonly record struct Spread(double Error, double Count, double Factor, double Say)
{
    // The model's spread is worth so many errors, if it has this weight in the mean or more.
    private const double ModelErrors = 4;
    private const double FullSay = 0.1;

    // The future holds more surprises than a short past, so the spread is widened by this over the number of errors.
    private const double Optimism = 1.5;

    // Paths whose spread is off by more than about this factor have no say in the shape of the law either.
    private const double Trusted = 2;

    /// <summary>A normal law's 95% interval, in deviations.</summary>
    public const double Width = 3.92;

    /// <summary>What lies beyond it on each side.</summary>
    public const double Tail = 0.025;

    // Values that cannot go below 0 are skewed when their mean is under so many deviations.
    private const double NearFloor = 3;

    // A gamma law of a smaller shape would have nearly all its interval at 0.
    private const double LeastShape = 0.1;

    // A gamma law never gives 0, as the data does, so values under the deviation over this become 0.
    private const int CutoffDivisor = 10;

    /// <summary>The scale that errors and paths are compared on.</summary>
    public Link Link { get; init; }

    /// <summary>On that scale, how far the mean lies above the middle.</summary>
    public double Skew { get; init; }

    /// <summary>The normal scores of so many ranks.</summary>
    public static double[] Scores(int count) =>
        [.. Enumerable.Range(0, count).Select(rank => Normal.InvCDF(0, 1, (rank + 0.5) / count))];

    /// <summary>
    /// Gives each path a new value, of the same rank, about a new mean. So the steps of a path still go together as the
    /// model says, which totals depend on.
    /// </summary>
    /// <param name="centre">The model's mean of the values.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reshape(
        double[] values,
        double centre,
        double mean,
        Support support,
        double[] scores,
        RandomSource random
    )
    {
        int[] paths = [.. Enumerable.Range(0, values.Length)];
        double[] sorted = Array.ConvertAll(values, Link.Held);
        Band.Finite(sorted);
        Array.Sort(sorted, paths);
        double own = (Quantiles.OfSorted(sorted, 1 - Tail) - Quantiles.OfSorted(sorted, Tail)) / Width;
        (double deviation, double trust) = Deviation(own);
        if (support.TouchesZero && !Link.IsLog && deviation > 0 && mean < NearFloor * deviation)
        {
            Skewed(sorted, Math.Max(mean, 0), deviation, support, random);
        }
        else
        {
            double freedom = Count + ModelErrors;
            centre = Link.IsLog ? Quantiles.OfSorted(sorted, 0.5) : centre;
            double middle = Link.Held(mean) - Skew;
            for (int rank = 0; rank < sorted.Length; rank++)
            {
                double plain = scores[rank] * StudentLaw.Widening(scores[rank], freedom);
                double ofModel = trust > 0 ? trust * (sorted[rank] - centre) / own : 0;
                sorted[rank] = Link.Undo(middle + (deviation * (((1 - trust) * plain) + ofModel)));
            }
        }

        for (int rank = 0; rank < sorted.Length; rank++)
        {
            values[paths[rank]] = sorted[rank];
        }
    }

    /// <summary>A gamma law of that mean and deviation, in order, whose smallest values are 0.</summary>
    private static void Skewed(double[] sorted, double mean, double deviation, Support support, RandomSource random)
    {
        double shape = Math.Max(Math.Pow(mean / deviation, 2), LeastShape);
        for (int rank = 0; rank < sorted.Length; rank++)
        {
            double value = random.Gamma(shape) * deviation / Math.Sqrt(shape);
            sorted[rank] =
                support.AreWhole ? Math.Round(value)
                : value < deviation / CutoffDivisor ? 0
                : value;
        }

        Array.Sort(sorted);
    }

    /// <summary>
    /// A weighted geometric mean of the two, once the model's is held near the errors; and the trust in its shape.
    /// </summary>
    private (double Deviation, double Trust) Deviation(double own)
    {
        if (Count == 0)
        {
            return (own, own > 0 ? 1 : 0);
        }

        double most = Trusted * (1 + (1 / Math.Sqrt(Count)));
        double held = Math.Clamp(own, Error / most, Error * most);
        double off = Math.Log(own / Error) / Math.Log(Trusted);
        double share = Count / (Count + (ModelErrors * Math.Min(Say / FullSay, 1)));
        double trust = Math.Exp(-off * off * share);
        return (
            (1 + (Optimism / (Count + ModelErrors))) * Factor * Math.Pow(Error, share) * Math.Pow(held, 1 - share),
            held == own && trust > 0 ? trust : 0
        );
    }
}
