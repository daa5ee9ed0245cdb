using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bct.Data;

/// <summary>
/// A growing list of symbol codes: a byte each until one needs more. Hot loops take <see cref="Narrow"/> or
/// <see cref="Wide"/>, whichever is not null, and are generic in its item type.
/// </summary>
internal sealed class Codes
{
    private bool shared;

    public Codes(int capacity = 16) => Narrow = LargeArrays.Rent(capacity);

    /// <summary>Takes over the first <paramref name="length"/> items of an array.</summary>
    public Codes(byte[] codes, int length)
    {
        Narrow = codes;
        Length = length;
    }

    public byte[]? Narrow { get; private set; }

    public int[]? Wide { get; private set; }

    public int Length { get; private set; }

    public int this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Narrow is { } narrow ? narrow[index] : Wide![index];
    }

    /// <summary>The bits that a code below this arity needs. Saved models pack their codes so.</summary>
    public static int BitsFor(int arity) => BitOperations.Log2((uint)Math.Max(arity - 1, 1)) + 1;

    public static Codes Of(IEnumerable<int> items)
    {
        var codes = new Codes();
        foreach (int code in items)
        {
            codes.Add(code);
        }

        return codes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int code)
    {
        if (!shared && Narrow is { } narrow && (uint)Length < (uint)narrow.Length && code <= byte.MaxValue)
        {
            narrow[Length++] = (byte)code;
        }
        else
        {
            AddSlowly(code);
        }
    }

    /// <summary>Only for codes that nothing shares yet.</summary>
    public void ReplaceLast(int code)
    {
        Length--;
        Add(code);
    }

    public void AddRange(Codes source, int start, int length)
    {
        Reserve(length, source.Wide is not null);
        if (Narrow is not null)
        {
            source.Narrow.AsSpan(start, length).CopyTo(Narrow.AsSpan(Length));
            Length += length;
            return;
        }

        for (int i = 0; i < length; i++)
        {
            Wide![Length++] = source[start + i];
        }
    }

    /// <summary>
    /// Adds the table's entry for each byte, up to the first whose entry is 255. Returns how many it added.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int AddMapped(ReadOnlySpan<byte> bytes, byte[] table)
    {
        Reserve(bytes.Length, wide: false);
        if (Narrow is null)
        {
            return 0;
        }

        int count = ByteMap.Translate(bytes, table, Narrow.AsSpan(Length, bytes.Length));
        Length += count;
        return count;
    }

    /// <summary>
    /// How many codes, up to <paramref name="most"/>, agree going back from just before two positions.
    /// </summary>
    public int AgreeingBefore(int position, Codes other, int otherPosition, int most)
    {
        const int Block = 32;
        int count = 0;
        while (
            count + Block <= most
            && Narrow is not null
            && other.Narrow is not null
            && Narrow
                .AsSpan(position - count - Block, Block)
                .SequenceEqual(other.Narrow.AsSpan(otherPosition - count - Block, Block))
        )
        {
            count += Block;
        }

        while (count < most && this[position - count - 1] == other[otherPosition - count - 1])
        {
            count++;
        }

        return count;
    }

    public int[] ToArray(int start, int length)
    {
        int[] codes = new int[length];
        for (int i = 0; i < length; i++)
        {
            codes[i] = this[start + i];
        }

        return codes;
    }

    /// <summary>Empties the list and gives its memory to a later one. Nothing else may have its codes.</summary>
    public void Recycle()
    {
        LargeArrays.Return(Narrow ?? []);
        Narrow = [];
        Wide = null;
        Length = 0;
    }

    /// <summary>The same codes in a list that copies them before it grows.</summary>
    public Codes Share()
    {
        var copy = (Codes)MemberwiseClone();
        copy.shared = true;
        return copy;
    }

    /// <summary>A new list with each code replaced by its entry in the map.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Codes Map(int[] map)
    {
        var mapped = new Codes(Length);
        for (int i = 0; i < Length; i++)
        {
            mapped.Add(map[this[i]]);
        }

        return mapped;
    }

    private void AddSlowly(int code)
    {
        Reserve(1, code > byte.MaxValue);
        if (Narrow is not null)
        {
            Narrow[Length++] = (byte)code;
        }
        else
        {
            Wide![Length++] = code;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reserve(int more, bool wide)
    {
        long needed = (long)Length + more;
        int capacity = Narrow?.Length ?? Wide!.Length;
        wide |= Wide is not null;
        if (!shared && needed <= capacity && wide == Wide is not null)
        {
            return;
        }

        const string WayOut = "Split the data into parts.";
        if (needed > Limits.SequenceLength)
        {
            throw BctException.Limit(
                "SequenceTooLong",
                $"A sequence holds at most {Limits.SequenceLength:N0} symbols. {WayOut}"
            );
        }

        capacity = (int)Math.Min(Limits.SequenceLength, Math.Max(needed, 2L * Length));

        // A code takes four bytes or one, and the old array is held while it is copied.
        long bytesEach = wide ? 6 : 2;
        Limits.RequireMemory(bytesEach * capacity, $"A sequence of over {Length:N0} symbols", WayOut);
        if (wide)
        {
            int[] grown = LargeArrays.Of<int>(capacity);
            for (int i = 0; i < Length; i++)
            {
                grown[i] = this[i];
            }

            (Narrow, Wide) = (null, grown);
        }
        else
        {
            byte[] grown = LargeArrays.Of<byte>(capacity);
            Narrow.AsSpan(0, Length).CopyTo(grown);
            Narrow = grown;
        }

        shared = false;
    }
}
