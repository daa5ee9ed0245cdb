using Bct.Leaves;

namespace Bct.Plots;

/// <summary>
/// What follows each context of one tree, as bars: shares of the next symbol, or signed coefficients.
/// </summary>
/// <param name="groups">The most rows that one context has.</param>
internal sealed class LeafBars(ContextRow[] all, int groups, Palette palette)
{
    private const double BarWidth = 220;

    // Of a large alphabet, a less likely symbol is not named beside its bar.
    private const double LeastNamed = 0.05;

    private readonly double largest = Math.Max(
        1,
        all.OfType<Regime>().SelectMany(regime => regime.Coefficients).Select(Math.Abs).DefaultIfEmpty().Max()
    );

    public double LineHeight =>
        groups > 1 ? Math.Clamp(6 * groups, 14, 36) + 5
        : all[0] is Regime ? 28
        : 17;

    public string Heading =>
        all[0] is Regime ? "coefficients"
        : groups > 1 ? "next symbol, by group"
        : "next symbol";

    public string Note =>
        groups > 1
            ? "Groups from the top: "
                + PlainText.Fitted(string.Join(", ", all.Take(groups).Select(row => ((SymbolContext)row).Group)), 56)
        : all[0] is Regime regime
            ? "In a longer context each digit is a bin, the most recent value first: "
                + PlainText.Fitted(regime.Bins, 60)
        : "Contexts read most recent symbol first.";

    public IEnumerable<(string Label, string Colour)> Key =>
        all[0] switch
        {
            SymbolContext when palette.HasOthers =>
            [
                .. palette.Key,
                ("another, as named", Palette.Other),
                ("the rest", Figure.Pale),
            ],
            SymbolContext => palette.Key,
            _ => [("positive, lag 1 first", Figure.Colours[0]), ("negative", Figure.Colours[1])],
        };

    public void Draw(Figure figure, ContextRow[] rows, double x, double middle)
    {
        double height = (LineHeight - 5) / Math.Max(rows.Length, 1);
        double top = middle - ((LineHeight - 5) / 2);
        for (int i = 0; i < rows.Length; i++)
        {
            if (rows[i] is Regime regime)
            {
                Coefficients(figure, regime, x, middle);
            }
            else
            {
                Shares(
                    figure,
                    (SymbolContext)rows[i],
                    x,
                    top + (i * height),
                    height - (rows.Length is > 1 and < 12 ? 1 : 0),
                    labelled: rows.Length == 1
                );
            }
        }
    }

    private void Shares(Figure figure, SymbolContext row, double x, double top, double height, bool labelled)
    {
        int[] shown = palette.HasOthers ? row.Likeliest() : [.. Enumerable.Range(0, row.Alphabet.Count)];
        figure.Box(x, top, BarWidth, height, Figure.Pale);
        figure.Width = Math.Max(figure.Width, x + BarWidth);
        double left = x;
        foreach (int symbol in shown)
        {
            string text = row.Alphabet.Texts[symbol];
            double width = BarWidth * row.Probabilities[symbol];
            string tip = $"{row.Group} {text}: {PlainText.Number(row.Probabilities[symbol])}".Trim();

            // A gap parts two greys.
            figure.Box(left, top, palette.HasOthers ? Math.Max(width - 1, 0) : width, height, palette.Of(text), tip);
            left += width;
        }

        if (labelled)
        {
            figure.Text(x + BarWidth + 8, top + (height / 2), Label(row, shown));
        }
    }

    /// <summary>With two symbols the rarer is named, since a share near 1 shows nothing in a few digits.</summary>
    private string Label(SymbolContext row, int[] shown)
    {
        const int Room = 46;
        int[] named = [.. shown.OrderByDescending(symbol => row.Probabilities[symbol])];
        named =
            row.Alphabet.Count == 2
                ? named[1..]
                :
                [
                    .. named.Where(
                        (symbol, rank) => rank == 0 || (palette.HasOthers && row.Probabilities[symbol] >= LeastNamed)
                    ),
                ];
        string Entry(int symbol) =>
            $"{row.Alphabet.ShortText(symbol, PlainText.ShortName)}: "
            + $"{PlainText.Number(row.Probabilities[symbol], 2)}";
        string label = Entry(named[0]);
        foreach (string more in named[1..].Select(Entry).TakeWhile(more => label.Length + more.Length < Room))
        {
            label += ", " + more;
        }

        return label;
    }

    private void Coefficients(Figure figure, Regime regime, double x, double middle)
    {
        double width = Math.Min(12, 80.0 / Math.Max(regime.Coefficients.Count, 1));
        figure.Line(Figure.Pale, (x, middle), (x + 80, middle));
        for (int lag = 0; lag < regime.Coefficients.Count; lag++)
        {
            double value = regime.Coefficients[lag];
            double height = 12 * Math.Abs(value) / largest;
            figure.Box(
                x + (lag * width),
                value > 0 ? middle - height : middle,
                0.85 * width,
                height,
                Figure.Colours[value > 0 ? 0 : 1],
                $"lag {lag + 1}: {PlainText.Number(value)}"
            );
        }

        figure.Text(
            x + 92,
            middle,
            $"{PlainText.Fitted(regime.Equation, 64)}, σ = {PlainText.Amount(regime.Sigma, 3)}"
        );
    }
}
