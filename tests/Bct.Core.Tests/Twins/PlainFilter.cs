using Bct.Autoregression;
using MathNet.Numerics.LinearAlgebra;

namespace Bct.Tests;

/// <summary>A treatment as one joint normal law: each value is written out as a sum of independent shocks.</summary>
internal static class PlainFilter
{
    /// <summary>
    /// The log density, up to its constant, of the values after the first given the first. NaN is missing.
    /// </summary>
    public static double LogDensity(Treatment treatment, double[] values)
    {
        int shocks = 0;
        int room = (5 * values.Length) + treatment.Period + 6;
        Vector<double> Shock(double variance) =>
            Vector<double>.Build.Dense(room, at => at == shocks ? Math.Sqrt(variance) : 0);
        Vector<double> Fresh(double variance) => (Shock(variance), shocks++).Item1;

        Vector<double> level = Fresh(0);
        Vector<double> slope = Fresh(treatment.Slope);
        Vector<double>[] waves = [Fresh(0.85), Fresh(0.85), Fresh(0.12), Fresh(0.12)];
        Vector<double> Smooth(double angle) =>
            (waves[0] * Math.Cos(angle))
            + (waves[1] * Math.Sin(angle))
            + (waves[2] * Math.Cos(2 * angle))
            + (waves[3] * Math.Sin(2 * angle))
            + Fresh(0.03);
        double size = treatment.Period == 1 ? 0 : Math.Sqrt(treatment.Season);
        Vector<double>[] terms =
        [
            .. Enumerable
                .Range(0, treatment.Period)
                .Select(phase =>
                    size * (treatment.IsSmooth ? Smooth(2 * Math.PI * phase / treatment.Period) : Fresh(1))
                ),
        ];

        var rows = new List<Vector<double>>();
        for (int t = 0; t < values.Length; t++)
        {
            int phase = t % treatment.Period;
            rows.Add(level + terms[phase] + Fresh(1 - treatment.Level));
            level += slope + Fresh(treatment.Level);
            slope = (treatment.Damping * slope) + Fresh(treatment.SlopeStep);
            terms[phase] += Fresh(treatment.Period == 1 ? 0 : treatment.SeasonStep);
        }

        // The starting level is unknown, and drops out of the differences from the first value.
        int[] known = [.. Enumerable.Range(1, values.Length - 1).Where(t => !double.IsNaN(values[t]))];
        Matrix<double> map = Matrix<double>.Build.DenseOfRowVectors(known.Select(t => rows[t] - rows[0]));
        Vector<double> changes = Vector<double>.Build.DenseOfEnumerable(known.Select(t => values[t] - values[0]));
        var factor = map.TransposeAndMultiply(map).Cholesky();
        return -(factor.DeterminantLn + changes.DotProduct(factor.Solve(changes))) / 2;
    }
}
