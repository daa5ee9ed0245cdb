using Bct.Autoregression;
using Bct.Data;
using Bct.Prediction;
using MathNet.Numerics.Statistics;

namespace Bct.Checks;

/// <summary>
/// The values of a series, less their season. Each segment is one of two kinds, by its evidence. A line with normal,
/// correlated noise knows trends and the sizes of steps. A Pólya tree on the ranks needs no law for the noise.
/// </summary>
internal sealed class ValueSegments : ISegmentedData
{
    // A cell of quantiles is as likely as not to have its own split in a segment, and that has Jeffreys' prior.
    private const double OwnSplit = 0.5;
    private const double SplitStrength = 1;

    // In nats, what the line pays to call a value an outlier, beside what it pays for its size.
    private const double OutlierCost = 2;

    // Tails are judged on this many changes or more, of which this share may be the steps that are sought.
    private const int FewestForTails = 40;
    private const double StepShare = 0.02;

    // Tails with so many degrees of freedom are as good as normal.
    private const double LightTails = 10;
    private const double LeastWeight = 0.1;

    // Values are divided by their noise, so clean steps are given this share of their deviation as noise.
    private const double LeastNoiseShare = 1e-4;

    private readonly Series series;
    private readonly Work work;
    private readonly double[] times;
    private readonly Func<IReversiblePredictor> line;
    private readonly Choices? halves;

    // Before each point, the sum of what makes each kind's evidence a log density of the values themselves.
    private readonly double[] lineBase;
    private readonly double[] rankBase;

    public ValueSegments(Series series, Work work)
    {
        ArModel.RequireInRange(series);
        (this.series, this.work) = (series, work);
        int[] skips = Spacing.Of(series);
        long step = -1;
        times = [.. skips.Select(skip => (double)(step += 1 + Math.Max(skip, 0)))];
        double[] adjusted = Smoothing.WithoutSeason(series, skips, times, work);
        double[] smooth = RankEvidence.Unrounded(adjusted);
        double[] plain = Smoothing.WithoutOutliers(smooth);
        (double mean, double variance) = plain.MeanVariance();
        double noise = Math.Max(Smoothing.Noise(plain), LeastNoiseShare * Math.Sqrt(variance));
        double[] values = Array.ConvertAll(plain, value => (value - mean) / noise);
        double width = Math.Max(variance / (noise * noise), 1);
        bool areIndependent = RankEvidence.AreIndependent(smooth);
        double spreads = WeightOfSpreads(smooth, areIndependent);
        double[] moves = Arrays.Differences(values);
        double common = Math.Max(
            moves.Where(move => !areIndependent || Math.Abs(move) < Smoothing.LeastStep).Variance(),
            1
        );
        line = () => new LinePredictor(values, times, width, spreads, common) { MayWander = !areIndependent };

        // What was cut off an outlier is paid for: that it was one, and how far out it lay.
        double OfLine(double value, double held) =>
            (value == held ? 0 : -OutlierCost - (2 * Math.Log(1 + (Math.Abs(value - held) / noise))))
            - Math.Log(noise)
            - ((1 - spreads) * Math.Log(common) / 2);
        lineBase = RatioScan.Sums([.. smooth.Zip(plain, OfLine)]);
        WarnOfLast(smooth, plain);
        halves = areIndependent ? RankEvidence.Halves(adjusted) : null;
        rankBase = halves is null ? [] : RatioScan.Sums(RankEvidence.LogDensities(smooth, noise, work));
    }

    public string Name => series.Name;

    public int Points => times.Length;

    public double LogSegmentPrior => halves is null ? 0 : DeparturePredictor.LogSegmentPrior;

    public IReversiblePredictor NewPredictor() =>
        halves is null
            ? line()
            : new EitherPredictor(line(), lineBase, new DeparturePredictor(halves, OwnSplit, SplitStrength), rankBase);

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

        // A segment that is too short for a fit goes through its values twice.
        double[] fitted = part.Length < ChangePointSearch.FewestValues ? [.. part, .. part] : part;
        var model = ArModel.Fit(new Series($"{Name} {ends[0]}..{ends[1]}", fitted), single, work.Quiet);
        return new Segment(ends[0], ends[1], model.GetMapTrees(1, work).First())
        {
            Time = series.Times?.At(ends[0]),
            EndTime = series.Times?.At(ends[1]),
            Mean = part.Mean(),
            Slope = slope,
            Spread = part.Select((value, i) => value - intercept - (slope * (steps[i] - steps[0]))).StandardDeviation(),
        };
    }

    public string DescribeChange(Segment before, Segment after) =>
        $"The mean goes from {IncidentWords.Shown(before.Mean!.Value, after.Mean!.Value - before.Mean.Value)} to "
        + $"{IncidentWords.Shown(after.Mean.Value, after.Mean.Value - before.Mean.Value)}, the slope from "
        + $"{PlainText.Amount(before.Slope!.Value, 2)} to {PlainText.Amount(after.Slope!.Value, 2)}, "
        + $"and the spread from {PlainText.Amount(before.Spread!.Value, 2)} "
        + $"to {PlainText.Amount(after.Spread!.Value, 2)}.";

    /// <summary>
    /// In a benchmark that is the run which matters most, and one value cannot be told from an outlier.
    /// </summary>
    private void WarnOfLast(double[] values, double[] held)
    {
        double[] cuts = [.. values.Zip(held, (value, kept) => Math.Abs(value - kept))];
        if (cuts[^1] > Math.Max(cuts[..^1].Max(), Smoothing.Noise(held)))
        {
            work.Warn(
                $"The last value of {PlainText.Quote(Name)}, {PlainText.Amount(series.Values[^1], 6)}, stands out more "
                    + "than any before it. One value cannot show a change, so it was taken for an outlier."
            );
        }
    }

    /// <summary>
    /// A normal law takes heavy tails for changes of spread, so the heavier they are, the less those count.
    /// </summary>
    private static double WeightOfSpreads(double[] values, bool areIndependent)
    {
        double noise = Smoothing.Noise(values);
        if (values.Length <= FewestForTails || !(noise > 0))
        {
            return 1;
        }

        // A step is a large change too. In independent noise, only what differs from both its neighbours is a tail.
        double Shock(int at)
        {
            (double one, double other) = (
                values[at] - values[at - 1],
                values[at] - values[Math.Min(at + 1, values.Length - 1)]
            );
            return !areIndependent ? one
                : Math.Abs(one) < Math.Abs(other) ? one
                : other;
        }

        double[] changes =
        [
            .. Enumerable.Range(1, values.Length - 1).TakeLast(History.Kept).Select(at => Shock(at) / noise),
        ];
        return Math.Clamp((new TailLaw(changes, StepShare).Freedom - 2) / (LightTails - 2), LeastWeight, 1);
    }
}
