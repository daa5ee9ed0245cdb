namespace Bct.Reading;

/// <summary>
/// The content of a gzip file. It can be stopped, and it refuses one that unpacks beyond all measure.
/// </summary>
/// <param name="path">Where the file can be opened again, if it can.</param>
internal sealed class UnpackedFile(string name, Stream file, bool isBgzip, string? path, Work work) : ForwardStream
{
    private const long MostBytes = 256L << 20;
    private const int MostRatio = 200;

    // Readers are far slower than unpacking, so from here on a suspect file is unpacked ahead of them.
    private const long LookAheadFrom = 4L << 20;

    private readonly GzipReader reader = new(file);
    private long clearedTo = LookAheadFrom;
    private bool ended;

    public override int Read(Span<byte> destination)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        int count = reader.Read(destination);
        if (IsSuspect(reader) && reader.Produced > clearedTo && path is not null)
        {
            LookAhead(path);
        }

        if (count == 0 && !destination.IsEmpty && !ended)
        {
            ended = true;
            WarnIfCut();
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        reader.Dispose();
        base.Dispose(disposing);
    }

    private bool IsSuspect(GzipReader gzip)
    {
        bool isDense = gzip.Produced > MostRatio * gzip.Consumed;
        return isDense && gzip.Produced > MostBytes
            ? throw BctException.Limit(
                "CompressionLimit",
                $"{PlainText.Quote(name)} unpacks to over {MostBytes >> 20} MB at over {MostRatio} times its packed "
                    + "size, which is the limit for gzip. If it really is data, unpack it first."
            )
            : isDense;
    }

    private void LookAhead(string source)
    {
        using FileStream again = SourceFile.OpenStream(source);
        using var ahead = new GzipReader(again);
        byte[] scratch = new byte[1 << 16];
        while (ahead.Read(scratch) > 0 && (IsSuspect(ahead) || ahead.Produced < 2 * reader.Produced))
        {
            work.Cancellation.ThrowIfCancellationRequested();
        }

        clearedTo = ahead.Produced;
    }

    private void WarnIfCut()
    {
        if (isBgzip && !reader.HasBgzipEnd)
        {
            work.Warn(
                $"{PlainText.Quote(name)} is a bgzip file whose end marker is absent, so it is probably truncated. "
                    + "What it holds was read."
            );
        }
    }
}
