using System.Collections;
using System.ComponentModel;
using System.Text.RegularExpressions;
using Bct.Data;

namespace Bct.PowerShell.Views;

/// <summary>
/// The text of table cells, for the module's views. They take plain values, so that they serve deserialised rows too.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Cells
{
    private const int BarWidth = 20;
    private const int MostListed = 40;
    private const int MostSymbols = 4;
    private const int NarrowestTerminal = 80;

    // Smaller shares would lengthen the line and change no conclusion.
    private const double LeastShare = 0.001;

    /// <summary>The way in for views, since constrained language allows indexing but no method calls.</summary>
    public static CellIndex Of { get; } = new();

    /// <summary>Users' text, with control characters made harmless.</summary>
    public static string Text(object? value) =>
        Values.Unwrap(value) switch
        {
            null => "",
            ArrayList deserialised => string.Join(", ", deserialised.Cast<object>().Select(Text)),
            var item => PlainText.Visible(SymbolText.Of(item)),
        };

    /// <summary>
    /// Text cut to its share of what the other columns leave of the terminal. Left whole, it would push them off the
    /// edge, where PowerShell cuts the leading digits of numbers.
    /// </summary>
    public static string Fit(string text, int reserved, int shares)
    {
        int room =
            (Math.Max(NarrowestTerminal, Console.IsOutputRedirected ? 0 : Console.WindowWidth) - reserved) / shares;
        return string.Join(
            '\n',
            text.Split('\n')
                .Select(line => line.Length <= room ? line : $"{line[..(room / 2)]}…{line[^((room - 1) / 2)..]}")
        );
    }

    public static string Probability(double log) => PlainText.Probability(log);

    public static string Time(DateTime? time) => time is null ? "" : TimeAxis.Shown(time.Value);

    public static string Bar(double share) => new('█', (int)Math.Round(BarWidth * Math.Clamp(share, 0, 1)));

    /// <summary>A long repeat is written 0{40}, as Format-BctTree writes it.</summary>
    public static string Context(string context) =>
        Repeat().Replace(ContextAlphabet.Shown(context), run => $"{run.Value[0]}{{{run.Length}}}");

    /// <summary>A context with given columns, on several lines if it is long.</summary>
    public static string Wrapped(string context) => Line().Replace(Context(context), "$1\n").TrimEnd();

    public static string Contexts(string[] contexts) =>
        string.Join(
            ", ",
            contexts.Take(MostListed + 1).Select((context, i) => i < MostListed ? Context(context) : "…")
        );

    /// <summary>Each on a line of its own.</summary>
    public static string Lines(string[] texts) => string.Join('\n', texts.Select(Text));

    public static string Numbers(double[] values) =>
        string.Join(", ", values.Select(value => PlainText.Number(value, 7)));

    /// <summary>The numbers, from 0, that have a share worth showing.</summary>
    public static string Shares(double[] shares) =>
        string.Join(
            "  ",
            shares
                .Select((share, number) => share >= LeastShare ? $"{number}: {PlainText.Number(share, 3)}" : null)
                .OfType<string>()
        );

    /// <summary>Each value with its interval, unless that has no width.</summary>
    public static string Intervals(double[] values, double[] lower, double[] upper, int digits = 3) =>
        string.Join(
            "  ",
            values.Select(
                (value, i) =>
                    PlainText.Number(value, digits)
                    + (
                        lower[i] < upper[i]
                            ? $" [{PlainText.Number(lower[i], digits)}, {PlainText.Number(upper[i], digits)}]"
                            : ""
                    )
            )
        );

    /// <summary>
    /// The next symbol's law: all of a small alphabet in its order, or the likeliest of a large one. With intervals,
    /// each has a line.
    /// </summary>
    public static string Next(object[] alphabet, double[] probabilities, double[]? lower = null, double[]? upper = null)
    {
        bool all = alphabet.Length <= MostSymbols;
        IEnumerable<int> symbols = Enumerable.Range(0, alphabet.Length);
        return string.Join(
                lower is null ? "  " : "\n",
                (all ? symbols : symbols.OrderByDescending(symbol => probabilities[symbol]).Take(MostSymbols)).Select(
                    symbol =>
                        $"{Text(alphabet[symbol])}: "
                        + $"{Intervals([probabilities[symbol]], [lower?[symbol] ?? 0], [upper?[symbol] ?? 0])}"
                )
            ) + (all ? "" : " …");
    }

    [GeneratedRegex(@"(.)\1{5,}")]
    private static partial Regex Repeat();

    [GeneratedRegex(@"(.{1,19}|\S+)(?: |$)")]
    private static partial Regex Line();
}
