using System.Runtime.CompilerServices;

namespace Bct;

/// <summary>Arithmetic on logarithms, accurate to a few units in the last place.</summary>
internal static class LogMath
{
    public const double Ln2 = 0.6931471805599453;

    /// <summary>Beyond this gap, the smaller of two terms is below a double's precision.</summary>
    public const double Negligible = 40;

    /// <summary>A running product of probabilities becomes a logarithm below this, whose square is a double.</summary>
    public const double Tiny = 1e-150;

    /// <summary>ln(1 + x), by Kahan's correction. The runtime's own loses small x.</summary>
    public static double Log1P(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : Math.Log(sum) * x / (sum - 1);
    }

    /// <summary>ln(e^a + e^b).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Add(double a, double b)
    {
        (double high, double low) = a > b ? (a, b) : (b, a);
        return high - low < Negligible ? high + Math.Log(1 + Math.Exp(low - high)) : high;
    }

    /// <summary>ln(1 - e^x) for x at most 0.</summary>
    public static double OneMinus(double x) =>
        x < -Ln2 ? Log1P(-Math.Exp(x)) : Math.Log(-2 * Math.Exp(x / 2) * Math.Sinh(x / 2));

    /// <summary>The log probability of an event with these log odds.</summary>
    public static double OfOdds(double logOdds) =>
        logOdds > 0 ? -Log1P(Math.Exp(-logOdds)) : logOdds - Log1P(Math.Exp(logOdds));

    /// <summary>One symbol's part in the divergence of frequencies from a law. No part is negative.</summary>
    public static double DivergenceShare(double observed, double expected) =>
        (observed > 0 ? observed * Math.Log(observed / expected) : 0) - observed + expected;

    /// <summary>
    /// The second derivative of ln Γ, which MathNet lacks: by its recurrence, and then its asymptotic series.
    /// </summary>
    public static double Trigamma(double x)
    {
        // The series is asymptotic, so it serves only for large x.
        const int SeriesFrom = 20;

        double sum = 0;
        for (; x < SeriesFrom; x++)
        {
            sum += 1 / (x * x);
        }

        double y = 1 / (x * x);
        return sum + ((y / 2) + ((1 + (y * ((1.0 / 6) - (y * ((1.0 / 30) - (y / 42)))))) / x));
    }

    /// <summary>ln of the sum of e^x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> logs)
    {
        double high = double.NegativeInfinity;
        double sum = 0;
        foreach (double log in logs)
        {
            high = log > high ? log : high;
        }

        foreach (double log in logs)
        {
            sum += high - log < Negligible ? Math.Exp(log - high) : 0;
        }

        return double.IsFinite(high) ? high + Math.Log(sum) : high;
    }
}
