using Bct.Autoregression;
using Bct.Data;
using Bct.Prediction;
using MathNet.Numerics.Statistics;

namespace Bct.Checks;

/// <summary>
/// The values of a series, less their season and lone outliers. Each segment has its own line and noise.
/// </summary>
internal sealed class ValueSegments : ISegmentedData
{
    public const int ShortestSegment = 4;

    // Tails are judged on this many changes or more, of which this share may be the steps that are sought.
    private const int FewestForTails = 40;
    private const double StepShare = 0.02;

    // Tails with so many degrees of freedom are as good as normal.
    private const double LightTails = 10;
    private const double LeastWeight = 0.1;

    private readonly Series series;
    private readonly Work work;
    private readonly double[] times;
    private readonly double[] values;
    private readonly double width;
    private readonly double spreads;
    private readonly double common;

    public ValueSegments(Series series, Work work)
    {
        ArModel.RequireInRange(series);
        this.series = series;
        this.work = work;
        int[] skips = Spacing.Of(series);
        long step = -1;
        times = [.. skips.Select(skip => (double)(step += 1 + Math.Max(skip, 0)))];
        double[] adjusted = Smoothing.WithoutSeason(series, skips, times, work);
        double[] plain = Smoothing.WithoutOutliers(adjusted);
        spreads = WeightOfSpreads(adjusted);
        (double mean, double variance) = plain.MeanVariance();
        double noise = Math.Max(Smoothing.Noise(plain), 1e-4 * Math.Sqrt(variance));
        values = Array.ConvertAll(plain, value => noise > 0 ? (value - mean) / noise : 0);
        common = Math.Max(values.Skip(1).Select((value, i) => value - values[i]).Variance(), 1);
        width = noise > 0 ? Math.Max(variance / (noise * noise), 1) : 1;
    }

    public string Name => series.Name;

    public int Points => values.Length;

    public int Shortest => ShortestSegment;

    public IReversiblePredictor NewPredictor() => new LinePredictor(values, times, width, spreads, common);

    public long[] IndicesOf(IEnumerable<int> points) => [.. points.Select(point => Run.OriginOf(series.Runs, point))];

    public Segment Describe(int start, int end)
    {
        long[] ends = IndicesOf([start, end - 1]);
        double[] part = series.Values[start..end];
        double[] steps = times[start..end];
        (double intercept, double slope) = MathNet.Numerics.Fit.Line(
            Array.ConvertAll(steps, time => time - steps[0]),
            part
        );
        var single = new ArOptions
        {
            Order = 1,
            Threshold = [part[0]],
            Depth = 0,
        };
        var model = ArModel.Fit(new Series($"{Name} {ends[0]}..{ends[1]}", part), single, work.Quiet);
        return new Segment(ends[0], ends[1], model.GetMapTrees(1, work).First())
        {
            Time = series.Times?.At(ends[0]),
            EndTime = series.Times?.At(ends[1]),
            Mean = part.Mean(),
            Slope = slope,
            Spread = part.Select((value, i) => value - intercept - (slope * (steps[i] - steps[0]))).StandardDeviation(),
        };
    }

    /// <summary>
    /// A normal law takes heavy tails for changes of spread, so the heavier they are, the less those count.
    /// </summary>
    private static double WeightOfSpreads(double[] values)
    {
        double noise = Smoothing.Noise(values);
        if (values.Length <= FewestForTails || !(noise > 0))
        {
            return 1;
        }

        double[] changes = [.. values.Skip(1).Select((value, i) => (value - values[i]) / noise).TakeLast(History.Kept)];
        return Math.Clamp((new TailLaw(changes, StepShare).Freedom - 2) / (LightTails - 2), LeastWeight, 1);
    }
}
