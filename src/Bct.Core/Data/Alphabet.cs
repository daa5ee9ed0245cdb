using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace Bct.Data;

/// <summary>The symbols of a sequence, in order: numbers when all of them are numbers, else strings.</summary>
[SuppressMessage("Naming", "CA1710", Justification = "The field's name for it.")]
public sealed class Alphabet : ValueList<object>
{
    private readonly string[] texts;
    private readonly Dictionary<string, int> codes = new(StringComparer.Ordinal);

    private Alphabet(string[] texts, bool isNumeric)
        : base(Array.ConvertAll(texts, text => isNumeric ? SymbolText.ToNumber(text) : text))
    {
        if (texts.Length > Limits.Symbols)
        {
            throw TooManySymbols();
        }

        this.texts = texts;
        IsNumeric = isNumeric;
        foreach (string text in texts)
        {
            if (!codes.TryAdd(text, codes.Count))
            {
                throw BctException.Argument("DuplicateSymbol", $"The alphabet names {PlainText.Quote(text)} twice. List each symbol once.");
            }
        }
    }

    internal bool IsNumeric { get; }

    /// <summary>Each symbol's text, by code.</summary>
    internal IReadOnlyList<string> Texts => texts;

    /// <summary>The given symbols, in the given order.</summary>
    public static Alphabet Of(IEnumerable<object> symbols)
    {
        string[] texts = [.. symbols.Select(SymbolText.Of)];
        if (texts.Length == 0 || Array.IndexOf(texts, "") >= 0)
        {
            throw BctException.Argument("EmptyAlphabet", "An alphabet needs at least one symbol, and none may be empty.");
        }

        return AsNumbers(texts) is { } numbers ? new Alphabet(numbers, true) : new Alphabet(texts, false);
    }

    /// <summary>The distinct symbols among these: by value when all are numbers, else in ordinal order.</summary>
    internal static Alphabet Sorted(IEnumerable<string> seen)
    {
        string[] texts = [.. seen];
        string[]? numbers = AsNumbers(texts);
        texts = [.. new HashSet<string>(numbers ?? texts)];
        Array.Sort(texts, numbers is null ? string.CompareOrdinal : CompareNumbers);
        return new Alphabet(texts, numbers is not null);
    }

    /// <summary>The symbols 0, 1 and so on.</summary>
    internal static Alphabet Numbered(int count) => Of(Enumerable.Range(0, count).Cast<object>());

    internal static BctException TooManySymbols() => BctException.Limit(
        "TooManySymbols", $"The data has more than {Limits.Symbols:N0} distinct symbols. If these are measurements, discretise them with -Threshold or -Bins.");

    /// <summary>The code of a symbol, by its text or else by its value; -1 when it is not in the alphabet.</summary>
    internal int CodeOf(string text) =>
        codes.TryGetValue(text, out int code) || (SymbolText.Canonical(text) is { } number && codes.TryGetValue(number, out code)) ? code : -1;

    /// <summary>The code of a symbol that a user named.</summary>
    internal int Require(string text, string where) => CodeOf(text) is >= 0 and int code ? code : throw Unknown(text, where);

    internal BctException Unknown(string text, string where) => BctException.BadData(
        "UnknownSymbol", $"The symbol {PlainText.Quote(text)} {where} is not in the alphabet ({PlainText.Some(texts)}). To allow it, list it in -Alphabet when the data is fitted.");

    internal bool SameAs(Alphabet other) => texts.AsSpan().SequenceEqual(other.texts);

    private static int CompareNumbers(string a, string b) =>
        double.Parse(a, CultureInfo.InvariantCulture).CompareTo(double.Parse(b, CultureInfo.InvariantCulture)) is not 0 and int order ? order : string.CompareOrdinal(a, b);

    private static string[]? AsNumbers(string[] texts)
    {
        string[] numbers = new string[texts.Length];
        for (int i = 0; i < texts.Length; i++)
        {
            if (SymbolText.Canonical(texts[i]) is not { } number)
            {
                return null;
            }

            numbers[i] = number;
        }

        return numbers;
    }
}
