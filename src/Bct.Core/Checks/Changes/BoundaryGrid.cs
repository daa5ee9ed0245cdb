using System.Runtime.CompilerServices;

namespace Bct.Checks;

/// <summary>
/// Some boundaries between points, and the weight of the segment between any two of them. More can be added.
/// </summary>
internal sealed class BoundaryGrid(SegmentEvidence evidence, Work work)
{
    // For each boundary, the log weights of the segments to all later ones.
    private double[][] rows = [];

    public int[] Boundaries { get; private set; } = [];

    /// <summary>A new boundary costs a pass forwards from it, and one backwards to the old boundaries.</summary>
    public void Add(IEnumerable<int> more)
    {
        int[] old = Boundaries;
        double[][] oldRows = rows;
        int[] fresh = [.. more.Except(old).Order()];
        int[] all = Boundaries = [.. old.Concat(fresh).Order()];
        int[] oldAt = Array.ConvertAll(old, boundary => Array.BinarySearch(all, boundary));
        rows = new double[all.Length][];
        for (int i = 0; i < old.Length; i++)
        {
            double[] row = rows[oldAt[i]] = new double[all.Length - 1 - oldAt[i]];
            for (int j = i + 1; j < old.Length; j++)
            {
                row[oldAt[j] - oldAt[i] - 1] = oldRows[i][j - i - 1];
            }
        }

        int[][] batches = [.. fresh.Chunk(evidence.Width)];
        Cores.For(batches.Length, batch =>
        {
            work.Report("Weighing segments", batch, batches.Length);
            int[] starts = batches[batch];
            double[][] onwards = evidence.From(starts, all, backwards: false);
            double[][] back = evidence.From(starts, old, backwards: true);
            for (int i = 0; i < starts.Length; i++)
            {
                Keep(Array.BinarySearch(all, starts[i]), onwards[i], back[i], oldAt);
            }
        });
    }

    public PlacementPosterior Posterior(int most)
    {
        double[][] now = rows;
        return new PlacementPosterior(
            Boundaries,
            start => now[start],
            [.. now.Select(row => row.Length == 0 ? double.NegativeInfinity : row[^1])],
            most,
            work
        );
    }

    /// <summary>
    /// Turns the evidences from a new boundary, onwards and back to the old ones, into weights in the rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(int at, double[] onwards, double[] back, int[] oldAt)
    {
        double[] lengths = evidence.LogLengths;
        for (int i = 0; i < onwards.Length; i++)
        {
            onwards[i] += lengths[Boundaries[at + 1 + i] - Boundaries[at]];
        }

        rows[at] = onwards;
        for (int i = 0; i < back.Length; i++)
        {
            int start = oldAt[back.Length - 1 - i];
            rows[start][at - start - 1] = back[i] + lengths[Boundaries[at] - Boundaries[start]];
        }
    }
}
