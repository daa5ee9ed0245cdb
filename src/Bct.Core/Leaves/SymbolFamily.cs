using Bct.Data;

namespace Bct.Leaves;

/// <summary>Leaves whose parameters are next-symbol probabilities, with a symmetric Dirichlet prior.</summary>
internal sealed class SymbolFamily : LeafFamily
{
    // Within these, products with counts and with each other stay in the range of a double.
    private const double LeastConcentration = 1e-100;
    private const double MostConcentration = 1e100;

    public SymbolFamily(ContextAlphabet contexts, double concentration)
        : base(contexts)
    {
        Concentration = CheckedConcentration(concentration);
        Unseen = new SymbolLeaf(this, []);
    }

    public Alphabet Alphabet => Contexts.Symbols;

    public double Concentration { get; }

    public override int Width => Alphabet.Count;

    public override int FreeParameters => Width - 1;

    public override SymbolLeaf Unseen { get; }

    public static double CheckedConcentration(double concentration) =>
        concentration is >= LeastConcentration and <= MostConcentration
            ? concentration
            : throw BctException.Argument(
                "BadConcentration",
                "-Concentration must be a positive number from 1e-100 to 1e100, such as 0.5; "
                    + $"it is {PlainText.Number(concentration)}."
            );

    public override SymbolContext Describe(ContextFacts facts, Leaf leaf, double[]? parameters) =>
        new(facts, this, (SymbolLeaf)leaf, parameters);

    /// <summary>A quantile of each symbol's probability, whose law is a mixture of betas.</summary>
    public double[] Bounds((double Weight, Leaf Leaf)[] mixture, double probability)
    {
        long[][] counts = Array.ConvertAll(mixture, part => ((SymbolLeaf)part.Leaf).Counts());
        double Quantile(int symbol) =>
            Quantiles.OfBetas(
                [
                    .. mixture.Select(
                        (part, i) =>
                            (
                                part.Weight,
                                counts[i][symbol] + Concentration,
                                part.Leaf.Observations - counts[i][symbol] + (FreeParameters * Concentration)
                            )
                    ),
                ],
                probability
            );

        // Most symbols of a large alphabet have the same few counts, and so the same quantile.
        var known = new Dictionary<string, double>();
        return
        [
            .. Enumerable
                .Range(0, Width)
                .Select(symbol =>
                    string.Join(',', counts.Select(row => row[symbol])) is var key
                    && known.TryGetValue(key, out double value)
                        ? value
                        : known[key] = Quantile(symbol)
                ),
        ];
    }
}
