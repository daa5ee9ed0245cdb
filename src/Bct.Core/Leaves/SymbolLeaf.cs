namespace Bct.Leaves;

/// <summary>One context's counts, and with them its Dirichlet posterior.</summary>
internal sealed class SymbolLeaf : Leaf
{
    // Below this concentration, all of a leaf's gamma draws could underflow together.
    private const double SmallConcentration = 0.1;

    private static readonly Comparer<SymbolCount> BySymbol = Comparer<SymbolCount>.Create(
        (a, b) => a.Symbol - b.Symbol
    );

    private readonly SymbolFamily family;

    public SymbolLeaf(SymbolFamily family, SymbolCount[] row)
    {
        this.family = family;
        Row = row;
        foreach (SymbolCount entry in row)
        {
            Observations += entry.Count;
        }
    }

    public SymbolCount[] Row { get; }

    public override long Observations { get; }

    public override double LogLikelihood =>
        Row.Sum(entry => entry.Count * Math.Log((double)entry.Count / Observations));

    public long[] Counts()
    {
        long[] counts = new long[family.Width];
        foreach ((int symbol, long count) in Row)
        {
            counts[symbol] = count;
        }

        return counts;
    }

    public long CountOf(int symbol)
    {
        int at = Array.BinarySearch(Row, new SymbolCount(symbol, 0), BySymbol);
        return at < 0 ? 0 : Row[at].Count;
    }

    /// <summary>
    /// By how much its points are likelier, in logarithms, at its own frequencies than at those of a leaf that includes
    /// them.
    /// </summary>
    public double GainOver(SymbolLeaf parent)
    {
        double gain = 0;
        foreach ((int symbol, long count) in Row)
        {
            double expected = (double)parent.CountOf(symbol) / parent.Observations * Observations;
            gain += count * Math.Log(count / expected);
        }

        return Math.Max(gain, 0);
    }

    /// <summary>The maximum-likelihood estimate.</summary>
    public double[] Frequencies() => Array.ConvertAll(Counts(), count => (double)count / Observations);

    public override void Estimate(Span<double> parameters)
    {
        Shapes(parameters);
        Normalise(parameters);
    }

    public override void Draw(RandomSource random, Span<double> parameters)
    {
        Shapes(parameters);
        if (family.Concentration >= SmallConcentration)
        {
            foreach (ref double value in parameters)
            {
                value = random.Gamma(value);
            }
        }
        else
        {
            foreach (ref double value in parameters)
            {
                value = random.LogGamma(value);
            }

            // A drawn probability is never 0: the chain must stay irreducible.
            double total = LogMath.Sum(parameters);
            foreach (ref double value in parameters)
            {
                value = Math.Max(Math.Exp(value - total), Doubles.FactorFloor);
            }
        }

        Normalise(parameters);
    }

    private static void Normalise(Span<double> weights)
    {
        double total = 0;
        foreach (double weight in weights)
        {
            total += weight;
        }

        foreach (ref double weight in weights)
        {
            weight /= total;
        }
    }

    private void Shapes(Span<double> shapes)
    {
        shapes.Fill(family.Concentration);
        foreach ((int symbol, long count) in Row)
        {
            shapes[symbol] += count;
        }
    }
}
