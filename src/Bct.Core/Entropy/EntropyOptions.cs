namespace Bct.Entropy;

/// <summary>How to estimate an entropy rate.</summary>
public sealed record EntropyOptions
{
    internal const int DefaultCount = 10_000;

    // A draw with its copies in the unit and in order, about.
    private const long BytesPerDraw = 80;

    /// <summary>Draws for a posterior. Unless it is set, a large model takes fewer.</summary>
    public int Count
    {
        get => GivenCount ?? DefaultCount;
        init => GivenCount = value;
    }

    /// <summary>Whether they come from the prior.</summary>
    public bool Prior { get; init; }

    public long? Seed { get; init; }

    public double Level { get; init; } = Quantiles.DefaultLevel;

    public InformationUnit Unit { get; init; }

    internal int? GivenCount { get; init; }

    /// <summary>The most draws when no number is given.</summary>
    internal int MostCount { get; init; } = DefaultCount;

    /// <summary>Whether a tuned estimate gets its held-out loss. A caller that has its own does without.</summary>
    internal bool HoldsOut { get; init; } = true;

    internal void RequireValid()
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Count, 1);
        _ = Quantiles.Tail(Level);
        Limits.RequireMemory(BytesPerDraw * Count, $"Keeping {Count:N0} draws", "Lower -Count.");
    }
}
