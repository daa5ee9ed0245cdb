using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Bct;

internal static class ByteMap
{
    /// <summary>
    /// Writes each byte's entry in a table of 256, up to the first whose entry is 255, and returns how many.
    /// </summary>
    /// <param name="entries">As long as the bytes. What lies past the result is overwritten too.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Translate(ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> table, Span<byte> entries)
    {
        table = table[..256];
        entries = entries[..bytes.Length];
        int count = 0;
        while (Avx2.IsSupported && count <= bytes.Length - Vector256<byte>.Count)
        {
            var next = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(bytes), (nuint)count);
            Vector256<byte> low =
                (Row(table, next, 0) | Row(table, next, 1)) | (Row(table, next, 2) | Row(table, next, 3));
            Vector256<byte> high =
                (Row(table, next, 4) | Row(table, next, 5)) | (Row(table, next, 6) | Row(table, next, 7));
            (low | high).StoreUnsafe(ref MemoryMarshal.GetReference(entries), (nuint)count);

            // A byte or an entry from 128 on is left to the loop below.
            uint stops = (low | high | next).ExtractMostSignificantBits();
            if (stops != 0)
            {
                count += BitOperations.TrailingZeroCount(stops);
                break;
            }

            count += Vector256<byte>.Count;
        }

        while (count < bytes.Length && (entries[count] = table[bytes[count]]) != byte.MaxValue)
        {
            count++;
        }

        return count;
    }

    /// <summary>The entries of the bytes that lie in one row of sixteen, and 0 for the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> Row(ReadOnlySpan<byte> table, Vector256<byte> bytes, int row)
    {
        var sixteen = Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(table), (nuint)(16 * row));
        Vector256<byte> places = Avx2.AddSaturate(
            bytes ^ Vector256.Create((byte)(16 * row)),
            Vector256.Create((byte)0x70)
        );
        return Avx2.Shuffle(Vector256.Create(sixteen, sixteen), places);
    }
}
