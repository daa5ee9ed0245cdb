using System.Globalization;
using System.Xml.Linq;
using Bct.Checks;
using Bct.Data;
using Bct.Inference;
using Bct.Plots;

namespace Bct.Reports;

/// <summary>Contexts as sentences in time order, each symbol in its colour.</summary>
internal sealed class ContextSentences(Alphabet alphabet, Palette palette)
{
    // These keep a sentence to a few lines: longer symbols are cut, repeats counted, and middle steps left out.
    private const int LongestSymbol = 56;
    private const int LongRepeat = 3;
    private const int MostSteps = 12;

    // A bar of a smaller share would hardly show, so the greater of two such is drawn as a quarter of its track.
    private const double SmallShare = 0.05;

    private string Start => alphabet.End >= 0 ? "the start of a case" : "the start";

    /// <summary>After A, then B, C follows 94% of the time; after B alone, 31%.</summary>
    public XElement Of(InformativeContext told)
    {
        bool first = told.Codes.Length == 1;
        object[] sentence =
        [
            .. Opening(told.Codes),
            .. Outcome(
                told.Symbol,
                told.Codes is [var only] && only == alphabet.Count ? " comes first " : " follows ",
                "the case ends "
            ),
            Html.Text("strong", PlainText.Percent(told.Share)),
            " of the time; ",
            .. first ? ["overall"] : (object[])["after ", .. Shorter(told.Codes[..^1]), " alone"],
            $", {PlainText.Percent(told.ParentShare)}.",
        ];
        return Item(
            sentence,
            told.Observations,
            told.Symbol,
            ("here", told.Share),
            (first ? "overall" : "shorter", told.ParentShare)
        );
    }

    /// <summary>After A, then B, C followed 5% of the time, and now 40%.</summary>
    public XElement Of(ContextChange change)
    {
        (_, int[] context, int symbol) = change.Told;
        object[] sentence =
        [
            change.Condition == "" ? "" : $"With {PlainText.Visible(change.Condition)}: ",
            .. Opening(context),
            .. Outcome(symbol, " came ", "the case ended "),
            $"{PlainText.Percent(change.Expected)} of the time before, and ",
            Html.Text("strong", PlainText.Percent(change.Observed)),
            " now.",
        ];
        return Item(sentence, change.Observations, symbol, ("before", change.Expected), ("now", change.Observed));
    }

    /// <summary>Symbols in time order, with nothing but blanks between them.</summary>
    public XElement Path(IEnumerable<int> codes) => Html.Tag("span", null, Joined([.. codes], " "));

    public XElement Symbol(int code)
    {
        string text = alphabet.Texts[code];
        XElement symbol = Html.Text("span", text == " " ? "␣" : alphabet.ShortText(code, LongestSymbol), "symbol");
        symbol.SetAttributeValue("style", $"border-color: {palette.Of(text)}");
        symbol.SetAttributeValue("title", text.Length > LongestSymbol ? PlainText.Visible(text) : null);
        return symbol;
    }

    private object[] Opening(int[] context) =>
        context switch
        {
            [] => ["Overall, "],
            [var only] when only == alphabet.Count => [$"At {Start}, "],
            _ => ["After ", .. Steps(context), ", "],
        };

    private object[] Outcome(int symbol, string verb, string ending) =>
        symbol == alphabet.End ? [ending] : [Symbol(symbol), verb];

    /// <summary>A parent that would take long to say again is only counted.</summary>
    private List<object> Shorter(int[] parent) =>
        parent.Sum(code => alphabet.Texts[code].Length) <= PlainText.ShortName
            ? Steps(parent)
            : [parent.Length == 1 ? "the last of them" : $"the last {parent.Length} of them"];

    /// <summary>Single characters read best as a word.</summary>
    private List<object> Steps(int[] context)
    {
        bool word =
            context.Length > 2 && context.All(code => code < alphabet.Count && alphabet.Texts[code].Length == 1);
        return Joined([.. Enumerable.Reverse(context)], word ? " " : ", then ");
    }

    /// <summary>A repeat is written once with its count, and the middle of a long list is left out.</summary>
    private List<object> Joined(int[] codes, string separator)
    {
        var steps = new List<object[]>();
        for (int i = 0, repeat; i < codes.Length; i += repeat)
        {
            repeat = codes.AsSpan(i).IndexOfAnyExcept(codes[i]) is > 0 and int other ? other : codes.Length - i;
            repeat = repeat < LongRepeat ? 1 : repeat;
            object step = codes[i] == alphabet.Count ? Start : Symbol(codes[i]);
            steps.Add(repeat > 1 ? [step, $"\u00a0×{repeat}"] : [step]);
        }

        if (steps.Count > MostSteps)
        {
            steps = [.. steps[..(MostSteps / 2)], ["…"], .. steps[^(MostSteps / 2)..]];
        }

        return [.. steps.SelectMany((step, i) => i == 0 ? step : [separator, .. step])];
    }

    private XElement Item(object[] sentence, long seen, int symbol, params (string Label, double Share)[] bars)
    {
        double most = bars.Max(bar => bar.Share);
        double whole = most is > 0 and < SmallShare ? 4 * most : 1;
        XElement[] Bar((string Label, double Share) bar)
        {
            XElement filled = Html.Tag("div", null);
            string colour = palette.Of(alphabet.Texts[symbol]);
            filled.SetAttributeValue(
                "style",
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"width: {100 * bar.Share / whole:f1}%; background: {colour}"
                )
            );
            return [Html.Text("span", bar.Label), Html.Tag("div", "track", filled)];
        }

        XElement words = Html.Tag(
            "p",
            null,
            sentence,
            " ",
            Html.Text("span", $"Seen {PlainText.Count(seen, "time")}.", "seen")
        );
        return Html.Tag("li", null, words, Html.Tag("div", "bars", bars.Select(Bar)));
    }
}
