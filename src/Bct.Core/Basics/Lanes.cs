using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Bct;

/// <summary>Eight numbers worked on at once. Each comes out the same with and without vector instructions.</summary>
internal static class Lanes
{
    public const int Count = 8;

    public static Vector512<double> Of(Func<int, double> lane)
    {
        Span<double> values = stackalloc double[Count];
        for (int i = 0; i < Count; i++)
        {
            values[i] = lane(i);
        }

        return Vector512.Create<double>(values);
    }

    /// <summary>
    /// ln(e^a + e^b) within 1e-8, for finite numbers: for searches, whose findings are then worked out in full.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> LogAdd(Vector512<double> a, Vector512<double> b)
    {
        // Beyond this, e^-gap is far below the accuracy that is promised.
        const int WidestGap = 24;

        // e^-gap is the 32nd power of a short series.
        Vector512<double> x = Vector512.Min(Vector512.Abs(a - b), All(WidestGap)) * All(-1.0 / 32);
        Vector512<double> square = x * x;
        Vector512<double> tail = All(1.0 / 24) + (x * All(1.0 / 120)) + (square * All(1.0 / 720));
        Vector512<double> smaller = All(1) + x + (square * (All(0.5) + (x * All(1.0 / 6)) + (square * tail)));
        smaller *= smaller;
        smaller *= smaller;
        smaller *= smaller;
        smaller *= smaller;
        smaller *= smaller;

        // ln(1 + y) is 2 artanh(z), for z = y / (2 + y).
        Vector512<double> z = smaller / (All(2) + smaller);
        Vector512<double> z2 = z * z;
        Vector512<double> z4 = z2 * z2;
        Vector512<double> low = All(2) + (z2 * All(2.0 / 3)) + (z4 * (All(2.0 / 5) + (z2 * All(2.0 / 7))));
        Vector512<double> high = All(2.0 / 9) + (z2 * All(2.0 / 11)) + (z4 * (All(2.0 / 13) + (z2 * All(2.0 / 15))));
        return Vector512.ConditionalSelect(Vector512.GreaterThan(a, b), a, b) + (z * (low + (z4 * z4 * high)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> All(double value) => Vector512.Create(value);
}
