namespace Bct.Reading;

/// <summary>
/// Drops the spaces between a delimiter and an opening quote, after which a CSV parser would not see the quotes.
/// </summary>
internal sealed class TightQuotes(TextReader text, char delimiter) : TextReader
{
    private readonly char[] input = new char[1 << 14];
    private readonly char[] output = new char[1 << 14];
    private int start;
    private int end;
    private State state;

    private enum State
    {
        CellStart,
        Plain,
        Quoted,
        AfterQuote,
    }

    public override int Peek() => Fill() ? output[start] : -1;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int count = Fill() ? Math.Min(buffer.Length, end - start) : 0;
        output.AsSpan(start, count).CopyTo(buffer);
        start += count;
        return count;
    }

    private bool Fill()
    {
        while (start == end && text.Read(input) is > 0 and int count)
        {
            start = end = 0;
            foreach (char next in input.AsSpan(0, count))
            {
                Take(next);
            }
        }

        return start < end;
    }

    /// <summary>Cells are trimmed anyway, so all the spaces before a cell and after its closing quote can go.</summary>
    private void Take(char next)
    {
        if (next == ' ' && state is State.CellStart or State.AfterQuote)
        {
            return;
        }

        output[end++] = next;
        state = (state, next) switch
        {
            (State.Quoted, '"') => State.AfterQuote,
            (State.Quoted, _) or (State.CellStart or State.AfterQuote, '"') => State.Quoted,
            _ when next == delimiter || next is '\n' or '\r' => State.CellStart,
            _ => State.Plain,
        };
    }
}
