using Bct.Tries;

namespace Bct.Inference;

/// <summary>About how many parameters a drawn chain has on average.</summary>
/// <param name="Whole">With every subtree listed.</param>
/// <param name="Seen">With contexts that never occur left as leaves.</param>
internal readonly record struct DrawSize(double Whole, double Seen)
{
    // What lies below a less probable split is taken as unseen, which keeps the walk short.
    private const double Rare = 1e-4;

    // Up to this size, a chain is drawn whole where only a path of it is needed.
    private const double Small = 50_000;

    // Far past any limit, and keeps the sums finite.
    private const double MostContexts = 1e100;

    public bool IsSmall => Whole <= Small;

    public static DrawSize Of(TreeModel model, bool fromPrior, Work work)
    {
        TreePosterior posterior = model.Posterior;
        ContextTrie trie = posterior.Trie;
        double priorSplit = Math.Exp(posterior.Prior.LogSplit);
        double perInner = (trie.Arity - 1.0) * posterior.Leaves.Family.Width;

        // The inner nodes of a subtree with no data, by the levels that it may have.
        double UnseenInner(int levels)
        {
            double growth = trie.Symbols * priorSplit;
            double contexts =
                Math.Abs(growth - 1) < Doubles.Rounding ? levels : (Math.Pow(growth, levels) - 1) / (growth - 1);
            return Math.Min(priorSplit * contexts, MostContexts);
        }

        double seen = 0;
        double unseen = fromPrior ? UnseenInner(trie.MaxDepth) : 0;
        var children = new List<(int Symbol, int Node)>();
        var pending = new Stack<(Place Place, double Reach)>(fromPrior ? [] : [(trie.RootPlace, 1)]);
        while (seen * perInner < Limits.Parameters && pending.TryPop(out var at))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            double split = at.Reach / (1 + Math.Exp(-posterior.LogSplitOdds(at.Place)));
            seen += split;
            int followed = 0;
            if (split > Rare)
            {
                trie.SeenChildren(at.Place, children);
                foreach (
                    (int symbol, int node) in children.Where(child => posterior.Leaves.Observations(child.Node) > 0)
                )
                {
                    pending.Push((trie.Below(at.Place, symbol, node), split));
                    followed += symbol < trie.Symbols ? 1 : 0;
                }
            }

            unseen +=
                split > 0 ? split * (trie.Symbols - followed) * UnseenInner(trie.MaxDepth - at.Place.Depth - 1) : 0;
        }

        double root = posterior.Leaves.Family.Width;
        return new DrawSize(root + ((seen + unseen) * perInner), root + (seen * perInner));
    }
}
