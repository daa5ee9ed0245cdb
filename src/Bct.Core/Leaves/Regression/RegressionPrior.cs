using System.Runtime.CompilerServices;

namespace Bct.Leaves;

/// <summary>
/// The normal-inverse-gamma prior of each leaf, in the design's units: σ² is inverse gamma (Tau, Lambda), and the
/// coefficients are normal about Mean with variance σ² Variance each.
/// </summary>
internal sealed record RegressionPrior(double Tau, double Lambda, double Variance, double[] Mean)
{
    // Some ridge is needed for collinear lags, and much when the points are too few to fit freely.
    private const int PointsPerRegressor = 5;
    private const double SlightRidge = 1e-10;

    // An exact fit leaves only rounding, and the prior's scale must stay positive.
    private const double LeastNoise = 1e-14;

    // A unit root counts as stationary, though rounding may put it just past 1.
    private const double UnitRootSlack = 1e-6;

    /// <summary>
    /// A prior that follows the data. Each regime is expected to resemble the single autoregression of all the points,
    /// and that belief weighs as much as one point for the coefficients and four for the noise.
    /// </summary>
    /// <param name="all">The count and factor of all the points.</param>
    public static RegressionPrior Following(ReadOnlySpan<double> all, Design table, Design design, double? variance)
    {
        const double Tau = 2;

        int count = design.Regressors;
        double points = all[0];
        double ridge = points < PointsPerRegressor * count ? 1 : SlightRidge;
        double[] factor = new double[Factor.Size(design.Columns)];
        double[] mean = new double[count];
        new RegressionPrior(Tau, 0, 1 / ridge, mean).Posterior(all, table, factor);
        Factor.Solve(factor, mean);
        double noise = Math.Max(factor[^1] / Math.Max(points - count, 1), LeastNoise);
        return new RegressionPrior(Tau, (Tau - 1) * noise, variance ?? 1, mean);
    }

    /// <summary>
    /// The same about an autoregression that does not explode: if need be, its roots are drawn in until it does not.
    /// </summary>
    public RegressionPrior Stationary(int order)
    {
        const double Step = 0.98;
        double[] mean = [.. Mean];
        Span<double> lags = mean.AsSpan(mean.Length - order);
        while (!IsStationary(lags))
        {
            mean.AsSpan(0, mean.Length - order).Clear();
            for (int lag = 0; lag < order; lag++)
            {
                lags[lag] *= Math.Pow(Step, lag + 1);
            }
        }

        return this with
        {
            Mean = mean,
        };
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
                row[j] =
                    j == i ? 1
                    : j == Mean.Length ? Mean[i]
                    : 0;
            }

            Factor.Add(factor[start..], row[i..], weight);
        }
    }

    /// <summary>Whether no partial autocorrelation passes 1, by Levinson's recursion run backwards.</summary>
    private static bool IsStationary(ReadOnlySpan<double> coefficients)
    {
        Span<double> now = stackalloc double[coefficients.Length];
        Span<double> before = stackalloc double[coefficients.Length];
        coefficients.CopyTo(now);
        for (int order = now.Length - 1; order >= 0; order--)
        {
            double partial = now[order];
            if (Math.Abs(partial) > 1 + UnitRootSlack)
            {
                return false;
            }

            now.CopyTo(before);
            for (int lag = 0; lag < order; lag++)
            {
                now[lag] =
                    (before[lag] + (partial * before[order - 1 - lag]))
                    / Math.Max(1 - (partial * partial), UnitRootSlack);
            }
        }

        return true;
    }
}
