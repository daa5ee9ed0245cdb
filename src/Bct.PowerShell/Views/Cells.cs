using System.ComponentModel;
using Bct.Data;
using Bct.Leaves;

namespace Bct.PowerShell.Views;

/// <summary>The text of table cells, for the module's views.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Cells
{
    private const int BarWidth = 20;
    private const int MostListed = 40;

    /// <summary>Users' text, with control characters made harmless.</summary>
    public static string Text(object? value) => PlainText.Visible(value is null ? "" : SymbolText.Of(Binding.Values.Unwrap(value)!));

    public static string Probability(double log) => PlainText.Probability(log);

    public static string Bar(double share) => new('█', (int)Math.Round(BarWidth * Math.Clamp(share, 0, 1)));

    public static string Context(string context) => ContextAlphabet.Shown(context);

    public static string Contexts(IEnumerable<string> contexts) => string.Join(", ", contexts.Take(MostListed + 1).Select((context, i) => i < MostListed ? Context(context) : "…"));

    public static string Numbers(IEnumerable<double> values) => string.Join(", ", values.Select(value => PlainText.Number(value, 7)));

    /// <summary>The numbers, from 0, that have a share worth showing.</summary>
    public static string Shares(IEnumerable<double> shares) =>
        string.Join("  ", shares.Select((share, number) => share >= 0.001 ? $"{number}: {PlainText.Number(share, 3)}" : null).OfType<string>());

    /// <summary>Each value with its interval, unless that has no width.</summary>
    public static string Intervals(double[] values, double[] lower, double[] upper, int digits = 3) => string.Join("  ", values.Select((value, i) =>
        PlainText.Number(value, digits) + (lower[i] < upper[i] ? $" [{PlainText.Number(lower[i], digits)}, {PlainText.Number(upper[i], digits)}]" : "")));

    public static string Summary(ContextRow row) => row.Summary;

    /// <summary>The likeliest symbols with their intervals.</summary>
    public static string Next(SymbolContext row) => string.Join("  ", Enumerable.Range(0, row.Alphabet.Count)
        .OrderByDescending(symbol => row.Probabilities[symbol]).Take(4).Order()
        .Select(symbol => $"{Text(row.Alphabet[symbol])}: {Intervals([row.Probabilities[symbol]], [row.Lower[symbol]], [row.Upper[symbol]])}"));
}
