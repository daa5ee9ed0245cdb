using Bct.Data;

namespace Bct.Samples;

internal static class ExampleSeries
{
    // The values that are thrown away, so that the series forgets its start at 0.
    private const int BurnIn = 100;

    /// <summary>
    /// An autoregression of order 2 with three regimes: one after a positive value, and two after a value at or below
    /// 0, by the sign of the value before that.
    /// </summary>
    public static Series Regimes(int length, long seed)
    {
        var random = new RandomSource(seed);
        double[] values = new double[length + BurnIn];
        for (int t = 2; t < values.Length; t++)
        {
            (double first, double second, double sigma) =
                values[t - 1] > 0 ? (0.7, -0.3, 0.4)
                : values[t - 2] > 0 ? (-0.3, -0.2, 0.3)
                : (0.5, 0, 0.2);
            values[t] = (first * values[t - 1]) + (second * values[t - 2]) + (sigma * random.Normal());
        }

        return new Series("Regimes", values[BurnIn..]);
    }
}
