namespace Bct.Reading;

/// <summary>
/// The bytes of a gzip file. Zeros are given out only once it is known whether anything follows them.
/// </summary>
internal sealed class PackedBytes(Stream file) : ForwardStream
{
    private readonly byte[] buffer = new byte[1 << 16];
    private readonly byte[] tail = new byte[BgzipEnd.Length];
    private int start;
    private int end;
    private long zerosBefore;
    private long zerosAfter;

    public long Count { get; private set; }

    /// <summary>Whether only zeros are left, if anything.</summary>
    public bool IsAtLastZeros { get; private set; }

    public bool HasBgzipEnd => tail.AsSpan().SequenceEqual(BgzipEnd);

    /// <summary>The empty block of section 4.1.2 of the SAM specification, without its last zeros.</summary>
    private static ReadOnlySpan<byte> BgzipEnd =>
        [0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 0xff, 6, 0, (byte)'B', (byte)'C', 2, 0, 0x1b, 0, 3];

    /// <summary>Whether it starts with the magic, method, flags and extra subfield of every bgzip block.</summary>
    public static bool IsBgzip(ReadOnlySpan<byte> head)
    {
        const int FlagsEnd = 4;
        const int SubfieldStart = 12;
        const int SubfieldEnd = 16;
        return head.Length > SubfieldEnd
            && head.StartsWith(BgzipEnd[..FlagsEnd])
            && head[SubfieldStart..].StartsWith(BgzipEnd[SubfieldStart..SubfieldEnd]);
    }

    public override int Read(Span<byte> destination)
    {
        while (start == end && !IsAtLastZeros)
        {
            Fill();
        }

        int count = (int)Math.Min(destination.Length, zerosBefore > 0 ? zerosBefore : end - start);
        if (zerosBefore > 0)
        {
            destination[..count].Clear();
            zerosBefore -= count;
        }
        else
        {
            buffer.AsSpan(start, count).CopyTo(destination);
            start += count;
        }

        Count += count;
        if (!IsAtLastZeros)
        {
            KeepTail(destination[..count]);
        }

        return count;
    }

    private void Fill()
    {
        int read = file.Read(buffer);
        start = 0;
        end = buffer.AsSpan(0, read).LastIndexOfAnyExcept((byte)0) + 1;
        IsAtLastZeros = read == 0;
        if (end > 0 || IsAtLastZeros)
        {
            zerosBefore = zerosAfter;
            zerosAfter = 0;
        }

        zerosAfter += read - end;
    }

    private void KeepTail(ReadOnlySpan<byte> given)
    {
        int fresh = Math.Min(given.Length, tail.Length);
        tail.AsSpan(fresh).CopyTo(tail);
        given[^fresh..].CopyTo(tail.AsSpan(^fresh));
    }
}
