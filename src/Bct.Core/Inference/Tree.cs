using Bct.Leaves;

namespace Bct.Inference;

/// <summary>A proper tree with its exact prior and posterior probability.</summary>
public sealed class Tree : ContextTree
{
    private double? logLikelihood;

    internal Tree(
        string name,
        LeafFamily family,
        TreeShape shape,
        Leaf[] leaves,
        int? rank,
        double logPrior,
        double logPosterior,
        double logOdds
    )
        : base(family, shape, leaves)
    {
        Name = name;
        Rank = rank;
        LogPrior = logPrior;
        LogPosterior = logPosterior;
        LogOdds = logOdds;
    }

    public override string Name { get; }

    /// <summary>1 for the most probable tree; null for a tree that the user named.</summary>
    public int? Rank { get; }

    public double Posterior => Math.Exp(LogPosterior);

    public double LogPosterior { get; }

    public double Prior => Math.Exp(LogPrior);

    public double LogPrior { get; }

    /// <summary>The best tree's posterior over this one's.</summary>
    public double Odds => Math.Exp(LogOdds);

    public double LogOdds { get; }

    public int Depth => Shape.Depth;

    public int LeafCount => Shape.LeafCount;

    public long Observations => Leaves.Sum(leaf => leaf.Observations);

    /// <summary>At the maximum-likelihood parameters.</summary>
    public double LogLikelihood => logLikelihood ??= Leaves.Sum(leaf => leaf.LogLikelihood);

    public double Aic => Penalised(LogLikelihood, LeafCount, 2);

    public double Bic => Penalised(LogLikelihood, LeafCount, Math.Log(Observations));

    /// <summary>The leaves, each most recent symbol first.</summary>
    public ValueList<string> Contexts => ContextTexts;

    internal override string Caption =>
        (Rank is null ? "" : $"rank {Rank}, ") + $"posterior {PlainText.Probability(LogPosterior)}";
}
