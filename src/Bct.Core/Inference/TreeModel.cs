namespace Bct.Inference;

/// <summary>The posterior over all trees given some data, whatever the leaves hold. Several threads may read one.</summary>
public abstract class TreeModel
{
    private protected TreeModel(TreePosterior posterior) => Posterior = posterior;

    public abstract string Name { get; }

    /// <summary>The longest context considered.</summary>
    public abstract int Depth { get; }

    internal TreePosterior Posterior { get; }

    /// <summary>The most probable trees, best first, as many as exist up to <paramref name="top"/>.</summary>
    public IEnumerable<Tree> GetMapTrees(int top = 1, Work? work = null)
    {
        work ??= Work.None;
        if (top is < 1 or > Limits.Top)
        {
            throw BctException.Limit("BadTop", $"-Top must be from 1 to {Limits.Top:N0}; it is {top:N0}.");
        }

        return List(top, work);
    }

    /// <summary>Independent draws of tree and parameters, made one by one as they are asked for.</summary>
    public IEnumerable<Chain> Sample(long count, long? seed = null, bool fromPrior = false, Work? work = null)
    {
        work ??= Work.None;
        var sampler = new ExactSampler(this, fromPrior, RandomSource.SeedOr(seed), work);
        for (long index = 0; index < count; index++)
        {
            work.Report("Sampling", index, count);
            yield return sampler.Draw(index);
        }
    }

    public override string ToString() => Name;

    internal static int CheckedDepth(int depth) => depth is >= 0 and <= Limits.Depth
        ? depth
        : throw BctException.Limit("BadDepth", $"-Depth must be from 0 to {Limits.Depth:N0}; it is {depth:N0}.");

    /// <summary>The log posterior of the tree that a rule grows, summed from the odds of its own contexts, which keeps its digits when the evidence is huge.</summary>
    internal (GrownTree Tree, double LogPosterior) Measure(SplitRule splits, string wayOut, Work work)
    {
        double logPosterior = 0;
        GrownTree tree = new TreeGrower(Posterior.Trie, wayOut, work).Grow((place, choice) =>
        {
            bool split = splits(place, choice);
            logPosterior += LogMath.OfOdds((split ? 1 : -1) * Posterior.LogSplitOdds(place));
            return split;
        });
        return (tree, logPosterior);
    }

    internal (GrownTree Tree, double LogPosterior) MeasureBest(Work work)
    {
        Maximiser maximiser = Posterior.Maximiser(work);
        return Measure((place, _) => maximiser.Advantage(place) > 0, BestTrees.WayOut, work);
    }

    private IEnumerable<Tree> List(int top, Work work)
    {
        (GrownTree best, double logBest) = MeasureBest(work);
        Limits.RequireMemory(top * (200 + (16L * (best.Shape.NodeCount + best.Shape.Arity))), $"Listing {top:N0} trees of about {best.Shape.LeafCount:N0} leaves", "Lower -Top.");
        var snapshots = new LeafSnapshots(Posterior.Leaves);
        int rank = 0;
        foreach ((GrownTree tree, double regret) in top == 1 ? [(best, 0)] : BestTrees.List(Posterior.Trie, Posterior.Maximiser(work), top, work))
        {
            yield return new Tree(Name, Posterior.Leaves.Family, tree.Shape, snapshots.Of(tree.Leaves), ++rank, tree.LogPrior(Posterior.Prior), logBest - regret, regret);
        }
    }
}
