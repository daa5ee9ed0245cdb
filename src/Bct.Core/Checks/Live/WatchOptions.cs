namespace Bct.Checks;

/// <summary>How a stream is watched.</summary>
internal sealed record WatchOptions
{
    public const int DefaultPer = 1000;

    /// <summary>A longer one would not fit several times into what is remembered.</summary>
    public const int LongestWindow = 2000;

    // Far longer than a view takes to come back after a short fault.
    private const int PatientWindows = 5;

    // Enough values to learn a new normal from.
    private const int LeastPatience = 100;

    /// <summary>The allowed probability of a false alarm in each <see cref="Per"/> items.</summary>
    public double Alpha { get; init; } = CheckOptions.DefaultAlpha;

    public long Per { get; init; } = DefaultPer;

    /// <summary>The most items that one view spans.</summary>
    public int Window { get; init; } = AnomalyOptions.DefaultWindow;

    /// <summary>Whether nothing is learnt.</summary>
    public bool Fixed { get; init; }

    /// <summary>Null for Judge with a baseline of a log, and else Fail.</summary>
    public NewSymbolRule? NewSymbol { get; init; }

    /// <summary>An incident is over after so many items with nothing wrong.</summary>
    public int Quiet => Math.Max(Window / 2, 1);

    /// <summary>An incident that lasts so many items is the new normal. It is well within what is remembered.</summary>
    public int Patience => Math.Clamp(PatientWindows * Window, LeastPatience, Autoregression.History.Kept / 2);
}
