using System.Globalization;
using System.Text;

namespace Bct;

/// <summary>Users' text and our numbers, made fit for a terminal or a message.</summary>
internal static class PlainText
{
    /// <summary>The most characters of a symbol that stands among others.</summary>
    public const int ShortName = 32;

    // Longer texts would bury the rest of a message.
    private const int LongestQuote = 60;
    private const int LongestLine = 300;

    // Amounts are written out from where they round to five digits, up to where a double's digits end.
    private const double MostExact = 1e15;
    private const double LeastWrittenOut = 9999.5;

    /// <summary>
    /// Writes control characters, which a terminal would obey, and those that XML cannot hold, as escapes.
    /// </summary>
    public static string Visible(string text)
    {
        if (!text.Any(IsControl))
        {
            return text;
        }

        var visible = new StringBuilder();
        for (int i = 0; i < text.Length; i++)
        {
            visible.Append(
                char.IsSurrogatePair(text, i) ? text.Substring(i++, 2)
                : IsControl(text[i]) ? $"\\u{(int)text[i]:x4}"
                : text[i].ToString()
            );
        }

        return visible.ToString();
    }

    /// <summary>A value in quotes for a message, cut short if it is long.</summary>
    public static string Quote(string text) =>
        $"'{Visible(text.Length > LongestQuote ? text[..(LongestQuote - 3)] + "..." : text)}'";

    /// <summary>A line of a log, whose header alone may be as long as other quotations.</summary>
    public static string QuoteLine(string line) => $"'{Fitted(line.Replace('\t', ' '), LongestLine)}'";

    /// <summary>The first few items, quoted.</summary>
    public static string Some(IReadOnlyCollection<string> items, int most = 12) =>
        string.Join(", ", items.Take(most).Select(Quote))
        + (items.Count > most ? $" and {items.Count - most} more" : "");

    /// <summary>Whether it holds half of a surrogate pair, which no file can.</summary>
    public static bool HasHalfCharacter(string text) =>
        text.Any(char.IsSurrogate) && Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) != text;

    /// <summary>A number to some significant digits, the same in every locale.</summary>
    public static string Number(double value, int digits = 4) =>
        value.ToString("g" + digits, CultureInfo.InvariantCulture);

    /// <summary>The same for a value of the user's data, written out with commas if it is large: 459,700.</summary>
    public static string Amount(double value, int digits = 4) =>
        Math.Abs(value) < MostExact
        && (Math.Abs(value) >= LeastWrittenOut || Number(value, digits).Contains("e+", StringComparison.Ordinal))
            ? double.Parse(Number(value, digits), CultureInfo.InvariantCulture)
                .ToString("#,0.##########", CultureInfo.InvariantCulture)
            : Number(value, digits);

    /// <summary>A probability or odds from its logarithm, also when a double cannot hold it.</summary>
    public static string Probability(double logProbability)
    {
        if (Math.Abs(logProbability) < Doubles.LargestLog || double.IsInfinity(logProbability))
        {
            return Number(Math.Exp(logProbability));
        }

        double power = logProbability / Math.Log(10);
        double exponent = Math.Floor(power);
        return string.Create(CultureInfo.InvariantCulture, $"{Number(Math.Pow(10, power - exponent))}e{exponent:F0}");
    }

    // Line separators and the overrides of writing direction rearrange a line as much as C0 and C1 codes do.
    private static bool IsControl(char c) =>
        char.IsControl(c)
        || char.IsSurrogate(c)
        || c is >= '\ufffe' or (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');

    /// <summary>A text made visible, and cut in the middle to at most so many characters.</summary>
    public static string Fitted(string text, int most)
    {
        text = Visible(text);
        int[] starts = StringInfo.ParseCombiningCharacters(text);
        return starts.Length <= most ? text : $"{text[..starts[(most - 1) / 2]]}…{text[starts[^(most / 2)]..]}";
    }

    public static string Count(long count, string item) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {item}{(count == 1 ? "" : "s")}");

    /// <summary>With no more digits than tell it from 0 and from 100.</summary>
    public static string Percent(double share) =>
        share switch
        {
            <= 0 => "0%",
            < 0.00001 => "under 0.001%",
            < 0.1 => (100 * share).ToString("g2", CultureInfo.InvariantCulture) + "%",
            > 0.999 and < 1 => "over 99.9%",
            _ => (100 * share).ToString(share > 0.99 ? "0.#" : "0", CultureInfo.InvariantCulture) + "%",
        };
}
