using System.Runtime.CompilerServices;

namespace Bct.Reading;

/// <summary>The lines of a text as UTF-8, for readers that need not decode most of them.</summary>
internal sealed class ByteLines(SourceFile source, int bufferLength = 1 << 16)
{
    private const int LongestLine = 1 << 28;

    private readonly Stream text = source.Utf8Bytes();
    private byte[] buffer = new byte[bufferLength];
    private int start;
    private int end;
    private bool afterReturn;
    private bool exhausted;

    /// <summary>The number of the last line, from 1.</summary>
    public long Line { get; private set; }

    /// <summary>
    /// The next line, without its line break or the blanks before that. It is valid until the next call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next(out ReadOnlySpan<byte> line)
    {
        while (true)
        {
            if (afterReturn && start < end)
            {
                start += buffer[start] == '\n' ? 1 : 0;
                afterReturn = false;
            }

            line = buffer.AsSpan(start..end);
            int length = line.IndexOfAny((byte)'\n', (byte)'\r');
            if (length < 0 && !exhausted)
            {
                Fill();
                continue;
            }

            if (line.IsEmpty)
            {
                return false;
            }

            afterReturn = length >= 0 && line[length] == '\r';
            start = length < 0 ? end : start + length + 1;
            line = length < 0 ? line : line[..length];
            line = line is [.., <= (byte)' '] ? line.TrimEnd(" \t\u001a"u8) : line;
            Line++;
            return true;
        }
    }

    private void Fill()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        if (end > LongestLine)
        {
            throw source.Fault("ValueTooLong", $"has over {LongestLine:N0} characters in line {Line + 1}.");
        }

        Arrays.Reserve(ref buffer, 2L * end);
        int room = buffer.Length - end;
        int count = text.ReadAtLeast(buffer.AsSpan(end), room, throwOnEndOfStream: false);
        if (buffer.AsSpan(end, count).Contains((byte)0))
        {
            throw source.Binary();
        }

        end += count;
        exhausted = count < room;
    }
}
