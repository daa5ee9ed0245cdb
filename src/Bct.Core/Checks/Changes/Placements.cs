namespace Bct.Checks;

/// <summary>The posterior of changes over some boundaries, and what it gives the user.</summary>
/// <param name="IsExact">Whether every place is a boundary.</param>
internal sealed record Placements(int[] Boundaries, PlacementPosterior Posterior, bool IsExact)
{
    /// <summary>The segments of one placement, and its changes with their credible intervals.</summary>
    /// <param name="places">Of the changes, between 0 and the number of points.</param>
    /// <param name="count">The number of changes, if it is given. If not, a gradual one counts once.</param>
    public Segmentation Describe(ISegmentedData data, SegmentEvidence evidence, int[] places, int? count, double tail)
    {
        int changes = places.Length - 2;
        (int First, int Last)[] steps = [.. Gathered(places, count is null ? data.IsPassage : (_, _) => false)];
        int PlaceOf((int First, int Last) some) =>
            some.First == some.Last
                ? places[some.First]
                : Math.Clamp(
                    evidence.BestSplit(places[some.First - 1], places[some.Last + 1]).Place,
                    places[some.First],
                    places[some.Last]
                );
        int[] edges = [0, .. steps.Select(PlaceOf), data.Points];
        Segment[] segments = [.. edges.Zip(edges.Skip(1), data.Describe)];
        ChangePoint Locate((int First, int Last) some, int which)
        {
            int lower = Interval(Posterior.Marginal(changes, some.First - 1), tail).Lower;
            int upper = Interval(Posterior.Marginal(changes, some.Last - 1), tail).Upper;
            int place = edges[which + 1];
            long[] indices = data.IndicesOf([Math.Min(lower, place), place, Math.Max(upper, place)]);
            return new ChangePoint(data.Name, indices[1], indices[0], indices[2])
            {
                Time = segments[which + 1].Time,
                Case = segments[which + 1].Case,
                Reason = data.DescribeChange(segments[which], segments[which + 1]),
            };
        }

        (long, double)[] profile = [.. data.IndicesOf(Boundaries[..^1]).Zip(Posterior.Density(count))];
        return new Segmentation(data.Name, [.. steps.Select(Locate)], Posterior.LogCounts, segments, IsExact, profile);
    }

    /// <summary>
    /// The changes among some places, from the second to the last but one: each alone, or a run that is one passage.
    /// </summary>
    private static IEnumerable<(int First, int Last)> Gathered(int[] places, Func<Range, Range, bool> isPassage)
    {
        for (int first = 1; first < places.Length - 1; first++)
        {
            int last = places.Length - 2;
            while (last > first && !isPassage(places[first - 1]..places[first], places[last]..places[last + 1]))
            {
                last--;
            }

            yield return (first, last);
            first = last;
        }
    }

    private (int Lower, int Upper) Interval(double[] marginal, double tail)
    {
        int Reach(IEnumerable<int> order)
        {
            double sum = 0;
            return Boundaries[order.First(i => (sum += marginal[i]) >= tail)];
        }

        return (Reach(Enumerable.Range(0, Boundaries.Length)), Reach(Enumerable.Range(0, Boundaries.Length).Reverse()));
    }
}
