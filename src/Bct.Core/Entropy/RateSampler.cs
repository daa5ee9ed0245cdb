using System.Collections.Concurrent;

namespace Bct.Entropy;

/// <summary>The entropy rate of one draw from the posterior, in nats.</summary>
/// <param name="Effort">The work that it took, counted in steps of about a nanosecond, the same on any machine.</param>
internal readonly record struct DrawnRate(double Rate, double Effort)
{
    /// <summary>Whether it is an average along a path.</summary>
    public bool IsSimulated { get; init; }

    /// <summary>The variance of that average about the chain's own rate.</summary>
    public double Noise { get; init; }

    /// <summary>The stationary probability of contexts that never occur in the data.</summary>
    public double UnseenMass { get; init; }
}

/// <summary>A way to draw entropy rates. One thread's tool; draw number i depends on the seed alone.</summary>
internal abstract class RateSampler
{
    // Draws go to the cores in about so many pieces, to keep all busy, and a piece is kept short so that none lags.
    private const int Pieces = 64;
    private const int LongestPiece = 16;

    public abstract DrawnRate Draw(int index);

    /// <summary>The first draws of samplers that are made as the cores need them.</summary>
    public static DrawnRate[] DrawAll(Func<RateSampler> make, int count, Work work)
    {
        var rates = new DrawnRate[count];
        var idle = new ConcurrentStack<RateSampler>();
        Cores.ForRanges(0, count, Math.Clamp(count / Pieces, 1, LongestPiece), (from, to) =>
        {
            RateSampler sampler = idle.TryPop(out RateSampler? spare) ? spare : make();
            for (int index = from; index < to; index++)
            {
                work.Report("Drawing entropy rates", index, count);
                rates[index] = sampler.Draw(index);
            }

            idle.Push(sampler);
        });
        return rates;
    }
}
