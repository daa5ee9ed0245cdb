using System.Runtime.CompilerServices;

namespace Bct.Leaves;

/// <summary>A function of a count, from a table while the count is small.</summary>
internal readonly struct CountFunction(double[] table, Func<long, double> beyond)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(long count) => (ulong)count < (ulong)table.Length ? table[count] : beyond(count);

    /// <summary>
    /// ln Γ(a + n) - ln Γ(a). The table is a compensated sum of logarithms. Past it comes the difference of two
    /// Stirling series, which, unlike a difference of log-gammas, stays accurate when a is large.
    /// </summary>
    public static CountFunction LogRising(double a, long mostCount)
    {
        double[] table = new double[TableLength(mostCount)];
        double lost = 0;
        for (int n = 1; n < table.Length; n++)
        {
            double term = Math.Log(a + (n - 1)) - lost;
            table[n] = table[n - 1] + term;
            lost = table[n] - table[n - 1] - term;
        }

        static double Series(double x) => ((1.0 / 12) - (((1.0 / 360) - (1 / (1260 * x * x))) / (x * x))) / x;
        double start = a + (table.Length - 1), atStart = table[^1] - Series(start);
        return new CountFunction(table, n =>
        {
            double more = n - (table.Length - 1);
            return atStart + ((start - 0.5) * LogMath.Log1P(more / start)) + (more * (Math.Log(start + more) - 1)) + Series(start + more);
        });
    }

    /// <summary>n ln n.</summary>
    public static CountFunction TimesLog(long mostCount)
    {
        static double Exact(long n) => n * Math.Log(n);
        double[] table = new double[TableLength(mostCount)];
        for (int n = 2; n < table.Length; n++)
        {
            table[n] = Exact(n);
        }

        return new CountFunction(table, Exact);
    }

    private static int TableLength(long mostCount) => (int)Math.Clamp(mostCount + 1, 64, 8192);
}

/// <summary>A score of next-symbol counts: the sum of Cell(count) over the symbols, less Total(their sum).</summary>
internal sealed class CountScore(CountFunction cell, CountFunction total)
{
    public readonly CountFunction Cell = cell;
    public readonly CountFunction Total = total;

    /// <summary>The log evidence under a symmetric Dirichlet prior.</summary>
    public static CountScore Dirichlet(int symbols, double concentration, long mostCount) =>
        new(CountFunction.LogRising(concentration, mostCount), CountFunction.LogRising(symbols * concentration, mostCount));

    /// <summary>The maximised log likelihood.</summary>
    public static CountScore Likelihood(long mostCount)
    {
        var function = CountFunction.TimesLog(mostCount);
        return new CountScore(function, function);
    }
}
