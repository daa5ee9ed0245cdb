using System.Runtime.CompilerServices;
using Bct.Prediction;

namespace Bct.Checks;

/// <summary>
/// How surprising each value's bin is after those before it, by weighting all shallow context trees. The bins are of
/// equal width, so that a rare height has a bin of its own. Its memory is fixed, and a step takes a few
/// multiplications.
/// </summary>
internal sealed class BinSurprise
{
    // Coarse enough that a few hundred values show most of the contexts that a metric has.
    public const int Bins = 4;
    public const int Depth = 4;

    // The papers' prior for the counts.
    private const double Concentration = 0.5;

    // The contexts lie as in a heap: the children of one are at Bins times its number, plus 1 to Bins.
    private static readonly int Contexts = ((int)Math.Pow(Bins, Depth + 1) - 1) / (Bins - 1);

    private readonly int[] counts = new int[Contexts * Bins];
    private readonly int[] totals = new int[Contexts];
    private readonly ScaledOdds[] splits = new ScaledOdds[Contexts];
    private readonly int[] past = new int[Depth];
    private readonly double lowest;
    private readonly double width;
    private int known;

    public BinSurprise(Summary usual)
    {
        (lowest, width) = (usual.Lowest, Math.Max((usual.Highest - usual.Lowest) / Bins, double.Epsilon));
        Array.Fill(splits, ScaledOdds.FromLog(0));
    }

    public void Break() => known = 0;

    /// <summary>In nats; NaN until the context is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(double value, bool learns)
    {
        int bin = (int)Math.Clamp((value - lowest) / width, 0, Bins - 1);
        double surprise = known == Depth ? -Math.Log(Weighted(0, 0, bin, learns)) : double.NaN;
        known = Math.Min(known + 1, Depth);
        Array.Copy(past, 0, past, 1, Depth - 1);
        past[0] = bin;
        return surprise;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Weighted(int context, int depth, int bin, bool learns)
    {
        double own = (counts[(context * Bins) + bin] + Concentration) / (totals[context] + (Bins * Concentration));
        double deeper = depth == Depth ? own : Weighted((context * Bins) + past[depth] + 1, depth + 1, bin, learns);
        double stop = splits[context].Against;
        if (learns)
        {
            counts[(context * Bins) + bin]++;
            totals[context]++;
            splits[context].Multiply(deeper / own);
        }

        return (stop * own) + ((1 - stop) * deeper);
    }
}
