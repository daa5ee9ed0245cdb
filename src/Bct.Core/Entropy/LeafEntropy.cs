using System.Runtime.CompilerServices;
using Bct.Leaves;
using MathNet.Numerics;

namespace Bct.Entropy;

/// <summary>
/// The mean and variance of the entropy of a law with a Dirichlet posterior (Wolpert and Wolf, 1995).
/// </summary>
internal sealed class LeafEntropy(int symbols, double concentration)
{
    // Smaller counts are looked up. A longer table would cost each sampler more to fill.
    private const int TableLength = 1024;

    private readonly Shape[] cells = Table(concentration);
    private readonly Shape[] totals = Table(symbols * concentration);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Mean, double Variance) Of(Tally counts)
    {
        Shape total =
            counts.Total < TableLength ? totals[counts.Total] : Shape.Of((symbols * concentration) + counts.Total);
        var sums = default(Sums);
        sums.Add(cells[0], total, symbols - counts.Symbols.Length);
        foreach (int symbol in counts.Symbols)
        {
            long count = counts[symbol];
            sums.Add(count < TableLength ? cells[count] : Shape.Of(concentration + count), total, 1);
        }

        double mean = -(sums.Linear / total.Size) - (1 / (total.Size + 1));
        double square = (((sums.Linear * sums.Linear) + sums.Own) / (total.Size * (total.Size + 1))) - total.Trigamma;
        return (Math.Max(mean, 0), Math.Max(square - (mean * mean), 0));
    }

    private static Shape[] Table(double start) =>
        [.. Enumerable.Range(0, TableLength).Select(count => Shape.Of(start + count))];

    /// <summary>A Dirichlet parameter a, with ψ(a + 2) and ψ'(a + 2).</summary>
    private readonly record struct Shape(double Size, double Digamma, double Trigamma)
    {
        public static Shape Of(double size) =>
            new(size, SpecialFunctions.DiGamma(size + 2), LogMath.Trigamma(size + 2));
    }

    private struct Sums
    {
        /// <summary>Σ a (ψ(a + 1) - ψ(A + 2)), whose square holds the terms of all pairs of symbols.</summary>
        public double Linear;

        /// <summary>What the term of each symbol with itself adds to its share of that square.</summary>
        public double Own;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Shape cell, Shape total, int times)
        {
            double twice = cell.Digamma - total.Digamma;
            double once = cell.Size * (twice - (1 / (cell.Size + 1)));
            Linear += times * once;
            Own += times * ((cell.Size * (cell.Size + 1) * ((twice * twice) + cell.Trigamma)) - (once * once));
        }
    }
}
