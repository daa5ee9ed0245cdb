using System.Text.Json;

namespace Bct.Reading;

/// <summary>
/// Python writes NaN and Infinity into JSON, which has neither. This rewrites them in passing, as null would read and
/// as a number too large to be finite. Each keeps its length, so that errors name the right column.
/// </summary>
internal sealed class JsonConstants(Stream json) : ForwardStream
{
    private static readonly (string Word, string Substitute) NotANumber = ("NaN", "\"\" "),
        Infinity = ("Infinity", "1e999999");

    private (string Word, string Substitute) constant = ("", "");
    private int matched;
    private State state;
    private long line;

    private enum State
    {
        Outside,
        InString,
        Escaped,
        InComment,
    }

    public override int Read(Span<byte> destination)
    {
        int count = json.Read(destination);
        foreach (ref byte next in destination[..count])
        {
            if (matched == constant.Word.Length && state == State.Outside && next is (byte)'N' or (byte)'I')
            {
                constant = next == 'N' ? NotANumber : Infinity;
                matched = 0;
            }

            if (matched < constant.Word.Length)
            {
                next =
                    next == constant.Word[matched]
                        ? (byte)constant.Substitute[matched++]
                        : throw new JsonException(null, null, line, null);
            }
            else
            {
                line += next == '\n' ? 1 : 0;
                state = After((char)next);
            }
        }

        return count;
    }

    private State After(char next) =>
        (state, next) switch
        {
            (State.Outside, '"') or (State.Escaped, _) => State.InString,
            (State.Outside, '/') => State.InComment,
            (State.InString, '\\') => State.Escaped,
            (State.InString, '"') or (State.InComment, '\n') => State.Outside,
            _ => state,
        };
}
