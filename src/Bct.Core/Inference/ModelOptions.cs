using Bct.Data;

namespace Bct.Inference;

/// <summary>How to fit a discrete sequence.</summary>
public sealed record ModelOptions
{
    internal const int DefaultDepth = 10;
    internal const double DefaultConcentration = 0.5;

    /// <summary>The longest context considered.</summary>
    public int Depth { get; init; } = DefaultDepth;

    /// <summary>The prior probability that a context is a leaf; null for 1 - 2^(1-m).</summary>
    public double? Beta { get; init; }

    /// <summary>Of the symmetric Dirichlet prior at each leaf.</summary>
    public double Concentration { get; init; } = DefaultConcentration;

    /// <summary>Null for the sequence's own.</summary>
    public Alphabet? Alphabet { get; init; }

    /// <summary>Whether a start marker precedes each run, so that every symbol is scored.</summary>
    public bool PadStart { get; init; }
}
