using Bct.Leaves;

namespace Bct.Plots;

/// <summary>What follows each context of one tree, as bars: shares of the next symbol, or signed coefficients.</summary>
/// <param name="groups">The most rows that one context has.</param>
internal sealed class LeafBars(ContextRow[] all, int groups)
{
    private const double BarWidth = 220;
    private const int Named = 3;

    private readonly double largest = Math.Max(1, all.OfType<Regime>().SelectMany(regime => regime.Coefficients).Select(Math.Abs).DefaultIfEmpty().Max());

    public double LineHeight => groups > 1 ? Math.Clamp(6 * groups, 14, 36) + 5 : all[0] is Regime ? 28 : 17;

    public string Heading => all[0] is Regime ? "coefficients" : groups > 1 ? "next symbol, by group" : "next symbol";

    public string Note => groups > 1
        ? "Groups from the top: " + Figure.Fitted(string.Join(", ", all.Take(groups).Select(row => ((SymbolContext)row).Group)), 56)
        : all[0] is Regime regime ? "In a longer context each digit is a bin, the most recent value first: " + Figure.Fitted(regime.Bins, 60)
        : "Contexts read most recent symbol first.";

    /// <summary>With more symbols than colours, a colour stands for a rank within each context.</summary>
    public IEnumerable<(string Label, string Colour)> Key => all[0] switch
    {
        SymbolContext row when ByRank(row) => [("likeliest", Figure.Colours[0]), ("second", Figure.Colours[1]), ("third", Figure.Colours[2]), ("all others", Figure.Pale)],
        SymbolContext row => row.Alphabet.Texts.Zip(Figure.Colours),
        _ => [("positive, lag 1 first", Figure.Colours[0]), ("negative", Figure.Colours[1])],
    };

    public void Draw(Figure figure, ContextRow[] rows, double x, double middle)
    {
        double height = (LineHeight - 5) / Math.Max(rows.Length, 1), top = middle - ((LineHeight - 5) / 2);
        for (int i = 0; i < rows.Length; i++)
        {
            if (rows[i] is Regime regime)
            {
                Coefficients(figure, regime, x, middle);
            }
            else
            {
                Shares(figure, (SymbolContext)rows[i], x, top + (i * height), height - (rows.Length is > 1 and < 12 ? 1 : 0), labelled: rows.Length == 1);
            }
        }
    }

    private static bool ByRank(SymbolContext row) => row.Alphabet.Count > Figure.Colours.Length;

    private static void Shares(Figure figure, SymbolContext row, double x, double top, double height, bool labelled)
    {
        IEnumerable<int> symbols = Enumerable.Range(0, row.Alphabet.Count);
        int[] shown = [.. ByRank(row) ? symbols.OrderByDescending(symbol => row.Probabilities[symbol]).Take(Named) : symbols];
        figure.Box(x, top, BarWidth, height, Figure.Pale);
        figure.Width = Math.Max(figure.Width, x + BarWidth);
        double left = x;
        for (int i = 0; i < shown.Length; i++)
        {
            double probability = row.Probabilities[shown[i]], width = BarWidth * probability;
            figure.Box(left, top, width, height, Figure.Colours[i], $"{row.Group} {row.Alphabet.Texts[shown[i]]}: {PlainText.Number(probability)}".Trim());
            left += width;
        }

        // With two symbols the rarer is named, since a share near 1 shows nothing in a few digits.
        IEnumerable<int> named = shown.Length == 2 ? [shown.MinBy(symbol => row.Probabilities[symbol])]
            : shown.OrderByDescending(symbol => row.Probabilities[symbol]).Where((symbol, rank) => rank == 0 || (ByRank(row) && row.Probabilities[symbol] >= 0.05));
        if (labelled)
        {
            figure.Text(x + BarWidth + 8, top + (height / 2), string.Join(", ", named.Select(symbol => $"{Figure.Fitted(row.Alphabet.Texts[symbol], 18)}: {PlainText.Number(row.Probabilities[symbol], 2)}")));
        }
    }

    private void Coefficients(Figure figure, Regime regime, double x, double middle)
    {
        double width = Math.Min(12, 80.0 / Math.Max(regime.Coefficients.Count, 1));
        figure.Line(Figure.Pale, (x, middle), (x + 80, middle));
        for (int lag = 0; lag < regime.Coefficients.Count; lag++)
        {
            double value = regime.Coefficients[lag], height = 12 * Math.Abs(value) / largest;
            figure.Box(x + (lag * width), value > 0 ? middle - height : middle, 0.85 * width, height, Figure.Colours[value > 0 ? 0 : 1], $"lag {lag + 1}: {PlainText.Number(value)}");
        }

        figure.Text(x + 92, middle, $"{Figure.Fitted(regime.Equation, 64)}, σ = {PlainText.Number(regime.Sigma, 3)}");
    }
}
