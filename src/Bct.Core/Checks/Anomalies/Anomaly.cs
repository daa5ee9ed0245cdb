namespace Bct.Checks;

/// <summary>A stretch that is more surprising under a baseline than chance allows.</summary>
public sealed class Anomaly
{
    internal Anomaly(string name, int rank, long index, long endIndex, double score, object[] symbols, long inputLength) =>
        (Name, Rank, Index, EndIndex, Score, Symbols, InputLength) = (name, rank, index, endIndex, score, new ValueList<object>(symbols), inputLength);

    public string Name { get; }

    public int Rank { get; }

    /// <summary>The place in the input of its first symbol, from 0, missing values counted.</summary>
    public long Index { get; }

    /// <summary>The same for its last symbol.</summary>
    public long EndIndex { get; }

    /// <summary>The log likelihood ratio against the baseline; infinite if it has a symbol that the baseline lacks.</summary>
    public double Score { get; }

    public ValueList<object> Symbols { get; }

    internal long InputLength { get; }
}
