namespace Bct.Forecasting;

/// <summary>How to forecast.</summary>
public sealed record ForecastOptions
{
    internal const int DefaultCount = 10_000;

    // Steps times paths. Each is kept, so more would take tens of gigabytes.
    private const int MostDraws = 1_000_000_000;

    /// <summary>How far ahead.</summary>
    public int Steps { get; init; } = 1;

    public ForecastMethod Method { get; init; }

    public double Level { get; init; } = Quantiles.DefaultLevel;

    /// <summary>The simulated paths, each with its own draw of parameters.</summary>
    public int Count { get; init; } = DefaultCount;

    public long? Seed { get; init; }

    /// <summary>The least that a value can be, in the original units.</summary>
    public double Minimum { get; init; } = double.NegativeInfinity;

    /// <summary>The most that a value can be, in the original units.</summary>
    public double Maximum { get; init; } = double.PositiveInfinity;

    /// <summary>Whether each step is the total of the values up to it.</summary>
    public bool Cumulative { get; init; }

    /// <summary>
    /// For each given column, its value at every step, or a list with a value for each; null for the rows that followed
    /// the model's last value.
    /// </summary>
    public IReadOnlyDictionary<string, object?>? Given { get; init; }

    internal ForecastOptions Checked()
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Count, 1);
        if (Steps < 1 || (long)Steps * Count > MostDraws)
        {
            throw BctException.Limit(
                "BadSteps",
                "-Steps must be at least 1, and -Steps times -Count at most a billion; "
                    + $"they are {Steps:N0} and {Count:N0}."
            );
        }

        return Minimum <= Maximum
            ? this
            : throw BctException.Argument(
                "BadBounds",
                "-Minimum and -Maximum must be numbers, the first not above the second."
            );
    }
}
