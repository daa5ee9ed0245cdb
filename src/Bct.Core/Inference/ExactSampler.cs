using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// Independent draws of tree and parameters by the branching process (Papageorgiou and Kontoyiannis, 2023, section 3).
/// One thread's tool; draw number i depends on the seed alone.
/// </summary>
internal sealed class ExactSampler(TreeModel model, bool fromPrior, long seed, Work work)
{
    public const string WayOut =
        "Drawn trees explode with depth when Beta is below 1 - 1/m, as a tuned one often is. "
        + "Entropy, predictions and simulations need no list of them; to list them, raise -Beta or lower -Depth.";

    // The odds of so many contexts are kept between draws, to save time.
    private const int MostRemembered = 1 << 18;

    private readonly TreePosterior posterior = model.Posterior;
    private readonly TreeGrower grower = new(model.Posterior.Trie, WayOut, work);
    private readonly LeafSnapshots snapshots = new(model.Posterior.Leaves);
    private readonly Dictionary<long, Choice> choices = [];

    /// <summary>
    /// Whether contexts that never occur stay leaves. Each past then has the same law of parameters, but shares them
    /// with more pasts.
    /// </summary>
    public bool Pruned { get; init; }

    public Chain Draw(long index)
    {
        var random = new RandomSource(seed, index);
        double logPosterior = 0;
        double priorSplit = Math.Exp(posterior.Prior.LogSplit);
        GrownTree tree = grower.Grow(
            (place, _) =>
            {
                if (Pruned && (place.Node < 0 || posterior.Leaves.Observations(place.Node) == 0))
                {
                    return false;
                }

                Choice choice = ChoiceAt(place);
                bool split = random.Uniform() < (fromPrior ? priorSplit : choice.Split);
                logPosterior += split ? choice.LogSplit : choice.LogStop;
                return split;
            }
        );

        LeafFamily family = posterior.Leaves.Family;
        Leaf[] leaves = fromPrior ? Array.ConvertAll(tree.Leaves, _ => family.Unseen) : snapshots.Of(tree.Leaves);
        return new Chain(model.Name, family, tree.Shape, leaves, Chain.Draw(family, tree.Shape, leaves, random, work))
        {
            Index = index,
            LogPosterior = logPosterior,
            LogPrior = tree.LogPrior(posterior.Prior),
        };
    }

    private Choice ChoiceAt(Place place)
    {
        long key = place.Node < 0 ? -1 : ((long)place.Node * (Limits.Depth + 3)) + place.Depth;
        if (!choices.TryGetValue(key, out Choice choice))
        {
            if (choices.Count == MostRemembered)
            {
                choices.Clear();
            }

            double odds = posterior.LogSplitOdds(place);
            double logSplit = LogMath.OfOdds(odds);
            choices[key] = choice = new Choice(Math.Exp(logSplit), logSplit, LogMath.OfOdds(-odds));
        }

        return choice;
    }

    private readonly record struct Choice(double Split, double LogSplit, double LogStop);
}
