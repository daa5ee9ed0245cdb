using Bct.Autoregression;
using Bct.Inference;

namespace Bct.Forecasting;

/// <summary>
/// Paths from the end of a model's data, each with its own draw of contender, tree and parameters. One thread's tool.
/// </summary>
internal sealed class PathDraws
{
    private readonly (ArModel Model, double Weight)[] contenders;
    private readonly double[] weights;
    private readonly (ExactSampler Sampler, KalmanFilter.Outlook? Outlook)?[] tools;
    private readonly Tree? best;
    private readonly int steps;
    private readonly long seed;
    private readonly Work work;

    /// <param name="steps">The most that a path will take.</param>
    public PathDraws(ArModel model, ForecastMethod method, int steps, long seed, Work work)
    {
        contenders = method == ForecastMethod.Map ? [(model, 1)] : model.Contenders();
        weights = Array.ConvertAll(contenders, contender => contender.Weight);
        tools = new (ExactSampler, KalmanFilter.Outlook?)?[contenders.Length];
        best = method == ForecastMethod.Map ? model.GetMapTrees(1, work).First() : null;
        this.steps = steps;
        this.seed = seed;
        this.work = work;
    }

    /// <summary>The path that the model's single autoregression expects.</summary>
    public static ArPath Linear(ArModel model, int steps) =>
        Start(model, LinearChain(model), model.Filter?.Ahead(steps), null);

    /// <summary>That autoregression.</summary>
    public static Chain LinearChain(ArModel model)
    {
        var root = TreeShape.Grow(model.Family.Contexts.Arity, _ => false);
        var leaf = model.Leaves.Snapshot(model.Posterior.Trie.Root);
        double[] parameters = new double[model.Family.Width];
        leaf.Estimate(parameters);
        return new Chain(model.Name, model.Family, root, [leaf], parameters);
    }

    /// <summary>Path number so many. It is spoilt by asking for the next.</summary>
    public ArPath Draw(int number)
    {
        var random = new RandomSource(~seed, number);
        int pick = random.Pick(weights);
        ArModel picked = contenders[pick].Model;
        var (sampler, outlook) = tools[pick] ??= (
            new ExactSampler(picked, fromPrior: false, seed, work),
            picked.Filter?.Ahead(steps)
        );
        Chain chain = best is null
            ? sampler.Draw(number)
            : new Chain(
                best.Name,
                best.Family,
                best.Shape,
                best.Leaves,
                Chain.Draw(best.Family, best.Shape, best.Leaves, random, work)
            );
        return Start(picked, chain, outlook, random);
    }

    private static ArPath Start(ArModel model, Chain chain, KalmanFilter.Outlook? outlook, RandomSource? random)
    {
        outlook?.Restart();
        var bins = model.LastBins(chain.Depth);
        bins = random is null ? bins : model.Posterior.Completed(bins, chain.Depth, random);
        return new ArPath(chain, bins, model.Lags.AsSpan()[^model.Order..], random)
        {
            Bounds = model.Bounds,
            Outlook = outlook,
        };
    }
}
