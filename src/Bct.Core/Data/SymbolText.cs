using System.Globalization;

namespace Bct.Data;

/// <summary>A symbol is text. This says which text a value has, and which texts are numbers.</summary>
internal static class SymbolText
{
    /// <summary>A sign, a decimal point and an exponent; no blanks or thousands.</summary>
    public const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    // A whole number below this is written with all its digits, as a long is.
    private const double FitsLong = 1e18;

    /// <summary>The text of a value, the same in every locale.</summary>
    public static string Of(object value) =>
        value switch
        {
            string text => text,
            double number => Of(number),
            decimal number => Canonical(number.ToString(CultureInfo.InvariantCulture))!,
            DateTime time => time.ToString("O", CultureInfo.InvariantCulture),
            DateTimeOffset time => time.ToString("O", CultureInfo.InvariantCulture),
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            TimeOnly time => time.ToTimeSpan().ToString(),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    public static string Of(double number) =>
        double.IsInteger(number) && Math.Abs(number) < FitsLong
            ? ((long)number).ToString(CultureInfo.InvariantCulture)
            : number.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>
    /// The one spelling of a number (1 for 1.0 and +1), or null for other text. Digits after a leading zero are a
    /// code, not a number, and a long whole number keeps every digit.
    /// </summary>
    public static string? Canonical(string text)
    {
        ReadOnlySpan<char> digits = text.AsSpan(text.StartsWith('-') || text.StartsWith('+') ? 1 : 0);
        if (digits.IsEmpty || (digits.Length > 1 && digits[0] == '0' && char.IsAsciiDigit(digits[1])))
        {
            return null;
        }

        if (!digits.ContainsAnyExceptInRange('0', '9'))
        {
            return text[0] == '+' || digits[0] == '0' ? digits.ToString() : text;
        }

        return double.TryParse(text, Plain, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? Of(number)
            : null;
    }

    /// <summary>A symbol as one part of a joint symbol, which has + between its parts.</summary>
    public static string AsPart(string text) => text.AsSpan().ContainsAny('+', '"') ? InQuotes(text) : text;

    /// <summary>In double quotes, with its own doubled, as in CSV.</summary>
    public static string InQuotes(string text) => $"\"{text.Replace("\"", "\"\"")}\"";

    /// <summary>Each character of a text, with surrogate pairs kept whole.</summary>
    public static IEnumerable<string> Characters(string text) => text.EnumerateRunes().Select(rune => rune.ToString());

    /// <summary>A number's canonical text as the narrowest type that holds it exactly.</summary>
    public static object ToNumber(string canonical)
    {
        if (long.TryParse(canonical, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long whole))
        {
            return whole == (int)whole ? (int)whole : (object)whole;
        }

        double number = double.Parse(canonical, CultureInfo.InvariantCulture);
        return Of(number) == canonical ? number : canonical;
    }
}
