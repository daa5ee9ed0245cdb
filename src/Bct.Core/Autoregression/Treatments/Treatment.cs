namespace Bct.Autoregression;

/// <summary>
/// What is taken out of a series before its regimes are sought: a level, a slope and a season, each of which may
/// wander. Variances are in units of that of the noise and the level's step together.
/// </summary>
internal sealed record Treatment
{
    /// <summary>Of the level's step: 0 for a fixed level, and 1 for differences.</summary>
    public double Level { get; init; }

    /// <summary>Of the slope at the start; 0 for no trend.</summary>
    public double Slope { get; init; }

    public double SlopeStep { get; init; }

    /// <summary>What is left of the slope after a step.</summary>
    public double Damping { get; init; } = 1;

    /// <summary>In steps; 1 for no season.</summary>
    public int Period { get; init; } = 1;

    /// <summary>Of each seasonal term at the start.</summary>
    public double Season { get; init; }

    /// <summary>Of its step from one cycle to the next.</summary>
    public double SeasonStep { get; init; }

    /// <summary>Whether neighbouring terms start alike, as in a wave. Only a season of moderate length can.</summary>
    public bool IsSmooth { get; init; }

    public Link Link { get; init; }

    public override string ToString()
    {
        string?[] parts =
        [
            Link.IsLog ? "logarithms" : null,
            Level == 0 ? "levels"
            : Level == 1 ? "differences"
            : "a moving level",
            Slope == 0 ? null
            : SlopeStep == 0 ? "a steady trend"
            : "a damped trend",
            Period == 1 ? null : $"a season of {Period}",
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}

/// <summary>The scale that values are modelled on: their own, or their logarithms.</summary>
/// <param name="Floor">
/// Below this the logarithm goes on as a straight line, so that later data may hold any value; 0 for no logarithm.
/// </param>
internal readonly record struct Link(double Floor)
{
    // Keeps the farthest path finite.
    private const double LargestLog = 600;

    // ln MostSkew.
    private const double LogMostSkew = 0.5;

    /// <summary>
    /// The most that a mean may be, as a multiple of the median. A wide law of logarithms says little of its far tail.
    /// </summary>
    public static double MostSkew { get; } = Math.Sqrt(Math.E);

    public bool IsLog => Floor > 0;

    public double Apply(double value) =>
        !IsLog ? value
        : value >= Floor ? Math.Log(value)
        : Math.Log(Floor) + (value / Floor) - 1;

    /// <summary>The same for a forecast, which under logarithms counts as the floor if it is less.</summary>
    public double Held(double value) => IsLog ? Math.Log(Math.Max(value, Floor)) : value;

    public double Undo(double linked) =>
        !IsLog ? linked
        : Math.Exp(Math.Min(linked, LargestLog)) is var value && value >= Floor ? value
        : Floor * (1 + linked - Math.Log(Floor));

    /// <summary>ln of the derivative of <see cref="Apply"/>.</summary>
    public double LogSlope(double value) => IsLog ? -Math.Log(Math.Max(value, Floor)) : 0;

    /// <summary>
    /// The mean of a value whose linked law is normal. It is at most <see cref="MostSkew"/> times the median.
    /// </summary>
    public double Mean(double centre, double spread) =>
        IsLog ? Undo(centre + Math.Min(spread * spread / 2, LogMostSkew)) : centre;
}
