using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// How much of a model's depth its data needs, judged by the evidence of the same points under a lower depth. The
/// posterior of the order cannot say so alone: with a low β it counts splits of contexts that never occur.
/// </summary>
internal static class DepthUse
{
    // A context that the tree reaches less often than this makes no difference, whatever is cut below it.
    private const double LogNegligible = -30;

    // The log evidence that the last level must earn to matter.
    private const double LastLevelMargin = 1;

    /// <summary>The log evidence that is lost when no context may be longer than a depth.</summary>
    public static double Loss(TreePosterior posterior, int depth, Work work)
    {
        ContextTrie trie = posterior.Trie;
        TreePrior prior = posterior.Prior;
        var visits = new List<Visit> { new(trie.Root, -1, 0, posterior.LogRatio(trie.Root)) };
        for (int i = 0; i < visits.Count; i++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            Visit visit = visits[i];
            int bottom = trie.Depth(visit.Node);
            double passOdds = prior.LogPassOdds(bottom - trie.Top(visit.Node) + 1, visit.LogRatio);
            double logReach = visit.LogReach + LogMath.OfOdds(passOdds);
            if (bottom >= depth || !(logReach > LogNegligible))
            {
                continue;
            }

            foreach (int child in trie.Children(visit.Node))
            {
                if (trie.Children(child).MoveNext() && posterior.Leaves.Observations(child) > 1)
                {
                    visits.Add(new Visit(child, i, logReach, posterior.LogRatio(child)));
                }
            }
        }

        // Children come after their parents, so each has had its children's losses when its turn comes.
        double[] lostBelow = new double[visits.Count];
        for (int i = visits.Count - 1; ; i--)
        {
            Visit visit = visits[i];
            int bottom = trie.Depth(visit.Node);
            int contexts = bottom - trie.Top(visit.Node) + 1;
            double kept = bottom >= depth ? 0 : prior.LogGain(contexts, visit.LogRatio - lostBelow[i]);
            double lost = prior.LogGain(contexts, visit.LogRatio) - kept;
            if (i == 0)
            {
                return lost;
            }

            lostBelow[visit.Parent] += lost;
        }
    }

    /// <summary>Whether the longest contexts still tell something, so that longer ones probably would too.</summary>
    public static bool RunsOut(TreeModel model, Work work) =>
        model is Model { Tuned: true } tuned
            ? tuned.Supported(work).RunsOut(work)
            : model.Depth > 0 && Loss(model.Posterior, model.Depth - 1, work) > LastLevelMargin;

    /// <summary>Warns if the memory may be longer than the model can see.</summary>
    public static bool WarnIfRunsOut(TreeModel model, string consequence, Work work)
    {
        bool runsOut = work.Warning is not null && RunsOut(model, work);
        if (runsOut)
        {
            Warn(model, consequence, work);
        }

        return runsOut;
    }

    /// <param name="consequence">What a longer memory does to the result, to end a sentence.</param>
    public static void Warn(TreeModel model, string consequence, Work work) =>
        work.Warn(
            $"The order of {PlainText.Quote(model.Name)} piles up at -Depth {model.Depth}, so its memory may be "
                + $"longer, and {consequence}. Raise -Depth until the order lies below it."
        );

    /// <summary>Warns if the posterior of the order is not what the data says of its memory.</summary>
    public static void ReviewOrder(TreeModel model, IReadOnlyList<OrderProbability> orders, Work work)
    {
        if (
            work.Warning is null
            || (orders[^1].Probability > 0.5 && WarnIfRunsOut(model, "no higher order was tried", work))
        )
        {
            return;
        }

        if (model is not Model { Tuned: true } && model.Posterior.Prior.GrowsUnseen)
        {
            work.Warn(
                $"Beta {PlainText.Number(model.Posterior.Prior.Beta)} also splits contexts that are rare or never "
                    + $"occur, so the order of {PlainText.Quote(model.Name)} may be higher than its data needs."
            );
        }
    }

    private readonly record struct Visit(int Node, int Parent, double LogReach, double LogRatio);
}
