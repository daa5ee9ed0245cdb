namespace Bct.Prediction;

/// <summary>A way to predict symbols.</summary>
public enum PredictionMethod
{
    /// <summary>The exact average over all context trees.</summary>
    Bct,

    /// <summary>Context trees in which each context borrows from its parent.</summary>
    Hierarchical,

    /// <summary>Prediction by partial matching.</summary>
    Ppm,

    /// <summary>The one tree of Rissanen's algorithm Context.</summary>
    Context,

    /// <summary>A mixture of lags that share one transition matrix.</summary>
    Mtd,

    /// <summary>A mixture of lags, each with a matrix of its own.</summary>
    Mtdg,

    /// <summary>A sparse Markov chain, whose contexts are merged into groups.</summary>
    Smc,

    /// <summary>Conditional tensor factorisation.</summary>
    Ctf,
}
