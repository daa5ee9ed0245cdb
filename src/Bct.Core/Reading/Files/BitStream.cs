using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Bct.Reading;

/// <summary>A byte of 0 or 1 for each bit of another stream, the highest bit first.</summary>
internal sealed class BitStream(Stream packed) : ForwardStream
{
    private readonly byte[] bytes = new byte[1 << 13];
    private readonly byte[] bits = new byte[1 << 16];
    private int start;
    private int end;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Read(Span<byte> destination)
    {
        if (start == end)
        {
            start = end = 0;
            foreach (byte next in bytes.AsSpan(0, packed.Read(bytes)))
            {
                // The product holds eight copies of the byte, nine bits apart, so each byte of it ends in another bit.
                ulong spread = ((next * 0x8040201008040201UL) >> 7) & 0x0101010101010101UL;
                BinaryPrimitives.WriteUInt64LittleEndian(bits.AsSpan(end), spread);
                end += 8;
            }
        }

        int count = Math.Min(destination.Length, end - start);
        bits.AsSpan(start, count).CopyTo(destination);
        start += count;
        return count;
    }
}
