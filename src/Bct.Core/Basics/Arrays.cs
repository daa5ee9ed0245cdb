using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Bct;

internal static class Arrays
{
    /// <summary>
    /// How many steps ahead a loop calls <see cref="Prefetch"/>: in time for the item to arrive, and not so early
    /// that it leaves the cache again.
    /// </summary>
    public const int NearAhead = 16;
    public const int FarAhead = 24;

    /// <summary>Makes room for at least this many items, growing by half so that appending stays cheap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, long length)
    {
        if (length > array.Length)
        {
            Grow(ref array, length);
        }
    }

    /// <summary>The length, if an array can have it.</summary>
    public static int Checked(long length) =>
        length <= Array.MaxLength
            ? (int)length
            : throw BctException.Limit(
                "ModelTooLarge",
                "The model has too many distinct contexts to hold. Lower -Depth or use less data."
            );

    private static void Grow<T>(ref T[] array, long length) =>
        Array.Resize(ref array, (int)Math.Clamp(array.Length * 3L / 2, Checked(length), Array.MaxLength));

    /// <summary>
    /// Asks for an item to be brought into the cache. It is only a hint, so it does no harm if the array has moved.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ref T item)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref item));
        }
    }

    /// <summary>Each value but the first, less the one before it.</summary>
    public static double[] Differences(double[] values) => [.. values.Skip(1).Select((value, i) => value - values[i])];

    /// <summary>The sum before each place, of the values less the first, which keeps the sums small.</summary>
    public static double[] SumsAboutFirst(double[] values)
    {
        double[] sums = new double[values.Length + 1];
        for (int i = 0; i < values.Length; i++)
        {
            sums[i + 1] = sums[i] + values[i] - values[0];
        }

        return sums;
    }

    /// <summary>Adds each term, times a weight, to the sum at its place.</summary>
    public static void AddTo(Span<double> sums, ReadOnlySpan<double> terms, double weight)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += weight * terms[i];
        }
    }
}
