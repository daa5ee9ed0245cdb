using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Bct.Prediction;

namespace Bct.Checks;

/// <summary>Data of any kind, as the search for changes sees it.</summary>
internal interface ISegmentedData
{
    string Name { get; }

    int Points { get; }

    /// <summary>The log of the prior odds of one more change; 0 if all numbers are as likely.</summary>
    double LogSegmentPrior => 0;

    /// <summary>A predictor that has learnt nothing.</summary>
    IReversiblePredictor NewPredictor();

    /// <summary>The way to its evidences that suits a search of many passes.</summary>
    SegmentEvidence ManyPasses(Work work) => new(this, work);

    /// <summary>
    /// If that way was a shortcut and the data does not bear out what it found, the data to search again without it.
    /// </summary>
    /// <param name="edges">Of the segments found.</param>
    /// <param name="isFull">Whether no more changes are allowed.</param>
    ISegmentedData? Overruling(SegmentEvidence evidence, int[] edges, bool isFull) => null;

    /// <summary>The index in the input of each of some points, which are in order.</summary>
    long[] IndicesOf(IEnumerable<int> points);

    /// <summary>The segment of the points between two boundaries.</summary>
    Segment Describe(int start, int end);

    /// <summary>
    /// What changed between two neighbouring segments, in words; null if that is left to their trees.
    /// </summary>
    string? DescribeChange(Segment before, Segment after) => null;

    /// <summary>Whether what lies between two stretches is a gradual change from the one to the other.</summary>
    bool IsPassage(Range before, Range after) => false;
}

/// <summary>Windows of one length that overlap by half. The last may be cut short.</summary>
internal sealed class Windows
{
    // A last window must reach further than this past the one before, or it would only repeat it.
    private const int LeastOverhang = 4;

    public Windows(int length, int points)
    {
        Length = length;
        var all = new List<(int, int)>();
        for (int start = 0; start + Stride + LeastOverhang < points; start += Stride)
        {
            all.Add((start, Math.Min(start + length, points)));
        }

        All = [.. all];
    }

    public int Length { get; }

    public int Stride => Length / 2;

    public (int Start, int End)[] All { get; }
}

/// <summary>
/// The evidence of stretches of the points. It does not depend on their order, so one pass from a boundary, forwards or
/// backwards, gives all stretches that start or end there. Several threads may make passes.
/// </summary>
internal class SegmentEvidence(ISegmentedData data, Work work)
{
    protected const string Scanning = "Scanning for changes";

    // A change within a shorter window shows in the one around it.
    private const int ShortestWindow = 64;

    // Each scale of windows is so many times shorter than the last. Closer scales would cost more passes.
    private const int ScaleRatio = 3;

    private readonly ConcurrentStack<IReversiblePredictor> idle = new();
    private double[]? logLengths;

    public int Points => data.Points;

    /// <summary>How many starts <see cref="From(int[], int[], bool)"/> takes at once.</summary>
    public virtual int Width => 1;

    /// <summary>How many a grid may gain at once, beside one for each change. Each costs a pass.</summary>
    public virtual int BoundariesEachRound => 60;

    /// <summary>The log prior weight of a segment of each length.</summary>
    public double[] LogLengths => logLengths ??= PlacementPosterior.LogLengths(Points, data.LogSegmentPrior);

    protected Work Step { get; } = work.Quiet;

    /// <summary>
    /// For each start, the log evidence of the points between it and each boundary beyond it, the nearest first.
    /// </summary>
    /// <param name="boundaries">In order.</param>
    public virtual double[][] From(int[] starts, int[] boundaries, bool backwards) =>
        Array.ConvertAll(starts, start =>
            From(
                start,
                [.. backwards ? boundaries.Where(end => end < start).Reverse() : boundaries.Where(end => end > start)]
            )
        );

    /// <summary>
    /// For each boundary from start to end, the log evidence of the points before it and of those after it.
    /// </summary>
    public virtual (double[] Before, double[] After) Splits(int start, int end)
    {
        int[] boundaries = [.. Enumerable.Range(start, end - start + 1)];
        double[] before = From(start, boundaries);
        Array.Reverse(boundaries);
        double[] after = From(end, boundaries);
        Array.Reverse(after);
        return (before, after);
    }

    /// <summary>
    /// The most probable place of one change between two boundaries, and the log evidence that it adds.
    /// </summary>
    public (int Place, double Gain) BestSplit(int start, int end)
    {
        (double[] before, double[] after) = Splits(start, end);
        return Best(start, before, after);
    }

    /// <summary>A change that a grid has placed between two others, at its best among all the points.</summary>
    public virtual int Refined(int start, int place, int end) => BestSplit(start, end).Place;

    /// <summary>
    /// The best single changes in overlapping windows of every scale, which catch segments that fall between even
    /// boundaries.
    /// </summary>
    public virtual IEnumerable<(int Place, double Gain)> SharpSplits(Work progress)
    {
        var scales = new List<Windows>();
        for (int length = Points; length >= ShortestWindow; length /= ScaleRatio)
        {
            scales.Add(new Windows(length, Points));
        }

        return BestSplits(scales, progress);
    }

    /// <summary>The best split of each window of each scale.</summary>
    public virtual (int Place, double Gain)[] BestSplits(IReadOnlyList<Windows> scales, Work progress)
    {
        (int Start, int End)[] windows = [.. scales.SelectMany(scale => scale.All)];
        var splits = new (int Place, double Gain)[windows.Length];
        Cores.For(windows.Length, i =>
        {
            progress.Report(Scanning, i, windows.Length);
            splits[i] = BestSplit(windows[i].Start, windows[i].End);
        });
        return splits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected (int Place, double Gain) Best(int start, double[] before, double[] after)
    {
        double[] lengths = LogLengths;
        int best = 0;
        double most = double.NegativeInfinity;
        for (int i = 0; i < before.Length; i++)
        {
            double weight = before[i] + lengths[i] + (after[i] + lengths[before.Length - 1 - i]);
            if (weight > most)
            {
                best = i;
                most = weight;
            }
        }

        return (start + best, before[best] + after[best] - after[0]);
    }

    /// <summary>
    /// The log evidence of the points between one boundary and each of some others, which lead away from it in order.
    /// </summary>
    private double[] From(int start, int[] ends)
    {
        double[] evidences = new double[ends.Length];
        if (ends.Length == 0)
        {
            return evidences;
        }

        IReversiblePredictor predictor = idle.TryPop(out IReversiblePredictor? spare) ? spare : data.NewPredictor();
        predictor.Restart(Math.Abs(ends[^1] - start));
        double log = 0;
        for (int i = 0, at = start; i < ends.Length; at = ends[i++])
        {
            log -= predictor.Loss(at, ends[i], "Weighing segments", Step);
            evidences[i] = Math.Abs(ends[i] - start) < ChangePointSearch.Shortest ? double.NegativeInfinity : log;
        }

        idle.Push(predictor);
        return evidences;
    }
}
