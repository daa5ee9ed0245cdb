using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bct;

/// <summary>
/// Blackman and Vigna's xoshiro256**. A seed has any number of independent streams, so draw number i is the
/// same whichever core makes it.
/// </summary>
internal sealed class RandomSource
{
    private ulong a;
    private ulong b;
    private ulong c;
    private ulong d;
    private double spareNormal = double.NaN;

    public RandomSource(long seed, long stream = 0)
    {
        ulong state = (ulong)seed;
        state = SplitMix(ref state) ^ (ulong)stream;
        state = SplitMix(ref state);
        a = SplitMix(ref state);
        b = SplitMix(ref state);
        c = SplitMix(ref state);
        d = SplitMix(ref state);
    }

    /// <summary>The seed given, or a fresh one.</summary>
    public static long SeedOr(long? seed) => seed ?? Random.Shared.NextInt64();

    /// <summary>Uniform on (0, 1), never 0 or 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform()
    {
        ulong result = BitOperations.RotateLeft(b * 5, 7) * 9;
        ulong shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = BitOperations.RotateLeft(d, 45);
        return ((long)(result >> 12) + 0.5) * (1.0 / (1L << 52));
    }

    public int Below(int count) => (int)(Uniform() * count);

    /// <summary>An index, with chances in proportion to weights that sum to 1.</summary>
    public int Pick(ReadOnlySpan<double> probabilities)
    {
        double left = Uniform();
        int last = 0;
        for (int i = 0; i < probabilities.Length && left > 0; i++)
        {
            last = probabilities[i] > 0 ? i : last;
            left -= probabilities[i];
        }

        return last;
    }

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        if (!double.IsNaN(spareNormal))
        {
            (double spare, spareNormal) = (spareNormal, double.NaN);
            return spare;
        }

        double x;
        double y;
        double square;
        do
        {
            (x, y) = ((2 * Uniform()) - 1, (2 * Uniform()) - 1);
            square = (x * x) + (y * y);
        } while (square >= 1);
        double scale = Math.Sqrt(-2 * Math.Log(square) / square);
        spareNormal = y * scale;
        return x * scale;
    }

    /// <summary>
    /// Gamma with scale 1, by Marsaglia and Tsang (2000). For a tiny shape it can underflow: see
    /// <see cref="LogGamma"/>.
    /// </summary>
    public double Gamma(double shape)
    {
        if (shape == 0.5)
        {
            double normal = Normal();
            return normal * normal / 2;
        }

        if (shape < 1)
        {
            return Math.Exp(LogGamma(shape));
        }

        double centre = shape - (1.0 / 3);
        double spread = 1 / Math.Sqrt(9 * centre);
        while (true)
        {
            double x = Normal();
            double root = 1 + (spread * x);
            double cube = root * root * root;
            double u = Uniform();
            if (
                root > 0
                && (
                    u < 1 - (0.0331 * x * x * x * x)
                    || Math.Log(u) < (x * x / 2) + (centre * (1 - cube + Math.Log(cube)))
                )
            )
            {
                return centre * cube;
            }
        }
    }

    /// <summary>The logarithm of a gamma draw, finite for any shape.</summary>
    public double LogGamma(double shape) => Math.Log(Gamma(shape + 1)) + (Math.Log(Uniform()) / shape);

    private static ulong SplitMix(ref ulong state)
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
