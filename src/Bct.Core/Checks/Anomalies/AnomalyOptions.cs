namespace Bct.Checks;

/// <summary>How to look for anomalies.</summary>
public sealed record AnomalyOptions
{
    internal const int DefaultWindow = 100;

    /// <summary>The most symbols over which surprise may add up to an alarm. A case is judged whole.</summary>
    public int Window { get; init; } = DefaultWindow;

    /// <summary>
    /// The allowed probability of any false alarm: in the whole sequence, or in each case if they are judged one by
    /// one.
    /// </summary>
    public double Alpha { get; init; } = CheckOptions.DefaultAlpha;

    /// <summary>Null for Judge with a baseline of cases, and else Fail.</summary>
    public NewSymbolRule? NewSymbol { get; init; }

    /// <summary>Whether to judge each case on its own, and give a row for each odd one.</summary>
    public bool ByCase { get; init; }
}
