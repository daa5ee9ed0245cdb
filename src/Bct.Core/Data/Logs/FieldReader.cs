using System.Text.RegularExpressions;

namespace Bct.Data;

/// <summary>Finds what a message has in the masked places of its template.</summary>
internal sealed partial class FieldReader
{
    // Exit codes and HTTP's have up to three digits. With more, a value is a time, an address or an id.
    private const int MostDigits = 3;
    private const int LongestValue = 60;

    // The last so many numbers of a list are watched.
    private const int MostListed = 5;
    private const string InList = " ";

    // The text before each place, and after the last.
    private readonly string[] literals;
    private readonly FieldKind[] kinds;
    private readonly string?[] units;

    public FieldReader(string template)
    {
        literals = LiteralsOf(template);
        kinds = [.. literals.Zip(literals.Skip(1), FieldLabels.KindOf)];
        units = [.. literals.Zip(literals.Skip(1), DurationText.UnitOf)];
    }

    public int Count => literals.Length - 1;

    public static int CountIn(string template) => LiteralsOf(template).Length - 1;

    public FieldKind KindOf(int place) => kinds[place];

    /// <summary>The words that lead up to a place.</summary>
    public string Label(int place) => literals[place];

    /// <summary>
    /// Goes from the end, since the header that a template drops is at the start. A place that it does not find is
    /// null.
    /// </summary>
    /// <param name="message">With single blanks.</param>
    public void Read(string message, Span<Range?> values)
    {
        values.Clear();
        int end = message.EndsWith(literals[^1], StringComparison.Ordinal) ? message.Length - literals[^1].Length : -1;
        for (int place = Count - 1; place >= 0 && end >= 0; place--)
        {
            int at = Find(message, place, end, out int length);
            if (place > 0 && literals[place] == InList)
            {
                // A short list leaves places empty: each must lie after the text that leads up to the list.
                int first = Math.Max(Array.FindLastIndex(literals, place, literal => literal != InList), 0);
                if (at <= Find(message, first, end, out int lead) + lead)
                {
                    continue;
                }
            }

            values[place] = at < 0 ? null : (at + length)..end;
            end = at;
        }
    }

    /// <summary>The value as it is counted. All ids are one, unless the place is called a code.</summary>
    public string Counted(int place, ReadOnlySpan<char> value)
    {
        value = value is [_, .., '.'] ? value[..^1] : value;
        int digits = 0;
        foreach (char character in value)
        {
            digits += char.IsAsciiDigit(character) ? 1 : 0;
        }

        bool isId = kinds[place] switch
        {
            FieldKind.Process => digits > 0,
            FieldKind.Code => LogShape.HasUserMask(value),
            _ => digits > MostDigits || IdForm().IsMatch(value),
        };
        return isId || value.Length > LongestValue ? LogShape.Mask : new string(value);
    }

    /// <summary>The value in seconds, if it is a number with a unit of time in it or beside it.</summary>
    public double? Seconds(int place, ReadOnlySpan<char> value) => DurationText.Seconds(value, units[place]);

    /// <summary>
    /// A list of any length has two masks, and is given more places so that its numbers are watched apart.
    /// </summary>
    private static string[] LiteralsOf(string template) =>
        [
            .. LogShape
                .WithoutTrace(template)
                .Split(LogShape.Mask)
                .SelectMany(
                    (literal, place) => Enumerable.Repeat(literal, place > 0 && literal == InList ? MostListed - 1 : 1)
                ),
        ];

    /// <summary>Where the text before a place stands, ahead of a value that ends here; -1 if nowhere.</summary>
    private int Find(string message, int place, int end, out int length)
    {
        // The first text may have lost a host or a thread, so only its last word is looked for.
        ReadOnlySpan<char> literal = literals[place];
        literal = place == 0 ? literal[(literal.TrimEnd().LastIndexOf(' ') + 1)..] : literal;
        length = literal.Length;
        ReadOnlySpan<char> before = message.AsSpan(0, literal is [.., '('] ? end : Math.Max(end - 1, 0));
        return literal.IsEmpty ? before.LastIndexOfAny(' ', '|') + 1 : before.LastIndexOf(literal);
    }

    /// <summary>A version, a hash or a date in words, which is an id however few its digits.</summary>
    [GeneratedRegex(@"\d\.\d+\.\d|^[0-9a-f]{7,}$|^[A-Z][a-z]+,? .*\d|^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)$")]
    private static partial Regex IdForm();
}
