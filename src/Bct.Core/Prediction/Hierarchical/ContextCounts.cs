namespace Bct.Prediction;

/// <summary>What one context on a point's path knew of the point's symbol before it came.</summary>
/// <param name="Count">How often the symbol had followed the context, and Total how often any had.</param>
/// <param name="Kinds">How many different symbols had.</param>
/// <param name="Spread">
/// How many of the context's children had the symbol, and SpreadTotal the sum of that over all.
/// </param>
/// <param name="Ends">Whether the context cannot be split.</param>
internal readonly record struct ContextCounts(
    int Node,
    long Count,
    long Total,
    int Kinds,
    long Spread,
    long SpreadTotal,
    bool Ends
);
