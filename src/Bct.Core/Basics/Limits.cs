namespace Bct;

/// <summary>The sizes past which Bct refuses. docs/limits.md lists them.</summary>
internal static class Limits
{
    public const int Depth = 1_000_000;

    /// <summary>Distinct symbols. A sparse count packs its symbol into 20 bits.</summary>
    public const int Symbols = 1_000_000;

    /// <summary>Symbols in one sequence that is held in memory.</summary>
    public const int SequenceLength = 2_000_000_000;

    /// <summary>Observations of one model of symbols. A sparse count has the 44 bits that its symbol leaves.</summary>
    public const long Observations = (1L << 44) - 1;

    /// <summary>Leaves of one tree, drawn or most probable.</summary>
    public const int Leaves = 2_000_000;

    /// <summary>Leaves times symbols of one chain.</summary>
    public const long Parameters = 100_000_000;

    /// <summary>Steps in a season.</summary>
    public const int Season = 100_000;

    public const int Top = 1_000_000;

    public static void RequireObservations(long total)
    {
        if (total > Observations)
        {
            throw BctException.Limit("ModelTooLarge", $"A model holds at most {Observations:N0} observations.");
        }
    }

    /// <summary>Refuses, before it starts, work that would take most of the memory this process may use.</summary>
    public static void RequireMemory(long bytes, string what, string wayOut)
    {
        const long AlwaysThere = 64 << 20;
        if (
            bytes > AlwaysThere
            && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes is var available
            && bytes > 0.75 * available
        )
        {
            throw BctException.Limit(
                "NotEnoughMemory",
                $"{what} needs about {bytes >> 20:N0} MB, and this process may use {available >> 20:N0} MB in "
                    + $"all. {wayOut}"
            );
        }
    }
}
