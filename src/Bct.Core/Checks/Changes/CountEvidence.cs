using System.Collections.Concurrent;
using System.Runtime.Intrinsics;

namespace Bct.Checks;

/// <summary>
/// The evidence of stretches of a long sequence, from the difference of the counts before their two ends. A stretch
/// then costs the same whatever its length, where a pass over a genome takes a tenth of a second.
/// </summary>
/// <param name="cells">Of each point.</param>
/// <param name="part">The evidence of the points between two boundaries, by passes.</param>
internal sealed class CountEvidence(
    ISegmentedData data,
    PrunedTrie trie,
    int[] cells,
    Func<int, int, SegmentEvidence> part,
    Work work
) : SegmentEvidence(data, work)
{
    // Sharp changes are sought in parts whose five scales of windows fill two passes. They overlap, so that none hides
    // at a join.
    private const int PartLength = 14_500;
    private const int Overlap = 500;

    private readonly ConcurrentStack<PrunedTrie.Room> idle = new();
    private readonly SortedList<int, int[]> before = new() { [0] = new int[trie.Cells] };

    /// <summary>Each costs a segment to every other, so the cost grows as their square.</summary>
    public override int BoundariesEachRound => base.BoundariesEachRound / 2;

    public override double[][] From(int[] starts, int[] boundaries, bool backwards)
    {
        int[][] ofEnds = CountsBefore(boundaries);
        PrunedTrie.Room room = idle.TryPop(out PrunedTrie.Room? spare) ? spare : trie.NewRoom();
        double[] Row(int start, int[] counts)
        {
            int[] beyond =
            [
                .. Enumerable
                    .Range(0, boundaries.Length)
                    .Where(i => backwards ? boundaries[i] < start : boundaries[i] > start),
            ];
            int[][] ends = Array.ConvertAll(beyond, i => ofEnds[i]);
            double[] row = new double[ends.Length];
            Vector512<double> logs = default;
            for (int i = 0; i < row.Length; i++)
            {
                logs =
                    i % Lanes.Count > 0
                        ? logs
                        : trie.LogEvidences(counts, ends.AsSpan(i, Math.Min(Lanes.Count, ends.Length - i)), room);
                bool isLongEnough = Math.Abs(boundaries[beyond[i]] - start) >= ChangePointSearch.Shortest;
                row[backwards ? ^(i + 1) : i] = isLongEnough ? logs[i % Lanes.Count] : double.NegativeInfinity;
            }

            return row;
        }

        double[][] rows = [.. starts.Zip(CountsBefore(starts), Row)];
        idle.Push(room);
        return rows;
    }

    /// <summary>The even boundaries see whatever is longer than a part.</summary>
    public override IEnumerable<(int Place, double Gain)> SharpSplits(Work progress)
    {
        var found = new (int Place, double Gain)[(Points + PartLength - 1) / PartLength][];
        Cores.For(found.Length, i =>
        {
            progress.Report(Scanning, i, found.Length);
            int start = Math.Max((i * PartLength) - Overlap, 0);
            SegmentEvidence evidence = part(start, (int)Math.Min((i + 1L) * PartLength, Points));
            found[i] =
            [
                .. evidence
                    .SharpSplits(Step)
                    .Where(split => split.Gain > 0)
                    .Select(split => (start + split.Place, split.Gain)),
            ];
        });
        return found.SelectMany(splits => splits);
    }

    /// <summary>The grid is already finest there, and a pass would take longer than all the search.</summary>
    public override int Refined(int start, int place, int end) => place;

    /// <param name="boundaries">In order.</param>
    private int[][] CountsBefore(int[] boundaries)
    {
        lock (before)
        {
            foreach (int boundary in boundaries.Where(boundary => !before.ContainsKey(boundary)))
            {
                int nearest = before.Keys.Last(known => known < boundary);
                before[boundary] = trie.After(before[nearest], cells.AsSpan(nearest..boundary));
            }

            return Array.ConvertAll(boundaries, boundary => before[boundary]);
        }
    }
}
