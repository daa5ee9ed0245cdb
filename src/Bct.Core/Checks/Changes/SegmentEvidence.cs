using System.Collections.Concurrent;
using Bct.Prediction;

namespace Bct.Checks;

/// <summary>Data of any kind, as the search for changes sees it.</summary>
internal interface ISegmentedData
{
    string Name { get; }

    int Points { get; }

    /// <summary>The fewest points in a segment; at least 2.</summary>
    int Shortest { get; }

    /// <summary>A predictor that has learnt nothing.</summary>
    IReversiblePredictor NewPredictor();

    /// <summary>The index in the input of each of some points, which are in order.</summary>
    long[] IndicesOf(IEnumerable<int> points);

    /// <summary>The segment of the points between two boundaries.</summary>
    Segment Describe(int start, int end);
}

/// <summary>
/// The evidence of stretches of the points. It does not depend on their order, so one pass from a boundary, forwards or
/// backwards, gives all stretches that start or end there. Several threads may make passes.
/// </summary>
internal sealed class SegmentEvidence(ISegmentedData data, Work work)
{
    private readonly Work step = work.Quiet;
    private readonly ConcurrentStack<IReversiblePredictor> idle = new();

    public int Points => data.Points;

    /// <summary>The log evidence of the points between one boundary and each of some others, which lead away from it in order.</summary>
    public double[] From(int start, ReadOnlySpan<int> ends)
    {
        double[] evidences = new double[ends.Length];
        if (ends.IsEmpty)
        {
            return evidences;
        }

        IReversiblePredictor predictor = idle.TryPop(out IReversiblePredictor? spare) ? spare : data.NewPredictor();
        predictor.Restart(Math.Abs(ends[^1] - start));
        int shortest = data.Shortest;
        double log = 0;
        for (int i = 0, at = start; i < ends.Length; at = ends[i++])
        {
            log -= predictor.Loss(at, ends[i], "Weighing segments", step);
            evidences[i] = Math.Abs(ends[i] - start) < shortest ? double.NegativeInfinity : log;
        }

        idle.Push(predictor);
        return evidences;
    }

    /// <summary>For each boundary from start to end, the log evidence of the points before it and of those after it.</summary>
    public (double[] Before, double[] After) Splits(int start, int end)
    {
        int[] boundaries = [.. Enumerable.Range(start, end - start + 1)];
        double[] before = From(start, boundaries);
        Array.Reverse(boundaries);
        double[] after = From(end, boundaries);
        Array.Reverse(after);
        return (before, after);
    }
}
