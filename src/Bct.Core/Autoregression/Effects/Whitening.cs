using System.Runtime.CompilerServices;
using Bct.Leaves;

namespace Bct.Autoregression;

/// <summary>
/// A linear filter that takes the season and the memory out of a series, as Cochrane and Orcutt (1949) do. Without it,
/// any two series that drift or cycle would seem to explain each other.
/// </summary>
internal sealed class Whitening
{
    private const int NearLags = 3;

    // A lag needs so many values to be fitted, and a season's own lags so many cycles.
    private const int ValuesPerLag = 12;
    private const int FewestCycles = 6;

    private readonly int[] phases;
    private readonly int[] lags;
    private readonly double[] coefficients;

    /// <param name="skips">What comes before each value; see <see cref="Spacing"/>.</param>
    public Whitening(double[] values, int[] skips, int period)
    {
        Period = period;
        phases = new int[values.Length];
        for (int i = 1; i < phases.Length; i++)
        {
            phases[i] = skips[i] == Spacing.Afresh ? 0 : (int)((phases[i - 1] + 1L + skips[i]) % period);
        }

        IEnumerable<int> near = Enumerable.Range(1, Math.Clamp(values.Length / ValuesPerLag, 1, NearLags));
        lags = [.. near.Union(period > 1 && values.Length > FewestCycles * period ? [period, period + 1] : [])];
        coefficients = Autoregression(Centred([.. values], 0));
    }

    public int Period { get; }

    /// <summary>The numbers that it has fitted.</summary>
    public int Parameters => Period + lags.Length;

    /// <summary>The coefficient of the last value.</summary>
    public double Persistence => coefficients[0];

    /// <summary>The first few values only give context, and are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Apply(ReadOnlySpan<double> values)
    {
        double[] centred = Centred(values.ToArray(), 0);
        double[] white = centred[lags[^1]..];
        for (int j = 0; j < lags.Length; j++)
        {
            for (int i = 0, from = lags[^1] - lags[j]; i < white.Length; i++)
            {
                white[i] -= coefficients[j] * centred[from + i];
            }
        }

        return Centred(white, lags[^1]);
    }

    /// <summary>By least squares, beside a straight line in time.</summary>
    private double[] Autoregression(double[] values)
    {
        double[] factor = new double[Factor.Size(lags.Length + 3)];
        double[] row = new double[lags.Length + 3];
        for (int i = lags[^1]; i < values.Length; i++)
        {
            (row[0], row[1], row[^1]) = (1, i, values[i]);
            for (int j = 0; j < lags.Length; j++)
            {
                row[2 + j] = values[i - lags[j]];
            }

            Factor.Add(factor, row, 1);
        }

        double[] solution = new double[lags.Length + 2];
        Factor.Solve(factor, solution);

        // Values with no noise leave some lags free, and rounding then gives them any size.
        return solution[2..].All(one => Math.Abs(one) <= lags.Length + 1) ? solution[2..] : new double[lags.Length];
    }

    /// <summary>Takes the mean of each phase off values that start at some place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Centred(double[] values, int first)
    {
        var sums = new (double Sum, int Count)[Period];
        for (int i = 0; i < values.Length; i++)
        {
            sums[phases[first + i]].Sum += values[i];
            sums[phases[first + i]].Count++;
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] -= sums[phases[first + i]].Sum / sums[phases[first + i]].Count;
        }

        return values;
    }
}
