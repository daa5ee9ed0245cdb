using System.IO.Compression;

namespace Bct.Reading;

/// <summary>
/// Unpacks gzip, and fails on a file that is cut short, where the runtime's stream would just end. A known member is
/// put after the file; it comes out intact only if every member before it was whole.
/// </summary>
internal sealed class GzipReader : ForwardStream
{
    private static readonly byte[] Sentinel = "end of the data"u8.ToArray();

    private readonly PackedBytes packed;
    private readonly MemoryStream last = new();
    private readonly GZipStream unpacked;
    private readonly byte[] buffer = new byte[1 << 16];
    private int start;
    private int end;
    private int heldBack = Sentinel.Length;

    public GzipReader(Stream file)
    {
        using (var packer = new GZipStream(last, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(Sentinel);
        }

        last.Position = 0;
        packed = new PackedBytes(file);
        unpacked = new GZipStream(new JoinedStream(packed, last), CompressionMode.Decompress);
    }

    /// <summary>The bytes of the file that have been taken.</summary>
    public long Consumed => packed.Count;

    /// <summary>The bytes that they have given.</summary>
    public long Produced { get; private set; }

    /// <summary>Whether the file ends as a whole bgzip file does, once it has been read.</summary>
    public bool HasBgzipEnd => packed.HasBgzipEnd;

    public override int Read(Span<byte> destination)
    {
        while (heldBack > 0 && end - start <= heldBack)
        {
            buffer.AsSpan(start..end).CopyTo(buffer);
            (start, end) = (0, end - start);
            int read = unpacked.Read(buffer.AsSpan(end));
            end += read;
            Produced += read;
            if (read == 0)
            {
                Finish();
            }
        }

        int count = Math.Min(destination.Length, end - start - heldBack);
        buffer.AsSpan(start, count).CopyTo(destination);
        start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        unpacked.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>
    /// The unpacker stops of itself only after a whole member, so a stop among the last zeros is padding.
    /// </summary>
    private void Finish()
    {
        bool isPadded = packed.IsAtLastZeros && last.Position == 0;
        if (!isPadded)
        {
            end = buffer.AsSpan(0, end).SequenceEqual(Sentinel)
                ? 0
                : throw new InvalidDataException("The compressed data ends early.");
        }

        heldBack = 0;
    }
}
