namespace Bct.Checks;

/// <summary>What may be wrong with a stretch of real values.</summary>
internal enum Fault
{
    Outlier,
    FarLevel,
    Higher,
    Lower,
    Rising,
    Falling,
    Burst,
    Flat,
}

/// <summary>The log likelihood ratio of each fault against a baseline's experience, value by value.</summary>
internal sealed class Alternatives(Experience experience, long length, double alpha)
{
    public static readonly int Count = Enum.GetValues<Fault>().Length;

    // Outliers have half of Alpha, far levels a quarter, and the faults that last share the rest.
    private const int SharpCount = 2;

    // In normal scores: how far each fault moves the level, the errors, and their sizes. A lasting shift of under half
    // as much adds nothing: it is drift, and no incident.
    private const double LevelShift = 3;
    private const double ErrorShift = 2;
    private const double SizeShift = 2;

    private const double FlatRate = 0.97;

    // With fewer independent values than this, a baseline's ranks do not show the range of its level.
    private const double FewestForRanks = 30;

    // No level is far until it is so many times the farthest that the baseline had.
    private const double PastFarthest = 1.25;

    // Departures that come in clusters have shown less of their tails than it seems, so those count only from so far.
    private const double PastClustered = 3;

    private readonly double threshold = RatioScan.Threshold(Count - SharpCount, length, alpha / 4);

    public double Threshold => threshold;

    /// <summary>The share of Alpha that outliers have.</summary>
    public static double OutlierAlpha(double alpha) => alpha / 2;

    /// <summary>For each fault, what each value adds; NaN where it says nothing.</summary>
    public double[][] Of(Followed now, int window)
    {
        (double Low, double High) limits = experience.Tails.Limits(Math.Log(length / OutlierAlpha(alpha)));
        double[][] own = Lasting(experience.Past);
        IEnumerable<double[]> lasting = Lasting(now)
            .Select(
                (ratios, i) => Deflated(ratios, own[i], window, (Fault)(SharpCount + i) is Fault.Higher or Fault.Lower)
            );
        return [Outliers(now, limits), FarLevels(now, limits), .. lasting];
    }

    private static double[] Shifted(double[] scores, double shift) =>
        Array.ConvertAll(scores, score => (shift * score) - (shift * shift / 2));

    /// <summary>
    /// Real errors are not independent. The best stretch of n independent ones scores about ln n, so ratios are divided
    /// by as much as the baseline's own best stretch exceeds that; those of levels, at least by their memory.
    /// </summary>
    private static double[] Deflated(double[] ratios, double[] own, int window, bool areLevels)
    {
        double best = RatioScan.Highest(RatioScan.Sums(own), window);
        double excess = Math.Max(areLevels ? Ranks.Memory(own) : 1, best / Math.Log(own.Count(double.IsFinite) + 3));
        return Array.ConvertAll(ratios, ratio => ratio / excess);
    }

    /// <summary>A single value decides, so one within the limits only parts those beyond them.</summary>
    private double[] Outliers(Followed now, (double Low, double High) limits)
    {
        double needed = Math.Log(length / OutlierAlpha(alpha));
        return Array.ConvertAll(now.Errors, error =>
            error < limits.Low || error > limits.High
                ? threshold + Math.Max(experience.Tails.Surprise(error) - needed, 1e-3)
                : -TailLaw.MostSurprise
        );
    }

    private double[] FarLevels(Followed now, (double Low, double High) limits)
    {
        UsualLevel level = experience.Level;
        if (!level.Holds)
        {
            return new double[now.Values.Length];
        }

        // One error that is no outlier must not reach a far level, unless the level's own tails are lighter.
        double usual = level.Limit(alpha / 4 * level.Memory / (length + level.Memory));

        (double Low, double High) own = level.Tails.Limits(Math.Log(4 * length / alpha));
        double Limit(int sign, double error, double departure)
        {
            double farthest = level.Sample.Where(double.IsFinite).Max(one => sign * one);
            double byLevel = Math.Max(Math.Abs(departure), level.IsFixed ? 0 : PastClustered * farthest);
            return Math.Max(
                Math.Max(usual, PastFarthest * farthest),
                Math.Min(Math.Abs(error) * experience.Unit, byLevel)
            );
        }

        double low = -Limit(-1, limits.Low, own.Low);
        double high = Limit(1, limits.High, own.High);
        return Array.ConvertAll(level.Of(now), departure =>
            Math.Max(departure / low, departure / high) is > 1 and var times
                ? threshold + Math.Log(times)
                : -TailLaw.MostSurprise
        );
    }

    private double[][] Lasting(Followed followed)
    {
        UsualLevel level = experience.Level;
        double[] nothing = Array.ConvertAll(followed.Errors, _ => double.NaN);
        double[] errors = experience.IsCrowded ? nothing : experience.ErrorScores(followed);
        double[] sizes = experience.IsCrowded ? nothing : experience.SizeScores(followed);
        double[] levels =
            level.Holds && level.Independent >= FewestForRanks ? experience.LevelScores(followed) : nothing;
        double rate = Math.Min(experience.StillRate, FlatRate);
        double still = Math.Log(FlatRate / rate);
        double moving = Math.Log((1 - FlatRate) / (1 - rate));
        return
        [
            Shifted(levels, LevelShift),
            Shifted(levels, -LevelShift),
            Shifted(errors, ErrorShift),
            Shifted(errors, -ErrorShift),
            Shifted(sizes, SizeShift),
            Array.ConvertAll(followed.Moves, move => double.IsNaN(move) ? move
                : move <= experience.Still ? still
                : moving),
        ];
    }
}
