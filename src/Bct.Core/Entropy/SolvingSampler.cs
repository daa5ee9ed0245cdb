using Bct.Inference;

namespace Bct.Entropy;

/// <summary>Draws a chain and solves its stationary law.</summary>
/// <param name="pruned">Whether contexts that never occur stay leaves.</param>
internal sealed class SolvingSampler(Model model, bool fromPrior, bool pruned, long seed, Work work) : RateSampler
{
    /// <summary>The effort of drawing one probability.</summary>
    public const double ParameterEffort = 60;

    private readonly ExactSampler sampler = new(model, fromPrior, seed, work) { Pruned = pruned };
    private readonly EntropyRate solver = new(work);
    private PathSampler? fallback;

    public override DrawnRate Draw(int index)
    {
        if (Listed(index) is { } chain)
        {
            return WithDrawing(solver.Of(chain, new RandomSource(~seed, index)), chain);
        }

        fallback ??= new PathSampler(model, fromPrior, EntropyRate.SimulatedSteps, seed, work);
        return fallback.Draw(index);
    }

    /// <summary>A draw, or null if it would take much more than some effort.</summary>
    public DrawnRate? TryDraw(int index, double effort) =>
        Listed(index) is { } chain && solver.Within(chain, effort) is { } rate ? WithDrawing(rate, chain) : null;

    private DrawnRate WithDrawing(DrawnRate rate, Chain chain) =>
        rate with
        {
            Effort = rate.Effort + (ParameterEffort * chain.LeafCount * model.Alphabet.Count),
        };

    /// <summary>Null for the rare draw that is far larger than the rest, and too large to list.</summary>
    private Chain? Listed(int index)
    {
        try
        {
            return sampler.Draw(index);
        }
        catch (BctException error) when (error.Id == "TreeTooLarge")
        {
            return null;
        }
    }
}
