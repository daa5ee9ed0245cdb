namespace Bct.Checks;

/// <summary>
/// Chooses the places over which the posterior of changes is summed: all of them, or in long data a grid. That is even
/// at first, with those that a scan at many scales finds sharp, and then halved again and again where the posterior
/// lies.
/// </summary>
internal static class BoundarySearch
{
    // Each boundary costs a pass over the data, and more of them miss fewer short segments.
    private const int EvenBoundaries = 160;
    private const int SharpBoundaries = 40;

    // Each round halves some gaps, so this many can narrow one 16,384 times.
    private const int Rounds = 14;

    // A gap is halved while it may hold this much of a change.
    private const double CoarsestMass = 0.006;

    // The first grid has so many more of each kind for each change that is allowed.
    private const int EvenPerChange = 4;
    private const int SharpPerChange = 2;

    /// <param name="count">The number of changes, if it is given.</param>
    /// <param name="exactPoints">Up to so many points, every place is weighed.</param>
    public static Placements Run(SegmentEvidence evidence, int? count, int most, int exactPoints, Work work) =>
        most <= 1
            ? AtMostOne(evidence, most, work)
            : OnGrid(evidence, evidence.Points <= exactPoints, count, most, work);

    private static Placements AtMostOne(SegmentEvidence evidence, int most, Work work)
    {
        int points = evidence.Points;
        (double[] before, double[] after) = evidence.Splits(0, points);
        int[] boundaries = [.. Enumerable.Range(0, points + 1)];
        double[] lengths = evidence.LogLengths;
        double[] first = [.. before.Select((log, end) => log + lengths[end]).Skip(1)];
        return new Placements(
            boundaries,
            new PlacementPosterior(
                boundaries,
                _ => first,
                [.. after.Select((log, start) => log + lengths[points - start])],
                most,
                work
            ),
            IsExact: true
        );
    }

    private static Placements OnGrid(SegmentEvidence evidence, bool exact, int? count, int most, Work work)
    {
        int points = evidence.Points;
        int even = exact ? points : Math.Min(points, EvenBoundaries + (EvenPerChange * most));
        var grid = new BoundaryGrid(evidence, work);
        grid.Add(
            Enumerable
                .Range(0, even + 1)
                .Select(i => (int)((long)i * points / even))
                .Concat(exact ? [] : Sharp(evidence, SharpBoundaries + (SharpPerChange * most), work))
        );
        for (int round = 0; ; round++)
        {
            int[] places = grid.Boundaries;
            PlacementPosterior posterior = grid.Posterior(most);
            double[] density = exact || round == Rounds ? [] : posterior.Density(count);
            int[] halves =
            [
                .. Enumerable
                    .Range(1, Math.Max(density.Length - 1, 0))
                    .Select(i =>
                        (
                            Place: (places[i - 1] + places[i]) / 2,
                            Mass: (places[i] - places[i - 1] - 1) * Math.Max(density[i - 1], density[i])
                        )
                    )
                    .Where(gap => gap.Mass > CoarsestMass)
                    .OrderByDescending(gap => gap.Mass)
                    .Take(evidence.BoundariesEachRound + most)
                    .Select(gap => gap.Place),
            ];
            if (halves.Length == 0)
            {
                return new Placements(places, posterior, exact);
            }

            grid.Add(halves);
        }
    }

    private static IEnumerable<int> Sharp(SegmentEvidence evidence, int wanted, Work work) =>
        evidence
            .SharpSplits(work)
            .Where(split => split.Gain > 0)
            .OrderByDescending(split => split.Gain)
            .Select(split => split.Place)
            .Distinct()
            .Take(wanted);
}
