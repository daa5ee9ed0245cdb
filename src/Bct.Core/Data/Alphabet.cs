using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace Bct.Data;

/// <summary>
/// The symbols of a sequence, in order: numbers when all of them are numbers, else strings. That of cases goes on with
/// &lt;end&gt;, and that of their model with &lt;new&gt;. Each takes more brackets if the data has a symbol of its
/// name.
/// </summary>
[SuppressMessage("Naming", "CA1710", Justification = "The field's name for it.")]
public sealed class Alphabet : ValueList<object>
{
    private readonly string[] texts;
    private readonly Dictionary<string, int> codes = new(StringComparer.Ordinal);
    private ConcurrentDictionary<int, string[]>? shortTexts;

    /// <param name="marks">How many of the end symbol and the new symbol follow the data's own.</param>
    private Alphabet(string[] own, bool isNumeric, int marks = 0)
        : base(Symbols(own, isNumeric, marks))
    {
        if (Count > Limits.Symbols)
        {
            throw TooManySymbols();
        }

        texts = marks == 0 ? own : [.. own, .. Marks(own, marks)];
        OwnCount = own.Length;
        IsNumeric = isNumeric;
        foreach (string text in texts)
        {
            if (!codes.TryAdd(text, codes.Count))
            {
                throw BctException.Argument(
                    "DuplicateSymbol",
                    $"The alphabet names {PlainText.Quote(text)} twice. List each symbol once."
                );
            }
        }
    }

    /// <summary>Whether the data's own symbols are all numbers.</summary>
    internal bool IsNumeric { get; }

    /// <summary>Each symbol's text, by code.</summary>
    internal IReadOnlyList<string> Texts => texts;

    /// <summary>How many symbols are the data's own. They come first.</summary>
    internal int OwnCount { get; }

    internal string[] OwnTexts => texts[..OwnCount];

    internal int MarkCount => texts.Length - OwnCount;

    /// <summary>The code of the symbol that ends a case, or -1.</summary>
    internal int End => MarkCount > 0 ? OwnCount : -1;

    /// <summary>The code that stands for any symbol not listed, or -1.</summary>
    internal int New => MarkCount > 1 ? OwnCount + 1 : -1;

    /// <summary>The given symbols, in the given order.</summary>
    public static Alphabet Of(IEnumerable<object> symbols)
    {
        string[] texts = [.. symbols.Select(SymbolText.Of)];
        if (texts.Length == 0 || Array.IndexOf(texts, "") >= 0)
        {
            throw BctException.Argument(
                "EmptyAlphabet",
                "An alphabet needs at least one symbol, and none may be empty."
            );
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

    internal static BctException TooManySymbols() =>
        BctException.Limit(
            "TooManySymbols",
            $"The data has more than {Limits.Symbols:N0} distinct symbols. If these are measurements, "
                + "discretise them with -Threshold or -Bins."
        );

    /// <summary>The code of a symbol, by its text or else by its value; -1 when it is not in the alphabet.</summary>
    internal int CodeOf(string text) =>
        codes.TryGetValue(text, out int code)
        || (SymbolText.Canonical(text) is { } number && codes.TryGetValue(number, out code))
            ? code
            : -1;

    /// <summary>The code of a symbol that a user named.</summary>
    internal int Require(string text, string where) =>
        CodeOf(text) is >= 0 and int code ? code : throw Unknown(text, where);

    internal BctException Unknown(string text, string where) =>
        BctException.BadData(
            "UnknownSymbol",
            $"The symbol {PlainText.Quote(text)} {where} is not in the alphabet ({PlainText.Some(texts)}). "
                + "To allow it, list it in -Alphabet when the data is fitted."
        );

    /// <summary>A symbol in about so many characters, which still tell it from the others.</summary>
    internal string ShortText(int code, int most) =>
        texts[code].Length <= most
            ? PlainText.Visible(texts[code])
            : LazyInitializer.EnsureInitialized(ref shortTexts).GetOrAdd(most, _ => ShortNames.Of(texts, most))[code];

    internal bool SameAs(Alphabet other) =>
        this == other || (OwnCount == other.OwnCount && texts.AsSpan().SequenceEqual(other.texts));

    internal Alphabet WithMarks(int marks) => marks == MarkCount ? this : new Alphabet(OwnTexts, IsNumeric, marks);

    internal Alphabet WithEnd() => WithMarks(1);

    internal Alphabet WithEndAndNew() => WithMarks(2);

    /// <summary>
    /// For each code, that of the same symbol in another alphabet, or -1. No text of the data is taken for a mark.
    /// </summary>
    internal int[] MapTo(Alphabet other)
    {
        int[] map = new int[Count];
        for (int code = 0; code < OwnCount; code++)
        {
            int found = other.CodeOf(texts[code]);
            map[code] = found < other.OwnCount ? found : -1;
        }

        for (int mark = 0; mark < MarkCount; mark++)
        {
            map[OwnCount + mark] = mark < other.MarkCount ? other.OwnCount + mark : -1;
        }

        return map;
    }

    private static object[] Symbols(string[] own, bool isNumeric, int marks)
    {
        object[] symbols = Array.ConvertAll(own, text => isNumeric ? SymbolText.ToNumber(text) : text);
        return marks == 0 ? symbols : [.. symbols, .. Marks(own, marks)];
    }

    private static IEnumerable<string> Marks(string[] own, int count)
    {
        foreach (string name in ((string[])["end", "new"]).Take(count))
        {
            string mark = $"<{name}>";
            while (own.Contains(mark))
            {
                mark = $"<{mark}>";
            }

            yield return mark;
        }
    }

    private static int CompareNumbers(string a, string b) =>
        double.Parse(a, CultureInfo.InvariantCulture).CompareTo(double.Parse(b, CultureInfo.InvariantCulture))
            is not 0
                and int order
            ? order
            : string.CompareOrdinal(a, b);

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
