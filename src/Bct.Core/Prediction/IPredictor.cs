using Bct.Data;

namespace Bct.Prediction;

/// <summary>
/// The seam above the posterior: it gives each point of some data its law from the points learnt before, and then
/// learns it. A call takes a batch, so the hot loop is the predictor's own. Points are numbered from 0. One thread's
/// tool.
/// </summary>
internal interface IPredictor
{
    /// <summary>
    /// Learns the points from one boundary up to another, and returns the log of the probability or density that they
    /// had.
    /// </summary>
    double Learn(int from, int to);
}

/// <summary>
/// A predictor to which the order of the points makes no difference in all, so it may also learn them backwards.
/// </summary>
internal interface IReversiblePredictor : IPredictor
{
    /// <summary>Forgets all that it has learnt, and prepares for about so many points.</summary>
    void Restart(int points);
}

/// <summary>A predictor of symbols, which also says what it expected.</summary>
internal interface ISymbolPredictor : IPredictor
{
    /// <summary>How often the likeliest symbol was not the one that came.</summary>
    long Misses { get; }

    /// <summary>Learns the next point, and returns the probability that it had.</summary>
    double Step(int point, out int likeliest);
}

/// <summary>A predictor of symbols that learns nothing, so it may be asked in any order. One thread's tool.</summary>
internal interface IFixedPredictor
{
    /// <summary>Of the symbol at a position of a text, of whose past so many symbols are known.</summary>
    double Probability(Codes text, int position, int known);

    /// <summary>The same predictor for another thread; null if that would cost too much.</summary>
    IFixedPredictor? Fork();
}
