using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Bct.Tests;

/// <summary>The paper's formulas for autoregressive leaves, with plain matrices.</summary>
internal sealed record PlainRegression(
    double[] Values,
    double[] Thresholds,
    int Order,
    int Depth,
    bool Intercept,
    double Tau,
    double Lambda,
    double Variance
)
{
    public Case Bins =>
        new(
            Thresholds.Length + 1,
            Depth,
            [Array.ConvertAll(Values, value => Thresholds.Count(threshold => threshold < value))]
        );

    public double LogEvidence => Enumerate().LogEvidence;

    public (List<(string[] Leaves, double LogPosterior)> Trees, double LogEvidence) Enumerate() =>
        new PlainModel(Bins).Enumerate(Leaf);

    public (int Count, Vector<double> Mean, Matrix<double> Precision, double Residual) Posterior(string context)
    {
        int[] bins = Bins.Runs[0];
        int[] times =
        [
            .. Enumerable
                .Range(0, Values.Length)
                .Where(t =>
                    t >= Math.Max(Depth, Order)
                    && context.Select((symbol, back) => bins[t - back - 1] == symbol).All(same => same)
                ),
        ];
        int width = Order + (Intercept ? 1 : 0);
        Matrix<double> precision = Matrix<double>.Build.DenseIdentity(width) / Variance;
        Vector<double> cross = Vector<double>.Build.Dense(width);
        foreach (int t in times)
        {
            Vector<double> row = Vector<double>.Build.Dense(width, i =>
                Intercept ? (i == 0 ? 1 : Values[t - i]) : Values[t - i - 1]
            );
            (precision, cross) = (precision + row.OuterProduct(row), cross + (Values[t] * row));
        }

        Vector<double> mean = precision.Solve(cross);
        return (times.Length, mean, precision, times.Sum(t => Values[t] * Values[t]) - (cross * mean));
    }

    private double Leaf(string context)
    {
        (int count, _, Matrix<double> precision, double residual) = Posterior(context);
        return SpecialFunctions.GammaLn(Tau + (count / 2.0))
            - SpecialFunctions.GammaLn(Tau)
            + (Tau * Math.Log(Lambda))
            - ((Tau + (count / 2.0)) * Math.Log(Lambda + (residual / 2)))
            - (0.5 * ((count * Math.Log(2 * Math.PI)) + Math.Log((precision * Variance).Determinant())));
    }
}
