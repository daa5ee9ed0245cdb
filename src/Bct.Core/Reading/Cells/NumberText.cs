using System.Buffers;
using System.Globalization;
using Bct.Data;

namespace Bct.Reading;

/// <summary>A number as people in any country write it.</summary>
/// <param name="Mark">The decimal mark that the text uses or implies; none for plain digits.</param>
/// <param name="Grouped">Its value if that mark separates thousands instead, as it could in 1,234.</param>
internal readonly record struct NumberText(double Value, char Mark, double? Grouped)
{
    // The largest double has 309 digits. The bound keeps the copy of a text small enough for the stack.
    private const int LongestNumber = 400;

    // A longer text is not searched for a currency.
    private const int LongestAmount = 60;

    private const int GroupDigits = 3;

    private static readonly SearchValues<char> GroupMarks = SearchValues.Create(".,' \u00a0\u202f\u2019");

    /// <summary>Its currency or percent sign; empty if it has only brackets, and null if it is bare.</summary>
    public string? Unit { get; init; }

    public static bool IsNumber(string text) => TryRead(text, out NumberText number) && double.IsFinite(number.Value);

    public static double ValueOrNaN(string text) => TryRead(text, out NumberText number) ? number.Value : double.NaN;

    /// <summary>As R, Python and .NET write it.</summary>
    public static bool IsInfinity(ReadOnlySpan<char> text) =>
        text.TrimStart("+-") is "Inf" or "inf" or "Infinity" or "∞";

    public static bool TryRead(ReadOnlySpan<char> text, out NumberText number) =>
        TryReadBare(text, out number) || (MayBeAmount(text) && Amounts.TryRead(text, out number));

    /// <summary>Reads a number with no unit or brackets.</summary>
    public static bool TryReadBare(ReadOnlySpan<char> text, out NumberText number)
    {
        number = default;
        if (text.Length > LongestNumber)
        {
            return false;
        }

        int last = text.LastIndexOfAny('.', ',');
        char mark = last < 0 ? default : text[last];
        if (mark != ',' && double.TryParse(text, SymbolText.Plain, CultureInfo.InvariantCulture, out double value))
        {
            number = new NumberText(value, mark, last >= 0 && IsGrouped(text) ? Math.Round(1000 * value) : null);
            return !double.IsNaN(value);
        }

        // A mark that occurs twice separates thousands, and implies the other one for decimals.
        bool whole = last < 0 || text.IndexOf(mark) < last;
        ReadOnlySpan<char> integer = whole ? text : text[..last];
        if (integer.ContainsAny(GroupMarks) && !IsGrouped(integer))
        {
            return false;
        }

        Span<char> plain = stackalloc char[text.Length];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (i >= integer.Length || !GroupMarks.Contains(text[i]))
            {
                plain[length++] =
                    i == integer.Length ? '.'
                    : text[i] == '\u2212' ? '-'
                    : text[i];
            }
        }

        if (
            !double.TryParse(plain[..length], SymbolText.Plain, CultureInfo.InvariantCulture, out value)
            || double.IsNaN(value)
        )
        {
            return false;
        }

        number = whole
            ? new NumberText(
                value,
                last < 0 ? default
                    : mark == '.' ? ','
                    : '.',
                null
            )
            : new NumberText(value, mark, IsGrouped(text) ? Math.Round(1000 * value) : null);
        return true;
    }

    private static bool MayBeAmount(ReadOnlySpan<char> text) =>
        text.Length < LongestAmount && (text.ContainsAny('$', '%', '(') || text.ContainsAnyExceptInRange(' ', '~'));

    /// <summary>
    /// Whether it is one to three digits, not led by 0, then groups of three, each after the same mark.
    /// </summary>
    private static bool IsGrouped(ReadOnlySpan<char> text)
    {
        text = text.TrimStart("+-\u2212");
        int lead = text.IndexOfAnyExceptInRange('0', '9');
        if (
            lead is < 1 or > GroupDigits
            || text[0] == '0'
            || (text.Length - lead) % (GroupDigits + 1) != 0
            || !GroupMarks.Contains(text[lead])
        )
        {
            return false;
        }

        for (int i = lead; i < text.Length; i += GroupDigits + 1)
        {
            if (text[i] != text[lead] || text.Slice(i + 1, GroupDigits).ContainsAnyExceptInRange('0', '9'))
            {
                return false;
            }
        }

        return true;
    }
}
