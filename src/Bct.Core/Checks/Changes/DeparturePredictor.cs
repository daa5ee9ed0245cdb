using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bct.Prediction;

namespace Bct.Checks;

/// <summary>
/// The predictor of a segment in which each cell either keeps the shares that it has in all the data, or has its own,
/// from a Dirichlet law about those. So a change in one cell costs the learning of that cell alone. Its probabilities
/// are relative to those of the common shares.
/// </summary>
/// <param name="own">The prior probability that a cell has its own.</param>
/// <param name="strength">The total weight of the Dirichlet law.</param>
internal sealed class DeparturePredictor(Choices choices, double own, double strength) : IReversiblePredictor
{
    /// <summary>
    /// A segment that keeps every cell costs nothing, so the data alone cannot rule out needless changes. Each further
    /// one is taken to be a third as likely.
    /// </summary>
    public static readonly double LogSegmentPrior = -Math.Log(3);

    private readonly double[] shares = choices.Shares;
    private readonly int[] counts = new int[choices.CellOf.Count];
    private readonly int[] totals = new int[choices.Cells];
    private readonly ScaledOdds[] odds = [.. Enumerable.Repeat(PriorOdds(own), choices.Cells)];

    public void Restart(int points)
    {
        Array.Clear(counts);
        Array.Clear(totals);
        Array.Fill(odds, PriorOdds(own));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Learn(int from, int to)
    {
        ReadOnlySpan<int> made = CollectionsMarshal.AsSpan(choices.Made);
        var product = LogProduct.One;
        foreach (int outcome in made[choices.Starts[Math.Min(from, to)]..choices.Starts[Math.Max(from, to)]])
        {
            int cell = choices.CellOf[outcome];
            double ratio = ((counts[outcome]++ / shares[outcome]) + strength) / (totals[cell]++ + strength);
            double kept = odds[cell].Against;
            product.Multiply(kept + (odds[cell].For(kept) * ratio));
            odds[cell].Multiply(ratio);
        }

        return product.Log;
    }

    private static ScaledOdds PriorOdds(double own) => ScaledOdds.FromLog(Math.Log(own / (1 - own)));
}
