using System.Runtime.CompilerServices;
using Bct.Leaves;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Bct.Checks;

/// <summary>
/// How far errors go, judged from a sample of them. Each side of the median is half a Student law with its own scale,
/// fitted to that side's outer half. The weight of the tails is unknown, so it is averaged over, from Cauchy's to the
/// normal's.
/// </summary>
internal sealed class TailLaw
{
    /// <summary>The surprise of an error that is as good as impossible.</summary>
    public const double MostSurprise = Doubles.LargestLog;

    // However the tails were fitted, no error is rare until it is so many times the sample's largest on its side.
    private const double PastLargest = 1.25;

    // A side with fewer errors borrows those of the other.
    private const int FewestOnSide = 5;

    // Beyond the largest few, neighbouring errors are fitted as one.
    private const int Groups = 100;

    // The prior odds that the two sides have tails of different weights.
    private const double ApartOdds = 0.1;

    // Errors this near to the median tie with it, and say nothing of a tail.
    private const double Smallest = 1e-6;

    // The log of a limit is sought between these, which hold any error that a checked value can have.
    private const int LeastLogLimit = -30;
    private const int MostLogLimit = 400;
    private const double LimitAccuracy = 1e-6;

    // The log of a scale is sought from so far below the outer errors to so far above, and only roughly.
    private const int LogScaleBelow = 5;
    private const int LogScaleAbove = 3;
    private const double ScaleAccuracy = 1e-3;

    // From Cauchy's law to one as good as normal, which is the likeliest.
    private static readonly (double Freedom, double Prior)[] Tails =
    [
        (1, 0.02),
        (1.5, 0.03),
        (2, 0.05),
        (2.5, 0.05),
        (3, 0.07),
        (4, 0.08),
        (5.5, 0.08),
        (8, 0.08),
        (13, 0.08),
        (25, 0.08),
        (1000, 0.38),
    ];

    private readonly double median;
    private readonly Side below;
    private readonly Side above;

    /// <param name="trimmed">
    /// The share of each side that may be no part of the law: of those errors, only their number counts.
    /// </param>
    public TailLaw(double[] errors, double trimmed = 0)
    {
        median = errors.Median();
        double[] Distances(int sign) =>
            [.. errors.Select(error => sign * (error - median)).Where(distance => distance > Smallest)];
        double[][] sides = [Distances(-1), Distances(1)];
        double[] both = [.. sides[0], .. sides[1], Smallest];
        Outer[] outers = [.. sides.Select(side => new Outer(side.Length < FewestOnSide ? both : side, trimmed))];
        (StudentLaw Law, double LogLikelihood)[][] fits =
        [
            .. outers.Select(outer => Array.ConvertAll(Tails, tail => outer.Fit(tail.Freedom))),
        ];
        Side SideOf(int side)
        {
            // The other side's tail is more likely of the same weight than of its own.
            double[] other = Array.ConvertAll(fits[1 - side], fit => fit.LogLikelihood);
            double apart = LogMath.Sum([.. Tails.Select((tail, i) => Math.Log(tail.Prior) + other[i])]);
            double[] weights =
            [
                .. Tails.Select(
                    (tail, i) =>
                        Math.Log(tail.Prior)
                        + fits[side][i].LogLikelihood
                        + LogMath.Add(other[i], apart + Math.Log(ApartOdds))
                ),
            ];
            double total = LogMath.Sum(weights);
            return new Side(
                [.. fits[side].Select((fit, i) => (Math.Exp(weights[i] - total), fit.Law))],
                outers[side].Largest,
                (outers[side].Beyond + 1.0) / Math.Max(errors.Length, 1)
            );
        }

        below = SideOf(0);
        above = SideOf(1);
    }

    /// <summary>The degrees of freedom that the tails have, about: the fewer, the heavier.</summary>
    public double Freedom => 2 / below.Parts.Concat(above.Parts).Sum(part => part.Weight / part.Law.Freedom);

    /// <summary>Minus the log of the probability of an error as rare, on either side.</summary>
    public double Surprise(double error) => (error < median ? below : above).Surprise(Math.Abs(error - median));

    /// <summary>The errors beyond which the surprise is greater than this.</summary>
    public (double Low, double High) Limits(double surprise) =>
        (median - below.Limit(surprise), median + above.Limit(surprise));

    /// <param name="Share">Of the sample that reaches the largest.</param>
    private sealed record Side((double Weight, StudentLaw Law)[] Parts, double Largest, double Share)
    {
        public double Surprise(double distance) =>
            Math.Min(-Math.Log(2 * Parts.Sum(part => part.Weight * part.Law.Cdf(-distance))), MostSurprise);

        /// <summary>
        /// A crowded middle can make a fit wild, so past the largest the tail is taken to fall at least as the square.
        /// </summary>
        public double Limit(double surprise)
        {
            double fitted = Math.Exp(
                Quantiles.Root(
                    log => Surprise(Math.Exp(log)) - Math.Min(surprise, MostSurprise / 2),
                    LeastLogLimit,
                    MostLogLimit,
                    LimitAccuracy
                )
            );
            return Math.Max(
                PastLargest * Largest,
                Math.Min(fitted, Largest * Math.Sqrt(2 * Share * Math.Exp(surprise)))
            );
        }
    }

    /// <summary>The distances of one side. The inner half count only as lying inside the rest.</summary>
    private sealed class Outer
    {
        private readonly (double Distance, int Count)[] groups;
        private readonly int inner;
        private readonly double edge;

        public Outer(double[] distances, double trimmed)
        {
            double[] sorted = [.. distances.OrderDescending()];
            inner = sorted.Length / 2;
            Beyond = (int)Math.Min(Math.Ceiling(trimmed * sorted.Length), (sorted.Length - inner) / 2);
            double[] outer = sorted[Beyond..^inner];
            IEnumerable<double[]> chunks = outer
                .Take(Groups)
                .Chunk(1)
                .Concat(outer.Skip(Groups).Chunk(1 + (outer.Length / Groups)));
            groups = [.. chunks.Select(chunk => (chunk.Average(), chunk.Length))];
            Largest = outer[0];
            edge = outer[^1];
        }

        public double Largest { get; }

        /// <summary>How many larger ones were trimmed.</summary>
        public int Beyond { get; }

        /// <summary>The likeliest law of such a tail, widened for the doubt about its scale.</summary>
        public (StudentLaw Law, double LogLikelihood) Fit(double freedom)
        {
            double Loss(double logScale) => -LogLikelihood(new StudentLaw(freedom, 0, Math.Exp(logScale)));
            double best = FindMinimum.OfScalarFunctionConstrained(
                Loss,
                Math.Log(edge) - LogScaleBelow,
                Math.Log(Largest) + LogScaleAbove,
                ScaleAccuracy
            );
            int count = inner + groups.Sum(group => group.Count);
            return (new StudentLaw(1 / ((1 / freedom) + (1.0 / count)), 0, Math.Exp(best)), -Loss(best));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double LogLikelihood(StudentLaw law)
        {
            static double Log(double probability) => Math.Log(Math.Max(probability, Doubles.Floor));
            double sum = (inner * Log((2 * law.Cdf(edge)) - 1)) + (Beyond * Log(law.Cdf(-Largest)));
            foreach ((double distance, int count) in groups)
            {
                sum += count * law.LogDensity(distance);
            }

            return sum;
        }
    }
}
