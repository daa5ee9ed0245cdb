using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Bct;

/// <summary>Quantiles, and the check of a credible level.</summary>
internal static class Quantiles
{
    public const double DefaultLevel = 0.95;

    // One digit more than a quantile of betas promises.
    private const double LogOddsAccuracy = 1e-10;

    // Brent's method needs far fewer, unless rounding keeps it from its accuracy.
    private const int MostIterations = 200;

    /// <summary>The probability in each tail outside an interval of this level.</summary>
    public static double Tail(double level) =>
        level is > 0 and < 1
            ? (1 - level) / 2
            : throw BctException.Argument(
                "BadLevel",
                $"-Level must lie strictly between 0 and 1, such as 0.95; it is {PlainText.Number(level)}."
            );

    /// <summary>Of sorted values, interpolating between neighbours.</summary>
    public static double OfSorted(ReadOnlySpan<double> sorted, double probability)
    {
        double place = probability * (sorted.Length - 1);
        int below = (int)place;
        return below + 1 < sorted.Length
            ? sorted[below] + ((place - below) * (sorted[below + 1] - sorted[below]))
            : sorted[below];
    }

    /// <summary>
    /// Of a mixture of beta laws. The root is sought in log odds, so that a tiny quantile keeps nine significant
    /// digits.
    /// </summary>
    public static double OfBetas((double Weight, double A, double B)[] parts, double probability)
    {
        static double Logistic(double logOdds) => 1 / (1 + Math.Exp(-logOdds));
        double Excess(double logOdds) =>
            parts.Sum(part => part.Weight * SpecialFunctions.BetaRegularized(part.A, part.B, Logistic(logOdds)))
            - probability;

        (_, double a, double b) = parts.MaxBy(part => part.Weight);
        if (b == 0)
        {
            return 1;
        }

        double centre = Math.Log(a / b);
        double reach = 4 * Math.Sqrt((1 / a) + (1 / b));
        while (Excess(centre - reach) > 0 || Excess(centre + reach) < 0)
        {
            if ((reach *= 4) > 8 * Doubles.LargestLog)
            {
                return Excess(-Doubles.LargestLog) > 0 ? 0 : 1;
            }
        }

        return Logistic(Root(Excess, centre - reach, centre + reach, LogOddsAccuracy));
    }

    /// <summary>Where an increasing function crosses zero between two points.</summary>
    public static double Root(Func<double, double> function, double low, double high, double accuracy)
    {
        // Brent's method reports failure when rounding keeps the function above the accuracy; its last point stands.
        Brent.TryFindRoot(function, low, high, accuracy, MostIterations, out double root);
        return root;
    }
}
