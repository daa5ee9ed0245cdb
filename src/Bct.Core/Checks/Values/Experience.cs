using MathNet.Numerics.Statistics;

namespace Bct.Checks;

/// <summary>
/// What a baseline's errors on its own values were like. New values are judged by this, and not by a normal law.
/// </summary>
internal sealed class Experience
{
    public const int FewestErrors = 10;

    // A move is a standstill if it is among this share of the baseline's smallest.
    private const double StillShare = 0.05;

    private readonly Ranks errors;
    private readonly Ranks sizes;
    private readonly Ranks levels;
    private readonly double middle;

    /// <param name="usable">Which of the values count.</param>
    /// <param name="trimmed">The share of them that may be anomalies themselves.</param>
    public Experience(Followed past, bool[] usable, UsualLevel level, double trimmed)
    {
        double[] Kept(double[] all) => [.. all.Select((value, i) => usable[i] ? value : double.NaN)];
        Past = past with { Errors = Kept(past.Errors), Moves = Kept(past.Moves) };
        Level = level;
        double[] known = [.. Past.Errors.Where(double.IsFinite)];
        Tails = new TailLaw(known, trimmed);
        middle = known.Median();
        errors = new Ranks(known);
        sizes = new Ranks(known.Select(error => Math.Abs(error - middle)));
        levels = new Ranks(level.Sample, level.Deviation);
        Unit = Enumerable
            .Range(0, usable.Length)
            .Select(i => (past.Values[i] - past.Expected[i]) / Past.Errors[i])
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Median();

        double[] moves = [.. Past.Moves.Where(double.IsFinite).DefaultIfEmpty()];
        Still = moves.Quantile(StillShare);
        StillRate = (moves.Count(move => move <= Still) + 1.0) / (moves.Length + 2);
    }

    public Followed Past { get; }

    public UsualLevel Level { get; }

    public TailLaw Tails { get; }

    /// <summary>The usual size of an error of 1, on the scale of the values.</summary>
    public double Unit { get; }

    /// <summary>The largest move that is a standstill.</summary>
    public double Still { get; }

    /// <summary>How often the baseline stood still.</summary>
    public double StillRate { get; }

    /// <summary>
    /// Whether most values repeat the last. Their errors are then one crowd, which moves as the prediction wanders.
    /// </summary>
    public bool IsCrowded => StillRate > 0.5;

    /// <summary>The normal scores of the errors.</summary>
    public double[] ErrorScores(Followed followed) => errors.Of(followed.Errors);

    /// <summary>The same for their sizes.</summary>
    public double[] SizeScores(Followed followed) =>
        sizes.Of(followed.Errors.Select(error => Math.Abs(error - middle)));

    /// <summary>The same for the departures from the usual level.</summary>
    public double[] LevelScores(Followed followed) =>
        levels.Of(ReferenceEquals(followed, Past) ? Level.Sample : Level.Of(followed));
}
