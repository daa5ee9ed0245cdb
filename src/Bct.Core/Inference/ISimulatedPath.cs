namespace Bct.Inference;

/// <summary>A path of symbols from one chain, simulated a step at a time.</summary>
internal interface ISimulatedPath
{
    /// <summary>The symbol of the last step.</summary>
    int Last { get; }

    /// <summary>Adds the law of the next symbol, times a weight, to a number for each symbol.</summary>
    void AddNextLaw(Span<double> sums, double weight);

    /// <summary>Adds a symbol, and returns the number of the leaf that gave it.</summary>
    int Step();
}
