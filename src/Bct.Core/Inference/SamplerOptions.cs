namespace Bct.Inference;

public enum SamplerMethod
{
    /// <summary>Independent draws by the branching process.</summary>
    Exact,

    /// <summary>Metropolis-Hastings steps that split one leaf or join one set of leaves.</summary>
    RandomWalk,

    /// <summary>The same, with jumps to the most probable trees.</summary>
    Jump,
}

/// <summary>How to draw trees and their parameters.</summary>
public sealed record SamplerOptions
{
    internal const long DefaultCount = 1000;
    internal const double DefaultJumpProbability = 0.5;
    internal const int DefaultTop = 5;

    public long Count { get; init; } = DefaultCount;

    public SamplerMethod Method { get; init; }

    /// <summary>Whether exact draws come from the prior.</summary>
    public bool Prior { get; init; }

    public long? Seed { get; init; }

    /// <summary>MCMC steps to take before the first draw. The walk starts at the most probable tree.</summary>
    public long BurnIn { get; init; }

    public double JumpProbability { get; init; } = DefaultJumpProbability;

    /// <summary>How many of the most probable trees a jump can go to.</summary>
    public int Top { get; init; } = DefaultTop;
}
