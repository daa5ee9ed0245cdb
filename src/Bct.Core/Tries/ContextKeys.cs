using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Tries;

/// <summary>
/// Contexts as numbers that sort as they do: as many symbols as fit in 64 bits, the most recent highest.
/// </summary>
internal readonly struct ContextKeys
{
    private readonly Codes text;
    private readonly byte[]? narrow;
    private readonly int[]? lengths;
    private readonly int depth;
    private readonly int bits;

    /// <param name="lengths">Of the context at each position; null when all have the full depth.</param>
    public ContextKeys(TrieInput input, int[]? lengths)
    {
        this.lengths = lengths;
        text = input.Text;
        depth = input.Depth;
        bits = Codes.BitsFor(input.Arity);
        narrow = bits <= 8 ? text.Narrow : null;
    }

    /// <summary>How many symbols it takes to fill so many bits.</summary>
    public int Filling(int keyBits) => (keyBits + bits - 1) / bits;

    /// <summary>How many symbols a key holds after so many known ones.</summary>
    public int Width(int known) => Math.Min(64 / bits, depth - known);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Length(int position) => lengths is null ? depth : lengths[position];

    /// <summary>How many symbols two different keys share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Shared(ulong one, ulong other) => BitOperations.LeadingZeroCount(one ^ other) / bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int position)
    {
        if (narrow is not null && position > 0)
        {
            Arrays.Prefetch(ref narrow[position - 1]);
        }
    }

    /// <summary>
    /// Up to <paramref name="width"/> symbols of a position's context, after so many known ones. What lies before the
    /// text reads as 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Of(int position, int known, int width)
    {
        int end = position - known;
        int count = Math.Min(Math.Min(width, end), Length(position) - known);
        ulong key = 0;
        int back = 0;
        for (; narrow is not null && back < count && back + 8 <= end; back += 8)
        {
            ulong eight = Squeezed(BinaryPrimitives.ReadUInt64LittleEndian(narrow.AsSpan(end - back - 8, 8)));
            key |= (eight << (64 - (8 * bits))) >> (back * bits);
        }

        for (; back < count; back++)
        {
            key |= (ulong)(uint)text[end - back - 1] << (64 - ((back + 1) * bits));
        }

        return count <= 0 ? 0 : key & (ulong.MaxValue << (64 - (count * bits)));
    }

    /// <summary>The low bits of eight bytes side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Squeezed(ulong bytes)
    {
        ulong pairs = (bytes & 0x00FF00FF00FF00FF) | ((bytes & 0xFF00FF00FF00FF00) >> (8 - bits));
        ulong fours = (pairs & 0x0000FFFF0000FFFF) | ((pairs & 0xFFFF0000FFFF0000) >> (16 - (2 * bits)));
        return (fours & 0x00000000FFFFFFFF) | ((fours & 0xFFFFFFFF00000000) >> (32 - (4 * bits)));
    }
}
