namespace Bct.Reading;

/// <summary>Reads text in pieces that end at a line break or a separator, with no string made for each.</summary>
internal sealed class LineReader(SourceFile source, int bufferLength = 1 << 14)
{
    private const int LongestPiece = 1 << 24;

    private readonly TextReader reader = source.Text();
    private char[] buffer = new char[bufferLength];
    private int start;
    private int end;
    private bool afterReturn;
    private bool finished;

    /// <summary>The line of the last piece, from 1.</summary>
    public long Line { get; private set; }

    /// <summary>What ended the last piece: a separator, or \n for any line break and for the end of the text.</summary>
    public char Ending { get; private set; } = '\n';

    public static bool IsBlank(ReadOnlySpan<char> line) => line.Trim().Trim(TextEncodings.EndOfFile).IsEmpty;

    /// <summary>The next piece, valid until the next call. <paramref name="stops"/> must hold \r and \n.</summary>
    public bool Next(ReadOnlySpan<char> stops, out ReadOnlySpan<char> piece)
    {
        Line += Ending == '\n' ? 1 : 0;
        while (true)
        {
            if (afterReturn && start < end)
            {
                start += buffer[start] == '\n' ? 1 : 0;
                afterReturn = false;
            }

            int length = buffer.AsSpan(start..end).IndexOfAny(stops);
            if (length >= 0)
            {
                piece = buffer.AsSpan(start, length);
                afterReturn = buffer[start + length] == '\r';
                Ending = afterReturn ? '\n' : buffer[start + length];
                start += length + 1;
                return true;
            }

            if (finished)
            {
                piece = buffer.AsSpan(start..end);
                bool any = start < end || Ending != '\n';
                start = end;
                Ending = '\n';
                return any;
            }

            Fill();
        }
    }

    public bool NextLine(out ReadOnlySpan<char> line) => Next("\r\n", out line);

    private void Fill()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        if (end > LongestPiece)
        {
            throw source.Fault(
                "ValueTooLong",
                $"has a value of over {LongestPiece:N0} characters in line {Line}. "
                    + "If each character is a symbol, use -Format Characters."
            );
        }

        Arrays.Reserve(ref buffer, 2L * end);
        int count = reader.Read(buffer.AsSpan(end));
        if (buffer.AsSpan(end, count).Contains('\0'))
        {
            throw source.Binary();
        }

        end += count;
        finished = count == 0;
    }
}
