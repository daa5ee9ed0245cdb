using System.Runtime.CompilerServices;
using Bct.Inference;
using Bct.Prediction;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// How surprising each value's bin is after those before it, by weighting all shallow context trees. The bins are of
/// equal width, so that a rare height has a bin of its own.
/// </summary>
/// <param name="usual">Of the normal values, whose range the bins share out.</param>
internal sealed class BinSurprise(Summary usual)
{
    // Coarse enough that a few hundred values show most of the contexts that a metric has.
    public const int Bins = 4;
    public const int Depth = 4;

    private readonly CompleteScorer scorer = new(new CompleteLayout(Bins, Depth), ModelOptions.DefaultConcentration);
    private readonly double lowest = usual.Lowest;
    private readonly double width = Math.Max((usual.Highest - usual.Lowest) / Bins, double.Epsilon);
    private int context;
    private int known;

    public void Break() => known = 0;

    /// <summary>In nats; NaN until the context is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(double value, bool learns)
    {
        int bin = (int)Math.Clamp((value - lowest) / width, 0, Bins - 1);
        double surprise = known == Depth ? -Math.Log(scorer.Step(context, bin, learns)[bin]) : double.NaN;
        known = Math.Min(known + 1, Depth);
        context = scorer.Layout.Roll(context, bin);
        return surprise;
    }
}
