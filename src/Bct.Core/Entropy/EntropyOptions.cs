namespace Bct.Entropy;

/// <summary>How to estimate an entropy rate.</summary>
public sealed record EntropyOptions
{
    internal const int DefaultCount = 10_000;

    /// <summary>Draws for the method Bct.</summary>
    public int Count { get; init; } = DefaultCount;

    /// <summary>Whether they come from the prior.</summary>
    public bool Prior { get; init; }

    public long? Seed { get; init; }

    public double Level { get; init; } = Quantiles.DefaultLevel;

    public InformationUnit Unit { get; init; }
}
