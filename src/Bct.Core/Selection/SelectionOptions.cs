using Bct.Data;

namespace Bct.Selection;

/// <summary>How to choose a tree without a prior.</summary>
public sealed record SelectionOptions
{
    // Far above any penalty of use, and low enough that no score overflows.
    internal const double MostPenalty = 1e100;

    public SelectionCriterion Criterion { get; init; }

    /// <summary>Null for the whole part of ln n; or 100 for Context.</summary>
    public int? Depth { get; init; }

    /// <summary>For Bic, the cost of a context as a multiple of ln n; null for (m - 1) / 2.</summary>
    public double? Penalty { get; init; }

    /// <summary>How often each context must occur; null for 1, or 2 for Context.</summary>
    public long? MinCount { get; init; }

    /// <summary>For Context; null for half the 95% quantile of chi-squared on m - 1 degrees of freedom.</summary>
    public double? Cutoff { get; init; }

    /// <summary>Null for the sequence's own.</summary>
    public Alphabet? Alphabet { get; init; }

    /// <summary>For Bic and Kt: whether a start marker precedes each run.</summary>
    public bool PadStart { get; init; }
}
