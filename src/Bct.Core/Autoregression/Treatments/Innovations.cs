using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Autoregression;

/// <summary>The standardised one-step errors of a series under a treatment, and the filter after them.</summary>
/// <param name="LogJacobian">Summed over the scored values.</param>
internal sealed record Innovations(Series Series, KalmanFilter Filter, double LogJacobian)
{
    /// <param name="filter">It is moved on to the end of the series.</param>
    /// <param name="skips">What comes before each value; see <see cref="Spacing"/>.</param>
    /// <param name="skipped">How many values of a run are not scored.</param>
    /// <param name="open">How many values the first run already has.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Innovations Of(Series series, KalmanFilter filter, int[] skips, int skipped, Work work, int open = 0)
    {
        double[] innovations = new double[series.Values.Length];
        double sum = 0;
        foreach (Run run in series.Runs)
        {
            for (int position = run.Start; position < run.End; position++)
            {
                if ((position + 1) % StepsPerReport.Medium == 0)
                {
                    work.Cancellation.ThrowIfCancellationRequested();
                }

                if (skips[position] != 0)
                {
                    filter.Skip(skips[position]);
                }

                (innovations[position], double logJacobian) = filter.Take(series.Values[position]);
                sum += open + position - run.Start >= skipped ? logJacobian : 0;
            }

            open = 0;
        }

        return new Innovations(
            new Series(series.Name, innovations, series.Runs, series.MissingCount) { EndsInGap = series.EndsInGap },
            filter,
            sum
        );
    }
}
