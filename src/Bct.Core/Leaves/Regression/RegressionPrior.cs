using System.Runtime.CompilerServices;

namespace Bct.Leaves;

/// <summary>
/// The normal-inverse-gamma prior of each leaf, in the design's units: σ² is inverse gamma (Tau, Lambda), and the
/// coefficients are normal about Mean with variance σ² Variance each.
/// </summary>
internal sealed record RegressionPrior(double Tau, double Lambda, double Variance, double[] Mean)
{
    /// <summary>
    /// A prior that follows the data. Each regime is expected to resemble the single autoregression of all the points,
    /// and that belief weighs as much as one point for the coefficients and four for the noise.
    /// </summary>
    /// <param name="all">The count and factor of all the points.</param>
    public static RegressionPrior Following(ReadOnlySpan<double> all, Design table, Design design, double? variance)
    {
        const double Tau = 2;

        // Some ridge is needed for collinear lags, and much when the points are too few to fit freely.
        int count = design.Regressors;
        double points = all[0], ridge = points < 5 * count ? 1 : 1e-10;
        double[] factor = new double[Factor.Size(design.Columns)], mean = new double[count];
        new RegressionPrior(Tau, 0, 1 / ridge, mean).Posterior(all, table, factor);
        Factor.Solve(factor, mean);
        double noise = Math.Max(factor[^1] / Math.Max(points - count, 1), 1e-14);
        return new RegressionPrior(Tau, (Tau - 1) * noise, variance ?? 1, mean);
    }

    /// <summary>The factor of a node's rows together with the prior's, which has a row for each coefficient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Posterior(ReadOnlySpan<double> node, Design table, Span<double> factor)
    {
        int columns = Mean.Length + 1;
        Factor.Narrow(node[1..], table.Columns, Mean.Length, factor);
        Span<double> row = stackalloc double[columns];
        double weight = 1 / Variance;
        for (int i = 0, start = 0; i < Mean.Length; start += columns - i++)
        {
            for (int j = i; j < row.Length; j++)
            {
                row[j] = j == i ? 1 : j == Mean.Length ? Mean[i] : 0;
            }

            Factor.Add(factor[start..], row[i..], weight);
        }
    }
}
