using System.Buffers;
using System.Globalization;

namespace Bct.Reading;

/// <summary>What stands around a number in accounts: a currency sign, a percent sign, or brackets for a loss.</summary>
internal static class Amounts
{
    // Room for a bracket, a sign, a currency and blanks. More text beside a number makes a phrase.
    private const int LongestAffix = 8;

    // As US$.
    private const int LongestCurrency = 3;

    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789");

    public static bool HasUnit(string text) =>
        NumberText.TryRead(text, out NumberText number) && number.Unit is not null;

    /// <summary>Reads $1.50, -€3, (2.00), 12,5 % or US$ 4. A percentage keeps its value as written.</summary>
    public static bool TryRead(ReadOnlySpan<char> text, out NumberText number)
    {
        number = default;
        int first = text.IndexOfAny(Digits);
        if (first < 0)
        {
            // Excel's accounting format shows zero as a currency sign and a dash.
            string sign = text is [_, .., '-'] ? new string(text[..^1].Trim()) : "";
            number = new NumberText(0, default, null) { Unit = sign };
            return IsCurrency(sign);
        }

        first -= first > 0 && text[first - 1] is '.' ? 1 : 0;
        int end = text.LastIndexOfAny(Digits) + 1;
        if (first > LongestAffix || text.Length - end > LongestAffix || (first == 0 && end == text.Length))
        {
            return false;
        }

        ReadOnlySpan<char> before = text[..first];
        ReadOnlySpan<char> after = text[end..];
        int brackets = before.Count('(');
        int minuses = before.Count('-') + before.Count('\u2212');
        string lead = Without(before, "(-+\u2212");
        string unit = lead + Without(after, ")");
        bool isSigned = brackets == after.Count(')') && brackets + minuses + before.Count('+') <= 1;
        bool isKnown = IsCurrency(unit) || (unit == "%" && lead == "") || (unit == "" && brackets == 1);
        if (!isSigned || !isKnown || !NumberText.TryReadBare(text[first..end], out NumberText bare))
        {
            return false;
        }

        int factor = brackets + minuses > 0 ? -1 : 1;
        number = new NumberText(factor * bare.Value, bare.Mark, factor * bare.Grouped) { Unit = unit };
        return true;
    }

    private static string Without(ReadOnlySpan<char> text, string marks) =>
        string.Concat(text.ToArray().Where(c => !char.IsWhiteSpace(c) && !marks.Contains(c)));

    private static bool IsCurrency(string unit) =>
        unit.Length is > 0 and <= LongestCurrency
        && char.GetUnicodeCategory(unit[^1]) == UnicodeCategory.CurrencySymbol
        && unit[..^1].All(char.IsAsciiLetterUpper);
}
