using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// The posterior of the number and places of changes (Lungu, Papageorgiou and Kontoyiannis, 2022), with no sampling. It
/// is exact for at most one change, and for any number in short data.
/// <see cref="BoundarySearch"/> serves long data.
/// </summary>
public static class ChangePointSearch
{
    internal const int DefaultMaxCount = 10;

    // Up to so many, every place is weighed, at a cost that grows as their square.
    internal const int ExactPoints = 5000;
    internal const int ExactValues = 1500;

    /// <summary>The fewest points in a segment. The prior gives a single one no weight.</summary>
    internal const int Shortest = 2;

    /// <summary>A line and its noise need so many.</summary>
    internal const int FewestValues = 4;

    // A pass over cases costs as much as one over all their events.
    private const int ExactCases = 300;

    // Time and memory grow with the number of changes allowed.
    private const int MostCount = 200;

    // About what the passes keep for each point.
    private const long BytesPerPoint = 300;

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

        Limits.RequireMemory(
            BytesPerPoint * points,
            $"Finding changes among {points:N0} points",
            "Split the data into parts."
        );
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
        Placements found = BoundarySearch.Run(evidence, count, most, exactPoints, work);
        PlacementPosterior posterior = found.Posterior;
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
                    + $"{changes}. There may be more: raise -MaxCount. If they keep filling it, they may stand for a "
                    + "cycle, or in symbols for a memory longer than -Depth."
            );
        }

        for (int i = 1; !found.IsExact && i <= changes; i++)
        {
            places[i] = evidence.Refined(places[i - 1], places[i], places[i + 1]);
        }

        return found.Describe(data, evidence, places, count, tail);
    }
}
