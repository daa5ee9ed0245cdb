using System.Numerics;
using System.Runtime.CompilerServices;
using Bct.Leaves;

namespace Bct.Inference;

/// <summary>
/// For every component of a mixture at once: the sum over a row's symbols of a function of the symbol's parameter and
/// count, less the same function of the strength and the row's total. Each value is worked out once. One thread's tool.
/// </summary>
internal sealed class RowSums(DirichletMixture mixture, Func<double, long, double> term)
{
    private const int Width = DirichletMixture.Components;

    // A key is no larger than the alphabet, which leaves 44 bits for a count.
    private const int KeyBits = 20;

    // Symbols are of one class if they have the same parameters. It is 0 until it is known.
    private readonly int[] classOf = new int[mixture.Symbols];
    private readonly KeyNumbers classes = new();
    private readonly Table ofCells = new((k, symbol, count) => term(mixture.Parameter(k, symbol), count));
    private readonly Table ofTotals = new((k, _, total) => term(mixture.Strength(k), total));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Of(SymbolCount[] row, Span<double> sums)
    {
        sums.Clear();
        long total = 0;
        foreach ((int symbol, long count) in row)
        {
            total += count;
            if (classOf[symbol] == 0)
            {
                classOf[symbol] = 1 + classes.NumberOf(BitConverter.DoubleToInt64Bits(mixture.CentreOf(symbol)));
            }

            ReadOnlySpan<double> values = ofCells.Of(classOf[symbol], symbol, count);
            for (int k = 0; k < Width; k += Vector<double>.Count)
            {
                (new Vector<double>(sums[k..]) + new Vector<double>(values[k..])).CopyTo(sums[k..]);
            }
        }

        ReadOnlySpan<double> ofTotal = ofTotals.Of(0, 0, total);
        for (int k = 0; k < Width; k++)
        {
            sums[k] -= ofTotal[k];
        }
    }

    /// <summary>A function of the component, a symbol and a count. Symbols with the same key give the same.</summary>
    private sealed class Table(Func<int, int, long, double> function)
    {
        private readonly KeyNumbers known = new();
        private double[] values = new double[16 * Width];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public ReadOnlySpan<double> Of(int key, int symbol, long count)
        {
            int made = known.Count;
            int number = known.NumberOf((count << KeyBits) + key);
            if (number == made)
            {
                Arrays.Reserve(ref values, (made + 1L) * Width);
                for (int k = 0; k < Width; k++)
                {
                    values[(made * Width) + k] = function(k, symbol, count);
                }
            }

            return values.AsSpan(number * Width, Width);
        }
    }
}
