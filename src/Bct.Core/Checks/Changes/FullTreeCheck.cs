using Bct.Inference;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// Sets the changes that pruned trees found against rival placements, all weighed by the full trees. Memory that the
/// pruned trees cannot hold hides a change from them, and makes the counts of short contexts wander, which looks like
/// one.
/// </summary>
internal sealed class FullTreeCheck(ISegmentedData data, TrieInput input, ModelOptions options, Work work)
{
    // A change within a sixteenth of the data from its place keeps most of its evidence.
    private const int EvenParts = 8;

    /// <param name="edges">Of the segments found.</param>
    /// <param name="isFull">Whether no more changes are allowed.</param>
    public bool Rejects(int[] edges, bool isFull)
    {
        if (edges.Length == 2)
        {
            return MissesChange(edges);
        }

        double[] segments = LogEvidences([.. edges.Zip(edges.Skip(1))]);
        return AreBetterJoined(edges, segments) || (isFull ? OneChangeBeats(segments.Sum()) : MissesChange(edges));
    }

    /// <summary>
    /// It may take many segments to learn a long memory, so they are joined in twos, fours and so on.
    /// </summary>
    private bool AreBetterJoined(int[] edges, double[] segments)
    {
        List<(int First, int End)> joins = [];
        for (int half = 1; half < segments.Length; half *= 2)
        {
            for (int first = 0; first + half < segments.Length; first += half)
            {
                joins.Add((first, Math.Min(first + (2 * half), segments.Length)));
            }
        }

        double[] joined = LogEvidences([.. joins.Select(join => (edges[join.First], edges[join.End]))]);
        return joins.Zip(joined, (join, log) => log >= segments[join.First..join.End].Sum()).Contains(true);
    }

    private bool OneChangeBeats(double logEvidence)
    {
        IEnumerable<int> places = Enumerable
            .Range(1, EvenParts - 1)
            .Select(i => (int)((long)i * data.Points / EvenParts));
        return LogEvidences([.. places.SelectMany(place => ((int, int)[])[(0, place), (place, data.Points)])])
            .Chunk(2)
            .Any(sides => sides.Sum() > logEvidence);
    }

    /// <summary>Whether one more change, at any place, pays for the choice of that place.</summary>
    private bool MissesChange(int[] edges)
    {
        var full = new SegmentEvidence(data, work);
        return edges.Zip(edges.Skip(1), full.BestSplit).Any(split => split.Gain > Math.Log(data.Points));
    }

    private double[] LogEvidences((int Start, int End)[] stretches) =>
        Array.ConvertAll(stretches, one =>
            Model.Of(data.Name, input.Slice(one.Start, one.End), options, work.Quiet).LogEvidence
        );
}
