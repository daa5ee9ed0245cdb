using System.Text;

namespace Bct.Data;

/// <summary>
/// The symbols that contexts are made of, and contexts as text: most recent symbol first, run together when every
/// symbol is one character, else separated by spaces and in double quotes where needed.
/// </summary>
internal sealed class ContextAlphabet
{
    public const string Marker = "^";
    public const string Root = "λ";

    private readonly bool separated;

    public ContextAlphabet(Alphabet symbols, bool padded)
    {
        Symbols = symbols;
        Padded = padded;
        foreach (string text in symbols.Texts)
        {
            separated |= !IsCharacter(text) || (padded && text == Marker);
        }
    }

    /// <summary>The order in which a tree lists its contexts.</summary>
    public static Comparer<int[]> Order { get; } = Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));

    public Alphabet Symbols { get; }

    /// <summary>Whether the start marker, whose code follows the last symbol's, can end a context.</summary>
    public bool Padded { get; }

    /// <summary>The columns that a context may ask about. The codes of their answers follow the marker's.</summary>
    public Covariate[] Given { get; init; } = [];

    /// <summary>The children of a node that asks about the past.</summary>
    public int Arity => Symbols.Count + (Padded ? 1 : 0);

    /// <summary>
    /// The symbol after which a path starts afresh, or -1. Cases with no start marker have no start to go back to.
    /// </summary>
    public int Restart =>
        Padded || Symbols.End < 0
            ? Symbols.End
            : throw BctException.Argument(
                "CasesNotPadded",
                "These cases were fitted without a padded start, so how a case begins is not known. "
                    + "Fit them without -PadStart:$false."
            );

    public string Separator => separated ? " " : "";

    /// <summary>A context's text as people see it.</summary>
    public static string Shown(string context) => context.Length == 0 ? Root : PlainText.Visible(context);

    /// <summary>The codes of a given column's answers.</summary>
    public (int First, int Count) Answers(int column) =>
        (Symbols.Count + 1 + Given.Take(column).Sum(one => one.Count), Given[column].Count);

    public bool IsAnswer(int code) => code > Symbols.Count;

    /// <summary>A context without what it says of given columns.</summary>
    public int[] Past(int[] context) => Given.Length == 0 ? context : Array.FindAll(context, code => !IsAnswer(code));

    /// <summary>What it says of given columns comes first, in whatever order it asked.</summary>
    public string Format(int[] context) => Format(context, past => string.Join(Separator, past.Select(Format)));

    /// <summary>The same, with another way to write its past.</summary>
    public string Format(int[] context, Func<int[], string> past) =>
        Given.Length == 0
            ? past(context)
            : string.Join(
                ' ',
                context.Where(IsAnswer).Order().Select(Format).Append(past(Past(context))).Where(part => part != "")
            );

    public string Format(int code)
    {
        if (code >= Symbols.Count)
        {
            int column = Enumerable.Range(0, Given.Length).LastOrDefault(one => Answers(one).First <= code, -1);
            return column < 0 ? Marker : Given[column].Label(code - Answers(column).First);
        }

        string text = Symbols.Texts[code];
        bool quoted = separated && (text == Marker || text.AsSpan().ContainsAny(" \""));
        return quoted ? SymbolText.InQuotes(text) : text;
    }

    /// <summary>The context's symbols in time order.</summary>
    public ValueList<object> History(int[] context) =>
        new([.. Enumerable.Reverse(Past(context)).Select(code => code == Symbols.Count ? Marker : Symbols[code])]);

    public int[] Parse(string context)
    {
        if (context == Root && Symbols.CodeOf(Root) < 0)
        {
            return [];
        }

        IEnumerable<(string Text, bool Quoted)> parts = separated
            ? Split(context)
            : SymbolText.Characters(context).Select(character => (character, false));
        return
        [
            .. parts.Select(part =>
                Padded && part is (Marker, false)
                    ? Symbols.Count
                    : Symbols.Require(part.Text, $"in the context {PlainText.Quote(context)}")
            ),
        ];
    }

    /// <summary>
    /// The context of symbols in time order. One string that is not itself a symbol lists characters.
    /// </summary>
    public int[] FromHistory(IEnumerable<object> history) =>
        [
            .. ReadHistory(history)
                .Select(item => item.Code >= 0 ? item.Code : throw Symbols.Unknown(item.Text, "in the history")),
        ];

    /// <summary>The same, with the code -1 for a symbol that the alphabet has no room for.</summary>
    public (string Text, int Code)[] ReadHistory(IEnumerable<object> history)
    {
        string[] texts = [.. history.Select(SymbolText.Of)];
        if (texts is [var only] && Symbols.CodeOf(only) < 0 && (only.Length == 0 || Symbols.OwnTexts.All(IsCharacter)))
        {
            texts = [.. SymbolText.Characters(only)];
        }

        int CodeOf(string text, int place) =>
            Symbols.CodeOf(text) is >= 0 and int code ? code
            : Padded && place == 0 && text == Marker ? Symbols.Count
            : Symbols.New;
        return [.. texts.Select((text, place) => (text, CodeOf(text, place))).Reverse()];
    }

    /// <summary>The parts of a separated context.</summary>
    public static IEnumerable<(string Text, bool Quoted)> Split(string context)
    {
        var part = new StringBuilder();
        bool inside = false;
        bool quoted = false;
        for (int i = 0; i <= context.Length; i++)
        {
            if (i == context.Length || (context[i] == ' ' && !inside))
            {
                if (part.Length > 0)
                {
                    yield return (part.ToString(), quoted);
                }

                part.Clear();
                quoted = false;
            }
            else if (context[i] != '"')
            {
                part.Append(context[i]);
            }
            else if (inside && i + 1 < context.Length && context[i + 1] == '"')
            {
                part.Append(context[i++]);
            }
            else
            {
                inside = !inside;
                quoted = true;
            }
        }
    }

    private static bool IsCharacter(string text) => text.Length <= (char.IsHighSurrogate(text[0]) ? 2 : 1);
}
