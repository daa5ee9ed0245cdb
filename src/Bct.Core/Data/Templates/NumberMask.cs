using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Bct.Data;

/// <summary>
/// Replaces each word, from its first digit on, by a single 0. This is all that is done to every line of a log; most
/// lines then equal an earlier one. A word is made of ASCII letters, digits and _ - . / \ @ +.
/// </summary>
internal static class NumberMask
{
    /// <summary>How much longer than the line the buffer must be.</summary>
    public const int Slack = 32;

    // For each choice among eight bytes, the places of the chosen ones.
    private static readonly ulong[] Places = [.. Enumerable.Range(0, 256).Select(PlacesOf)];

    /// <summary>Copies a line to a buffer, which grows to fit, masks it there and returns its length.</summary>
    /// <param name="isShape">Whether it is to stay as it is, numbers and all.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Copy(ReadOnlySpan<byte> line, ref byte[] buffer, bool isShape = false)
    {
        Arrays.Reserve(ref buffer, (long)line.Length + Slack);
        line.CopyTo(buffer);
        return isShape ? line.Length : Apply(buffer, line.Length);
    }

    /// <summary>Masks the line at the start of a buffer, in place, and returns its new length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Apply(Span<byte> buffer, int length)
    {
        if (!Ssse3.IsSupported)
        {
            return ApplyPlainly(buffer, length);
        }

        ref byte line = ref MemoryMarshal.GetReference(buffer[..(length + Slack)]);
        ulong[] places = Places;
        Vector128.Create((byte)' ').StoreUnsafe(ref line, (nuint)length);
        int written = 0;
        int read = 0;
        for (uint inNumber = 0; read < length; read += Vector128<byte>.Count)
        {
            var bytes = Vector128.LoadUnsafe(ref line, (nuint)read);
            Vector128<byte> isDigit = Within(bytes, '0', '9');
            Vector128<byte> inWord = Within(bytes, '-', '9') | Within(bytes, '@', 'Z') | Within(bytes, 'a', 'z');
            inWord |= Within(bytes, '_', '_') | Within(bytes, '\\', '\\') | Within(bytes, '+', '+');
            uint words = inWord.ExtractMostSignificantBits();
            uint starts = isDigit.ExtractMostSignificantBits() | (inNumber & words);

            // Adding a digit's bit to its word's bits carries to the word's end.
            uint numbers = (((words + starts) ^ words) | starts) & words;
            uint kept = ~(numbers & ((numbers << 1) | inNumber));
            inNumber = numbers >> 15;

            bytes = Vector128.ConditionalSelect(isDigit, Vector128.Create((byte)'0'), bytes);
            var order = Vector128.Create(places[(byte)kept], places[(byte)(kept >> 8)] + 0x0808080808080808UL);
            Vector128<ulong> packed = Ssse3.Shuffle(bytes, order.AsByte()).AsUInt64();
            Unsafe.WriteUnaligned(ref Unsafe.Add(ref line, written), packed[0]);
            written += BitOperations.PopCount((byte)kept);
            Unsafe.WriteUnaligned(ref Unsafe.Add(ref line, written), packed[1]);
            written += BitOperations.PopCount((byte)(kept >> 8));
        }

        // The blanks after the line were kept.
        return written - (read - length);
    }

    /// <summary>The same, a byte at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int ApplyPlainly(Span<byte> buffer, int length)
    {
        int written = 0;
        bool inNumber = false;
        foreach (char next in buffer[..length])
        {
            inNumber &= char.IsAsciiLetter(next) || next is (>= '-' and <= '9') or '_' or '\\' or '@' or '+';
            if (!inNumber)
            {
                inNumber = char.IsAsciiDigit(next);
                buffer[written++] = (byte)(inNumber ? '0' : next);
            }
        }

        return written;
    }

    private static ulong PlacesOf(int chosen)
    {
        ulong places = 0;
        for (int place = 7; place >= 0; place--)
        {
            places = (chosen >> place & 1) == 0 ? places : (places << 8) | (uint)place;
        }

        return places;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Within(Vector128<byte> bytes, char low, char high) =>
        low == high
            ? Vector128.Equals(bytes, Vector128.Create((byte)low))
            : Vector128
                .GreaterThan(
                    bytes.AsSByte() + Vector128.Create((sbyte)(127 - high)),
                    Vector128.Create((sbyte)(126 - high + low))
                )
                .AsByte();
}
