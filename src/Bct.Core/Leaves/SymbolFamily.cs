using System.Collections.Concurrent;
using Bct.Data;

namespace Bct.Leaves;

/// <summary>Leaves whose parameters are next-symbol probabilities, with a symmetric Dirichlet prior.</summary>
internal sealed class SymbolFamily : LeafFamily
{
    // Most symbols of a large alphabet have the same few counts, and so the same interval.
    private ConcurrentDictionary<(long Count, long Total, double Probability), double>? quantiles;

    public SymbolFamily(ContextAlphabet contexts, double concentration)
        : base(contexts)
    {
        Concentration = concentration is >= 1e-100 and <= 1e100 ? concentration : throw BctException.Argument(
            "BadConcentration", $"-Concentration must be a positive number from 1e-100 to 1e100, such as 0.5; it is {PlainText.Number(concentration)}.");
        Unseen = new SymbolLeaf(this, []);
    }

    public Alphabet Alphabet => Contexts.Symbols;

    public double Concentration { get; }

    public override int Width => Alphabet.Count;

    public override int FreeParameters => Width - 1;

    public override SymbolLeaf Unseen { get; }

    public override SymbolContext Describe(ContextFacts facts, Leaf leaf, double[]? parameters)
    {
        var counted = (SymbolLeaf)leaf;
        if (parameters is not null)
        {
            return new SymbolContext(facts, counted, parameters, (symbol, _) => parameters[symbol]);
        }

        double[] means = new double[Width];
        counted.Estimate(means);
        return new SymbolContext(facts, counted, means, (symbol, probability) => Quantile(counted.CountOf(symbol), counted.Observations, probability));
    }

    /// <summary>The beta law of one symbol's probability.</summary>
    public (double A, double B) Marginal(long count, long total) => (count + Concentration, total - count + (FreeParameters * Concentration));

    private double Quantile(long count, long total, double probability) => (quantiles ??= []).GetOrAdd((count, total, probability), _ =>
    {
        (double a, double b) = Marginal(count, total);
        return Quantiles.OfBeta(a, b, probability);
    });
}
