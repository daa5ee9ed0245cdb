using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Autoregression;

/// <summary>The surprises of a series under a treatment, and the track as they leave it.</summary>
/// <param name="LogJacobian">Summed over the scored values.</param>
internal sealed record Treated(Series Surprises, Track Track, double LogJacobian)
{
    /// <param name="track">It is moved on to the end of the series.</param>
    /// <param name="skips">What comes before each value; see <see cref="Spacing"/>.</param>
    /// <param name="skipped">How many values of a run are not scored.</param>
    /// <param name="open">How many values the first run already has.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Treated Of(Series series, Track track, int[] skips, int skipped, Work work, int open = 0)
    {
        double[] surprises = new double[series.Values.Length];
        double sum = 0;
        foreach (Run run in series.Runs)
        {
            for (int position = run.Start; position < run.End; position++)
            {
                if ((position & 0xFFF) == 0xFFF)
                {
                    work.Cancellation.ThrowIfCancellationRequested();
                }

                if (skips[position] != 0)
                {
                    track.Skip(skips[position]);
                }

                (surprises[position], double logJacobian) = track.Take(series.Values[position]);
                sum += open + position - run.Start >= skipped ? logJacobian : 0;
            }

            open = 0;
        }

        return new Treated(
            new Series(series.Name, surprises, series.Runs, series.MissingCount) { EndsInGap = series.EndsInGap },
            track,
            sum
        );
    }
}
