using Bct.Data;
using Bct.Inference;

namespace Bct.Groups;

/// <summary>The distance between two laws of the next symbol.</summary>
public enum GroupMetric
{
    /// <summary>The largest difference for one symbol.</summary>
    Max,

    /// <summary>The largest difference for any set of symbols.</summary>
    TotalVariation,
}

/// <summary>The confidence radii of Belloni and Oliveira.</summary>
public enum GroupRadius
{
    /// <summary>Holds for every group at once (their definition 1).</summary>
    Uniform,

    /// <summary>Holds on average over many groups (definition 2).</summary>
    Average,

    /// <summary>The uniform one, made smaller by a bound on the variance (section 8.3).</summary>
    Variance,
}

/// <summary>How to choose one tree for many groups.</summary>
public sealed record GroupOptions
{
    internal const double DefaultDelta = 0.05;
    internal const double DefaultSlack = 1.01;

    public int Depth { get; init; } = ModelOptions.DefaultDepth;

    /// <summary>The allowed probability of a tree that is too large.</summary>
    public double Delta { get; init; } = DefaultDelta;

    /// <summary>How many times their radii two laws must differ.</summary>
    public double Slack { get; init; } = DefaultSlack;

    public GroupMetric Metric { get; init; }

    public GroupRadius Radius { get; init; }

    /// <summary>Multiplies the radii. Below 1, the guarantee of <see cref="Delta"/> is lost.</summary>
    public double RadiusScale { get; init; } = 1;

    /// <summary>The power of the mean of the groups' distances; infinity for the largest.</summary>
    public double Norm { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// The same for their radii; null for <see cref="Norm"/>, but at least 2 with the average radius.
    /// </summary>
    public double? RadiusNorm { get; init; }

    /// <summary>Null for the symbols of all groups.</summary>
    public Alphabet? Alphabet { get; init; }

    internal GroupOptions Checked()
    {
        TreeModel.CheckedDepth(Depth);
        string? fault =
            Delta is not (> 0 and < 1) ? "-Delta must lie strictly between 0 and 1."
            : !(Slack >= 1) ? "-Slack must be at least 1."
            : !(RadiusScale > 0) ? "-RadiusScale must be positive."
            : !(Norm >= 1) || RadiusNorm is not (null or >= 1) ? "-Norm and -RadiusNorm must be at least 1."
            : null;
        return fault is null ? this : throw BctException.Argument("BadGroupOption", fault);
    }
}
