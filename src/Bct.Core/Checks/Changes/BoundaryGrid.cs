namespace Bct.Checks;

/// <summary>Some boundaries between points, and the weight of the segment between any two of them. More can be added.</summary>
internal sealed class BoundaryGrid(SegmentEvidence evidence, Work work)
{
    // For each boundary, the log weights of the segments to all later ones.
    private double[][] rows = [];

    public int[] Boundaries { get; private set; } = [];

    /// <summary>A new boundary costs a pass forwards from it, and one backwards to the old boundaries.</summary>
    public void Add(IEnumerable<int> more)
    {
        (int[] old, double[][] oldRows) = (Boundaries, rows);
        int[] fresh = [.. more.Except(old).Order()], all = Boundaries = [.. old.Concat(fresh).Order()];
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

        Cores.For(fresh.Length, n =>
        {
            work.Report("Weighing segments", n, fresh.Length);
            int boundary = fresh[n], at = Array.BinarySearch(all, boundary);
            double[] row = rows[at] = evidence.From(boundary, all.AsSpan(at + 1));
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = PlacementPosterior.SegmentWeight(row[i], all[at + 1 + i] - boundary);
            }

            int[] earlier = [.. old.TakeWhile(other => other < boundary).Reverse()];
            double[] back = evidence.From(boundary, earlier);
            for (int i = 0; i < earlier.Length; i++)
            {
                int start = oldAt[earlier.Length - 1 - i];
                rows[start][at - start - 1] = PlacementPosterior.SegmentWeight(back[i], boundary - earlier[i]);
            }
        });
    }

    public PlacementPosterior Posterior(int most)
    {
        double[][] now = rows;
        return new PlacementPosterior(Boundaries, start => now[start], [.. now.Select(row => row.Length == 0 ? double.NegativeInfinity : row[^1])], most, work);
    }
}
