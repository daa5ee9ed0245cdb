using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Bct.Leaves;

/// <summary>A function of a count, from a table while the count is small.</summary>
internal readonly struct CountFunction(double[] table, Func<long, double> beyond)
{
    /// <summary>From here on, Stirling's series is accurate enough to take over from a table.</summary>
    public const int ShortestTable = 16;

    /// <summary>Nearly all counts are smaller, and a table this long still fits in the cache.</summary>
    public const int TableLength = 4096;
    private const int MostRemembered = 64;

    // Many small fits in a row would otherwise spend their time on the same tables.
    private static readonly ConcurrentDictionary<double, CountFunction> Risings = [];

    /// <summary>The values at the counts that the table holds.</summary>
    public ReadOnlySpan<double> Small => table;

    /// <summary>n ln n.</summary>
    public static CountFunction TimesLog() =>
        new([0, .. Enumerable.Range(1, TableLength - 1).Select(n => n * Math.Log(n))], n => n * Math.Log(n));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(long count) => (ulong)count < (ulong)table.Length ? table[count] : beyond(count);

    /// <summary>
    /// ln Γ(a + n) - ln Γ(a). The table is a compensated sum of logarithms. Past it comes the difference of two
    /// Stirling series, which, unlike a difference of log-gammas, stays accurate when a is large.
    /// </summary>
    public static CountFunction LogRising(double a)
    {
        if (Risings.TryGetValue(a, out CountFunction known))
        {
            return known;
        }

        if (Risings.Count > MostRemembered)
        {
            Risings.Clear();
        }

        return Risings[a] = NewLogRising(a, TableLength);
    }

    /// <summary>The same with a table of its own, no shorter than <see cref="ShortestTable"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CountFunction NewLogRising(double a, int length)
    {
        double[] table = new double[length];
        double lost = 0;
        for (int n = 1; n < table.Length; n++)
        {
            double term = Math.Log(a + (n - 1)) - lost;
            table[n] = table[n - 1] + term;
            lost = table[n] - table[n - 1] - term;
        }

        static double Series(double x) => ((1.0 / 12) - (((1.0 / 360) - (1 / (1260 * x * x))) / (x * x))) / x;
        double start = a + (table.Length - 1);
        double atStart = table[^1] - Series(start);
        return new CountFunction(table, n =>
        {
            double more = n - (table.Length - 1);
            return atStart
                + ((start - 0.5) * LogMath.Log1P(more / start))
                + (more * (Math.Log(start + more) - 1))
                + Series(start + more);
        });
    }
}

/// <summary>A score of next-symbol counts: the sum of Cell(count) over the symbols, less Total(their sum).</summary>
internal sealed class CountScore(CountFunction cell, CountFunction total)
{
    public readonly CountFunction Cell = cell;
    public readonly CountFunction Total = total;

    /// <summary>The log evidence under a symmetric Dirichlet prior.</summary>
    public static CountScore Dirichlet(int symbols, double concentration) =>
        new(CountFunction.LogRising(concentration), CountFunction.LogRising(symbols * concentration));

    /// <summary>The maximised log likelihood.</summary>
    public static CountScore Likelihood()
    {
        var function = CountFunction.TimesLog();
        return new CountScore(function, function);
    }
}
