using System.Globalization;
using Bct.Data;

namespace Bct.Reading;

/// <summary>Warns of symbols that are probably slips. They stay symbols: only the user can say otherwise.</summary>
internal static class StraySymbols
{
    // In a larger alphabet, such as the words of a text, odd and similar symbols are to be expected.
    private const int LargestAlphabet = 200;
    private const int MostStrays = 2;

    // From these shares on, marks among letters and words among numbers are symbols like the rest, as X is in 1, X, 2.
    private const double RareMarks = 0.01;
    private const double RareWords = 0.1;

    /// <param name="counts">
    /// How often each symbol occurs. It takes a pass over the data, and is asked only when there are suspects.
    /// </param>
    public static void Review(string name, Alphabet alphabet, bool areCharacters, Func<int[]> counts, Work work)
    {
        if (alphabet.IsNumeric || alphabet.Count > LargestAlphabet)
        {
            return;
        }

        Func<string, bool> isUsual = areCharacters ? text => text.All(char.IsLetterOrDigit) : NumberText.IsNumber;
        if (
            RareOthers(alphabet.Texts, isUsual, counts, areCharacters ? RareMarks : RareWords) is { Length: > 0 } strays
        )
        {
            work.Warn(
                $"Among its {(areCharacters ? "letters or digits" : "numbers")}, "
                    + $"{PlainText.Quote(name)} has a few {PlainText.Some(strays)}, which became symbols. "
                    + "If they mark gaps or missing values, list them in -Missing of Import-BctSequence or "
                    + "ConvertTo-BctSequence."
            );
        }
        else if (!areCharacters && Lookalikes(alphabet.Texts) is { } alike)
        {
            work.Warn(
                $"{PlainText.Quote(name)} has the symbols {PlainText.Some(alike)}, which differ only in case, "
                    + "spacing or how they were typed, and were kept apart. If they are one, spell them alike."
            );
        }
    }

    /// <summary>Warns of a symbol that is new to a model only by how it was typed.</summary>
    public static void ReviewAgainst(Alphabet known, Sequence later, Work work)
    {
        string[] unknown = Array.FindAll(later.Alphabet.OwnTexts, text => known.CodeOf(text) < 0);
        if (unknown.Length == 0 || known.IsNumeric || known.Count > LargestAlphabet)
        {
            return;
        }

        ILookup<string, string> alike = Loosely(known.OwnTexts);
        if (Loosely(unknown).FirstOrDefault(group => alike.Contains(group.Key)) is { } found)
        {
            work.Warn(
                $"{PlainText.Quote(later.Name)} has {PlainText.Quote(found.First())} where the model has "
                    + $"{PlainText.Quote(alike[found.Key].First())}. They differ only in case, spacing or how they "
                    + "were typed, and it counts as a new symbol. If they are one, spell them alike."
            );
        }
    }

    /// <summary>
    /// The one or two symbols that are not of the usual kind, if they make up less than a share of the data.
    /// </summary>
    private static string[] RareOthers(
        IReadOnlyList<string> texts,
        Func<string, bool> isUsual,
        Func<int[]> counts,
        double share
    )
    {
        int[] others = [.. Enumerable.Range(0, texts.Count).Where(code => !isUsual(texts[code]))];
        if (others.Length is 0 or > MostStrays || texts.Count - others.Length < 2)
        {
            return [];
        }

        int[] seen = counts();
        return others.Sum(code => seen[code]) < share * seen.Sum() ? Array.ConvertAll(others, code => texts[code]) : [];
    }

    private static string[]? Lookalikes(IReadOnlyList<string> texts) =>
        Loosely(texts).FirstOrDefault(group => group.Count() > 1)?.ToArray();

    /// <summary>Codes of one or two letters, such as N and n or Aa and aa, often differ by case on purpose.</summary>
    private static ILookup<string, string> Loosely(IEnumerable<string> texts) =>
        texts
            .Where(text => text.Length > 2 && text.Any(char.IsLetter))
            .ToLookup(
                text => text.Trim().TrimEnd('.'),
                StringComparer.Create(
                    CultureInfo.InvariantCulture,
                    CompareOptions.IgnoreCase | CompareOptions.IgnoreWidth
                )
            );
}
