using System.Runtime.CompilerServices;
using Bct.Prediction;
using MathNet.Numerics;

namespace Bct.Checks;

/// <summary>
/// The predictor of a segment of real values: a level, perhaps with a slope, plus normal noise that is an
/// autoregression of order 1. It averages over a grid of correlations, and exactly over the level, the slope and the
/// noise's variance.
/// </summary>
/// <param name="values">In units of the series' noise, about 0.</param>
/// <param name="times">The step of each.</param>
/// <param name="width">
/// The prior variance of the level, and of the rise over the segment, over that of the noise.
/// </param>
/// <param name="spreads">
/// The weight, in logarithms, of a segment's own variance; the rest goes to the common one.
/// </param>
/// <param name="common">The variance that all segments share as far as they have none of their own.</param>
internal sealed class LinePredictor(double[] values, double[] times, double width, double spreads, double common)
    : IReversiblePredictor
{
    /// <summary>The shape and scale of the inverse-gamma prior of the noise's variance.</summary>
    public const double Shape = 1;

    // The prior probability that a segment has a slope. Most have only a level.
    public const double SlopePrior = 0.3;

    // In deviations: normal noise hardly ever moves further.
    private const double LongestNormalJump = 3.5;

    // A term so many nats below the best adds nothing to their sum, whatever its prior.
    private const int LogNegligible = 50;

    /// <summary>Independent noise is likeliest. The grid is finest near 1, where a little changes much.</summary>
    public static readonly (double Value, double Prior)[] Correlations =
    [
        (-0.6, 0.03),
        (-0.25, 0.04),
        (0, 0.4),
        (0.3, 0.1),
        (0.55, 0.1),
        (0.75, 0.1),
        (0.88, 0.08),
        (0.96, 0.07),
        (0.995, 0.08),
    ];

    // Those up to 0.55.
    private const int WeakCorrelations = 5;

    private static readonly double[] Weights =
    [
        .. Correlations.Select(one => one.Prior * Math.Sqrt(1 - (one.Value * one.Value))),
    ];

    // Heavy-tailed noise jumps, so correlated noise pays for a jump beyond this size only by its logarithm.
    private readonly double longestJump = LongestNormalJump / (1 - spreads);

    // Sums are about the first point learnt, which keeps their digits.
    private Sums sums;
    private Sums steps;
    private int first;
    private int last;
    private double logEvidence;

    /// <summary>
    /// Whether the strong correlations are tried, which can take a flight of steps for a random walk.
    /// </summary>
    public bool MayWander { get; init; } = true;

    public void Restart(int points)
    {
        sums = steps = default;
        logEvidence = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Learn(int from, int to)
    {
        for (int at = from; at != to; )
        {
            int point = at < to ? at++ : --at;
            if (sums.Count == 0)
            {
                first = last = point;
            }

            sums.Add(times[point] - times[first], values[point] - values[first]);
            steps.Add(times[point] - times[last], Jump(values[point] - values[last]));
            last = point;
        }

        double before = logEvidence;
        logEvidence = sums.Count == 0 ? 0 : LogEvidence();
        return logEvidence - before;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Jump(double change) =>
        Math.Abs(change) <= longestJump
            ? change
            : Math.CopySign(longestJump * Math.Sqrt(1 + (2 * Math.Log(Math.Abs(change) / longestJump))), change);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogEvidence()
    {
        double span = times[last] - times[first];
        var ends = default(Sums);
        ends.Add(0, 0);
        ends.Add(span, values[last] - values[first]);

        // The prior is two more points: the level in the middle is 0, and so is the rise.
        double ridge = 1 / width;
        double middle = span / 2;
        double origin = -values[first];
        Span<double> rates = stackalloc double[2 * (MayWander ? Correlations.Length : WeakCorrelations)];
        Span<double> factors = stackalloc double[rates.Length];
        double length = Math.Abs(span) + 1;
        double least = double.PositiveInfinity;
        for (int i = 0; i < rates.Length / 2; i++)
        {
            // The precision matrix of the noise is a sum of these three.
            double rho = Correlations[i].Value;
            double a = (1 - rho) * (1 - rho);
            double b = rho * (1 - rho);
            double ones = (a * sums.Count) + (b * ends.Count) + ridge;
            double t = (a * sums.T) + (b * ends.T) + (ridge * middle);
            double x = (a * sums.X) + (b * ends.X) + (ridge * origin);
            double tt =
                (a * sums.TT)
                + (b * ends.TT)
                + (rho * steps.TT)
                + (ridge * ((middle * middle) + (length * length)))
                - (t * t / ones);
            double tx = (a * sums.TX) + (b * ends.TX) + (rho * steps.TX) + (ridge * middle * origin) - (t * x / ones);
            double xx = (a * sums.XX) + (b * ends.XX) + (rho * steps.XX) + (ridge * origin * origin) - (x * x / ones);
            double factor = Weights[i] * Math.Sqrt(ridge / ones);
            rates[2 * i] = Shape + (Math.Max(xx, 0) / 2);
            factors[2 * i] = factor * (1 - SlopePrior);
            rates[(2 * i) + 1] = Shape + (Math.Max(xx - (tx * tx / tt), 0) / 2);
            factors[(2 * i) + 1] = factor * SlopePrior * length * Math.Sqrt(ridge / tt);
            least = Math.Min(least, rates[(2 * i) + 1]);
        }

        // Most terms are too small to be worth a power.
        double shape = Shape + (sums.Count / 2);
        double negligible = least * Math.Exp(LogNegligible / (spreads * shape));
        double Fit(double rate) => -(spreads * shape * Math.Log(rate)) - ((1 - spreads) * (rate - Shape) / common);
        double best = Fit(least);
        double sum = 0;
        for (int i = 0; i < rates.Length; i++)
        {
            sum += rates[i] < negligible ? factors[i] * Math.Exp(Fit(rates[i]) - best) : 0;
        }

        return Math.Log(sum) + best + (spreads * SpecialFunctions.GammaLn(shape)) - (sums.Count * Constants.LogSqrt2Pi);
    }

    private struct Sums
    {
        public double Count;
        public double T;
        public double X;
        public double TT;
        public double TX;
        public double XX;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double t, double x)
        {
            Count++;
            T += t;
            X += x;
            TT += t * t;
            TX += t * x;
            XX += x * x;
        }
    }
}
