using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Bct;

/// <summary>
/// Sums of many numbers held as logarithms, eight at a time. The greatest term of a sum is found first, so that only
/// those near it need an exponential.
/// </summary>
internal static class LogSums
{
    /// <summary>Raises each greatest term to the log at its place plus an offset, if that is more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Raise(Span<double> greatest, ReadOnlySpan<double> logs, double offset)
    {
        for (int i = 0; i < logs.Length; i += Lanes.Count)
        {
            Store(Greater(Load(logs, i) + Vector512.Create(offset), Load(greatest, i)), greatest, i);
        }
    }

    /// <summary>Adds those same terms to sums that are in units of the greatest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<double> sums, ReadOnlySpan<double> greatest, ReadOnlySpan<double> logs, double offset)
    {
        for (int i = 0; i < logs.Length; i += Lanes.Count)
        {
            Store(Load(sums, i) + Exp(Load(logs, i) + Vector512.Create(offset) - Load(greatest, i)), sums, i);
        }
    }

    /// <summary>ln of the sum of e^(a + b) over the pairs at each place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        var highs = Vector512.Create(double.NegativeInfinity);
        for (int i = 0; i < one.Length; i += Lanes.Count)
        {
            highs = Greater(Load(one, i) + Load(other, i), highs);
        }

        double high = double.NegativeInfinity;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            high = Math.Max(high, highs[lane]);
        }

        Vector512<double> sums = default;
        for (int i = 0; i < one.Length; i += Lanes.Count)
        {
            sums += Exp(Load(one, i) + Load(other, i) - Vector512.Create(high));
        }

        double sum = 0;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            sum += sums[lane];
        }

        return high + Math.Log(sum);
    }

    /// <summary>e^x for x up to 0; and 0 where x is negligible or no number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Exp(Vector512<double> x)
    {
        Vector512<double> counts = Vector512.GreaterThan(x, Vector512.Create(-LogMath.Negligible));
        if (counts.ExtractMostSignificantBits() == 0)
        {
            return default;
        }

        // Adding this number rounds to a whole one, and leaves that in the low bits with an exponent's bias.
        var rounder = Vector512.Create((3L << 51) + 1023.0);
        Vector512<double> rounded = ((x & counts) * (1 / LogMath.Ln2)) + rounder;
        Vector512<double> rest = (x & counts) - ((rounded - rounder) * LogMath.Ln2);
        Vector512<double> square = rest * rest;
        Vector512<double> fourth = square * square;
        Vector512<double> high = Terms(rest, square, 40320, 8) + (fourth * Terms(rest, square, 479001600, 12));
        Vector512<double> series =
            Terms(rest, square, 1, 0) + (fourth * (Terms(rest, square, 24, 4) + (fourth * high)));
        return (series * Vector512.ShiftLeft(rounded.AsInt64(), 52).AsDouble()) & counts;
    }

    /// <summary>Four terms of the exponential series, from the nth on, over x^n.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Terms(Vector512<double> x, Vector512<double> square, double factorial, int n)
    {
        double second = 1 / (factorial * (n + 1));
        double third = second / (n + 2);
        return Vector512.Create(1 / factorial)
            + (x * second)
            + (square * (Vector512.Create(third) + (x * (third / (n + 3)))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Greater(Vector512<double> a, Vector512<double> b) =>
        Vector512.ConditionalSelect(Vector512.GreaterThan(a, b), a, b);

    /// <summary>Past the end lies the logarithm of 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Load(ReadOnlySpan<double> values, int at) =>
        at + Lanes.Count <= values.Length ? Vector512.Create(values[at..]) : LoadLast(values[at..]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector512<double> LoadLast(ReadOnlySpan<double> values)
    {
        Span<double> lanes = stackalloc double[Lanes.Count];
        lanes.Fill(double.NegativeInfinity);
        values.CopyTo(lanes);
        return Vector512.Create<double>(lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector512<double> lanes, Span<double> values, int at)
    {
        if (at + Lanes.Count <= values.Length)
        {
            lanes.CopyTo(values[at..]);
            return;
        }

        for (int lane = 0; at + lane < values.Length; lane++)
        {
            values[at + lane] = lanes[lane];
        }
    }
}
