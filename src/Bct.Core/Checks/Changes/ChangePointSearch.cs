using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// The posterior of the number and places of changes (Lungu, Papageorgiou and Kontoyiannis, 2022), with no sampling. It
/// is exact for at most one change, and for any number in short data. In long data the sum runs over a grid of places:
/// even at first, with those that a scan at many scales finds sharp, and then halved again and again where the
/// posterior lies.
/// </summary>
public static class ChangePointSearch
{
    internal const int DefaultMaxCount = 10;
    internal const int ExactPoints = 5000;
    internal const int ExactValues = 1500;

    /// <summary>The fewest points in a segment. The prior gives a single one no weight.</summary>
    internal const int Shortest = 2;

    /// <summary>A line and its noise need so many.</summary>
    internal const int FewestValues = 4;

    // A pass over cases costs as much as one over all their events.
    private const int ExactCases = 300;

    private const int MostCount = 200;
    private const int EvenBoundaries = 160;
    private const int SharpBoundaries = 40;
    private const int Rounds = 14;

    // A gap is halved while it may hold this much of a change.
    private const double CoarsestMass = 0.006;

    /// <param name="count">
    /// The number of changes to place; null for the most probable, up to <paramref name="maxCount"/>.
    /// </param>
    public static Segmentation Find(
        Sequence sequence,
        ModelOptions? options = null,
        int? count = null,
        int maxCount = DefaultMaxCount,
        double level = Quantiles.DefaultLevel,
        Work? work = null
    ) => Find(sequence, options ?? new ModelOptions(), count, maxCount, level, work ?? Work.None, ExactPoints);

    /// <summary>The same for real values, by their lines or their ranks, whichever has more evidence.</summary>
    public static Segmentation FindInSeries(
        Series series,
        int? count = null,
        int maxCount = DefaultMaxCount,
        double level = Quantiles.DefaultLevel,
        Work? work = null
    ) => FindInSeries(series, count, maxCount, level, work ?? Work.None, ExactValues);

    internal static Segmentation FindInSeries(
        Series series,
        int? count,
        int maxCount,
        double level,
        Work work,
        int exactPoints
    )
    {
        string shortage =
            $"values, and {PlainText.Quote(series.Name)} has {series.ValueCount}.{(count > 0 ? " Lower -Count." : "")}";
        RequireRoom(series.Values.Length, count, maxCount, shortage);
        MetricBaseline.RequireValues(series.Values.Length, FewestValues, PlainText.Quote(series.Name));
        Segmentation found = Find(new ValueSegments(series, work), count, maxCount, level, work, exactPoints);
        found.Source = series;
        return found;
    }

    internal static Segmentation Find(
        Sequence sequence,
        ModelOptions options,
        int? count,
        int maxCount,
        double level,
        Work work,
        int exactPoints
    )
    {
        options = options.For(sequence);
        TrieInput input = Scoring.Prepare(sequence, options, work);
        RequireRoom(
            input.Points,
            count,
            maxCount,
            $"scored symbols, and {PlainText.Quote(sequence.Name)} has {input.Points} at depth "
                + $"{options.Depth}. Lower -Count or -Depth."
        );
        var whole = Model.Of(sequence.Name, input, options, work);
        PriorReview.Run(whole, options, work);

        // With one symbol every number of changes has the same evidence, and none means anything.
        maxCount = input.Symbols == 1 ? 0 : maxCount;
        if (sequence.AsCases && sequence.RunCount > 1)
        {
            RequireRoom(
                sequence.RunCount,
                count,
                maxCount,
                $"cases, and {PlainText.Quote(sequence.Name)} has {sequence.RunCount}."
            );
            return Find(
                new CaseSegments(sequence, input, whole, work),
                count,
                maxCount,
                level,
                work,
                Math.Min(exactPoints, ExactCases)
            );
        }

        return Find(
            new SymbolSegments(sequence, input, whole.Options, work) { Whole = whole },
            count,
            maxCount,
            level,
            work,
            exactPoints
        );
    }

    private static void RequireRoom(int points, int? count, int maxCount, string shortage)
    {
        if ((count ?? maxCount) is < 0 or > MostCount)
        {
            throw BctException.Limit("BadCount", $"-Count and -MaxCount must be from 0 to {MostCount}.");
        }

        if ((points / Shortest) - 1 < (count ?? 0))
        {
            throw BctException.BadData("TooShort", $"Each segment needs {Shortest} {shortage}");
        }

        Limits.RequireMemory(300L * points, $"Finding changes among {points:N0} points", "Split the data into parts.");
    }

    private static Segmentation Find(
        ISegmentedData data,
        int? count,
        int maxCount,
        double level,
        Work work,
        int exactPoints
    )
    {
        double tail = Quantiles.Tail(level);
        int points = data.Points;
        int most = Math.Min(count ?? maxCount, (points / Shortest) - 1);
        SegmentEvidence evidence = most <= 1 ? new SegmentEvidence(data, work) : data.ManyPasses(work);
        bool exact = most <= 1 || points <= exactPoints;
        (int[] boundaries, PlacementPosterior posterior) =
            most <= 1 ? AtMostOne(evidence, most, work) : OnGrid(evidence, exact, count, most, work);
        int changes = count ?? Array.IndexOf(posterior.LogCounts, posterior.LogCounts.Max());
        int[] places = [0, .. posterior.Best(changes), points];
        if (data.Overruling(evidence, places, isFull: count is not null || changes == most) is { } fuller)
        {
            return Find(fuller, count, maxCount, level, work, exactPoints);
        }

        if (count is null && changes == maxCount && changes > 1)
        {
            work.Warn(
                $"The most probable number of changes in {PlainText.Quote(data.Name)} is the most allowed, "
                    + $"{changes}. There may be more: raise -MaxCount."
            );
        }

        for (int i = 1; !exact && i <= changes; i++)
        {
            places[i] = evidence.Refined(places[i - 1], places[i], places[i + 1]);
        }

        (int First, int Last)[] steps = [.. Gathered(places, count is null ? data.IsPassage : (_, _) => false)];
        int PlaceOf((int First, int Last) some) =>
            some.First == some.Last
                ? places[some.First]
                : Math.Clamp(
                    evidence.BestSplit(places[some.First - 1], places[some.Last + 1]).Place,
                    places[some.First],
                    places[some.Last]
                );
        int[] edges = [0, .. steps.Select(PlaceOf), points];
        Segment[] segments = [.. edges.Zip(edges.Skip(1), data.Describe)];
        ChangePoint Locate((int First, int Last) some, int which)
        {
            int lower = Interval(boundaries, posterior.Marginal(changes, some.First - 1), tail).Lower;
            int upper = Interval(boundaries, posterior.Marginal(changes, some.Last - 1), tail).Upper;
            int place = edges[which + 1];
            long[] indices = data.IndicesOf([Math.Min(lower, place), place, Math.Max(upper, place)]);
            return new ChangePoint(data.Name, indices[1], indices[0], indices[2])
            {
                Time = segments[which + 1].Time,
                Case = segments[which + 1].Case,
                Reason = data.DescribeChange(segments[which], segments[which + 1]),
            };
        }

        (long, double)[] profile = [.. data.IndicesOf(boundaries[..^1]).Zip(posterior.Density(count))];
        return new Segmentation(data.Name, [.. steps.Select(Locate)], posterior.LogCounts, segments, exact, profile);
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

    private static (int[], PlacementPosterior) AtMostOne(SegmentEvidence evidence, int most, Work work)
    {
        int points = evidence.Points;
        (double[] before, double[] after) = evidence.Splits(0, points);
        int[] boundaries = [.. Enumerable.Range(0, points + 1)];
        double[] lengths = evidence.LogLengths;
        double[] first = [.. before.Select((log, end) => log + lengths[end]).Skip(1)];
        return (
            boundaries,
            new PlacementPosterior(
                boundaries,
                _ => first,
                [.. after.Select((log, start) => log + lengths[points - start])],
                most,
                work
            )
        );
    }

    private static (int[], PlacementPosterior) OnGrid(
        SegmentEvidence evidence,
        bool exact,
        int? count,
        int most,
        Work work
    )
    {
        int points = evidence.Points;
        int even = exact ? points : Math.Min(points, EvenBoundaries + (4 * most));
        var grid = new BoundaryGrid(evidence, work);
        grid.Add(
            Enumerable
                .Range(0, even + 1)
                .Select(i => (int)((long)i * points / even))
                .Concat(exact ? [] : Sharp(evidence, SharpBoundaries + (2 * most), work))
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
                return (places, posterior);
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

    private static (int Lower, int Upper) Interval(int[] boundaries, double[] marginal, double tail)
    {
        int Reach(IEnumerable<int> order)
        {
            double sum = 0;
            return boundaries[order.First(i => (sum += marginal[i]) >= tail)];
        }

        return (Reach(Enumerable.Range(0, boundaries.Length)), Reach(Enumerable.Range(0, boundaries.Length).Reverse()));
    }
}
