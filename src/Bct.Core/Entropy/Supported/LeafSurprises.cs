using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Entropy;

/// <summary>
/// The surprise of each observation in the likeliest supported tree, given the other observations of its leaf. Errors
/// of the rate and of the held-out loss follow it. One thread's tool.
/// </summary>
internal sealed class LeafSurprises(SupportedPosterior posterior)
{
    private readonly double[]?[] ofRow = new double[]?[posterior.Tree.Rows.Count];

    /// <summary>Of the symbol at a position of a text.</summary>
    public double At(Codes text, int position) => In(posterior.LeafAfter(text, position), text[position]);

    /// <summary>Of a symbol in one node; 0 if it never came there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double In(int node, int symbol)
    {
        SymbolCount[] row = posterior.Tree.Rows[posterior.Tree[node].Row];
        int low = 0;
        for (int high = row.Length - 1; low < high; )
        {
            int middle = (low + high) >>> 1;
            (low, high) = row[middle].Symbol < symbol ? (middle + 1, high) : (low, middle);
        }

        return row[low].Symbol == symbol ? Of(node)[low] : 0;
    }

    /// <summary>The mean and the variance over all observations.</summary>
    /// <param name="lessRoot">Whether to take each surprise less that with no memory.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MeanVariance Overall(bool lessRoot)
    {
        double sum = 0;
        double squares = 0;
        foreach (int leaf in posterior.Leaves())
        {
            SymbolCount[] row = posterior.Tree.Rows[posterior.Tree[leaf].Row];
            double[] surprises = Of(leaf);
            for (int i = 0; i < row.Length; i++)
            {
                double value = surprises[i] - (lessRoot ? In(0, row[i].Symbol) : 0);
                sum += row[i].Count * value;
                squares += row[i].Count * value * value;
            }
        }

        double mean = sum / posterior.Tree[0].Points;
        return new MeanVariance(mean, Math.Max(0, (squares / posterior.Tree[0].Points) - (mean * mean)));
    }

    /// <summary>Leaving one out, a mixture's probability is the harmonic mean of its components'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Of(int node)
    {
        int number = posterior.Tree[node].Row;
        if (ofRow[number] is { } known)
        {
            return known;
        }

        DirichletMixture mixture = posterior.Mixture;
        SymbolCount[] row = posterior.Tree.Rows[number];
        Span<double> shares = stackalloc double[DirichletMixture.Components];
        posterior.Shares(number, shares);
        double others = posterior.Tree[node].Points - 1;
        double[] surprises = new double[row.Length];
        for (int i = 0; i < row.Length; i++)
        {
            double inverse = 0;
            for (int k = 0; k < shares.Length; k++)
            {
                double weight = row[i].Count - 1 + mixture.Parameter(k, row[i].Symbol);
                inverse += shares[k] * (others + mixture.Strength(k)) / weight;
            }

            surprises[i] = Math.Log(inverse);
        }

        return ofRow[number] = surprises;
    }
}
