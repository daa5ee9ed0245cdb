using System.IO.Compression;

namespace Bct.Reading;

/// <summary>
/// Unpacks gzip, and fails on a file that is cut short, where the runtime's stream would just end. A known member is
/// put after the file; it comes out intact only if every member before it was whole.
/// </summary>
internal sealed class GzipReader : ForwardStream
{
    private static readonly byte[] Seal = "end of the data"u8.ToArray();

    private readonly GZipStream unpacked;
    private readonly byte[] buffer = new byte[1 << 16];
    private int start;
    private int end;

    public GzipReader(Stream packed)
    {
        var last = new MemoryStream();
        using (var packer = new GZipStream(last, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(Seal);
        }

        last.Position = 0;
        unpacked = new GZipStream(new JoinedStream(packed, last), CompressionMode.Decompress);
    }

    public override int Read(Span<byte> destination)
    {
        while (end - start <= Seal.Length)
        {
            buffer.AsSpan(start..end).CopyTo(buffer);
            (start, end) = (0, end - start);
            int read = unpacked.Read(buffer.AsSpan(end));
            if (read == 0)
            {
                return buffer.AsSpan(0, end).SequenceEqual(Seal) ? 0 : throw new InvalidDataException("The compressed data ends early.");
            }

            end += read;
        }

        int count = Math.Min(destination.Length, end - start - Seal.Length);
        buffer.AsSpan(start, count).CopyTo(destination);
        start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        unpacked.Dispose();
        base.Dispose(disposing);
    }
}
