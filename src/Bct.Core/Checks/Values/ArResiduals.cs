using MathNet.Numerics.LinearAlgebra;

namespace Bct.Checks;

/// <summary>
/// A short autoregression of a baseline's adjusted values, by least squares. Its errors show spread and dynamics apart
/// from the level.
/// </summary>
internal sealed class ArResiduals
{
    public const int Order = 2;

    // A little ridge settles what a constant or a straight line leaves open.
    private const double RidgeShare = 1e-9;

    private readonly bool ofChanges;
    private readonly double origin;
    private readonly Vector<double> coefficients;

    /// <param name="ofChanges">Whether it is of the changes, as it must be if the values keep to no level.</param>
    public ArResiduals(Observation[] past, bool ofChanges)
    {
        this.ofChanges = ofChanges;
        double[] targets = Targets(past);
        origin = targets.Where(double.IsFinite).DefaultIfEmpty().Average();
        int[] rows =
        [
            .. Enumerable
                .Range(0, past.Length)
                .Where(at => double.IsFinite(targets[at] + Lags(past, targets, at).Sum())),
        ];

        var products = Matrix<double>.Build.Dense(Order, Order);
        var sums = Vector<double>.Build.Dense(Order);
        foreach (int at in rows)
        {
            var lags = Vector<double>.Build.DenseOfArray(Lags(past, targets, at));
            products += lags.OuterProduct(lags);
            sums += lags * (targets[at] - origin);
        }

        double ridge = (RidgeShare * products.Trace()) + Doubles.Floor;
        coefficients = (products + Matrix<double>.Build.DenseDiagonal(Order, ridge)).Solve(sums);
    }

    /// <summary>Each value less its prediction; NaN where too little comes before it.</summary>
    public double[] Of(Observation[] values)
    {
        double[] targets = Targets(values);
        return
        [
            .. targets.Select(
                (target, at) =>
                    target - origin - Lags(values, targets, at).Select((lag, i) => lag * coefficients[i]).Sum()
            ),
        ];
    }

    private double[] Targets(Observation[] values) =>
        [
            .. values.Select(
                (one, at) =>
                    !ofChanges ? one.Value
                    : at > 0 && one.Follows
                        ? (one.Value - values[at - 1].Value) / Math.Max(one.Step - values[at - 1].Step, 1)
                    : double.NaN
            ),
        ];

    private double[] Lags(Observation[] values, double[] targets, int at)
    {
        double[] lags = new double[Order];
        bool follows = true;
        for (int lag = 1; lag <= Order; lag++)
        {
            follows = follows && at >= lag && values[at - lag + 1].Follows;
            lags[lag - 1] = follows ? targets[at - lag] - origin : double.NaN;
        }

        return lags;
    }
}
