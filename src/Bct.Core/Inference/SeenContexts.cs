using System.Runtime.InteropServices;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// A model's contexts, averaged over all trees. What follows a context is governed by the shorter context at which the
/// tree stops, or, if the tree gets as far as the context, by the context's own data.
/// </summary>
internal static class SeenContexts
{
    public static IEnumerable<ContextRow> List(TreeModel model, int maxDepth, long minCount, double tail, Work work)
    {
        TreePosterior posterior = model.Posterior;
        ContextTrie trie = model.Posterior.Trie;
        LeafModel leaves = model.Posterior.Leaves;
        var context = new List<int>();
        var children = new List<(int Symbol, int Node)>();
        var pending = new Stack<(
            Place Place,
            int Symbol,
            double LogReach,
            LeafMixture? Above,
            Leaf? Parent,
            bool Same
        )>([(trie.RootPlace, 0, 0, null, null, false)]);
        for (long done = 0; pending.TryPop(out var at); done++)
        {
            work.Report("Listing contexts", done, trie.NodeCount);
            Place place = at.Place;
            CollectionsMarshal.SetCount(context, place.Depth);
            if (place.Depth > 0)
            {
                context[^1] = at.Symbol;
            }

            Leaf? parent = at.Parent;
            Leaf leaf = at.Same ? parent! : leaves.Snapshot(place.Node);
            double odds = posterior.LogSplitOdds(place);
            double logStop = LogMath.OfOdds(-odds);
            var facts = new ContextFacts(model.Name, leaves.Family.Contexts, [.. context], tail)
            {
                Parent = () => parent,
                LogStop = logStop,
                LogLeaf = at.LogReach + logStop,
                Governing = LeafMixture.Add(at.Above, Math.Exp(at.LogReach), leaf),
            };
            yield return leaves.Family.Describe(facts, leaf, null);

            if (!place.IsEnd && place.Depth < maxDepth)
            {
                LeafMixture? above = LeafMixture.Add(at.Above, Math.Exp(at.LogReach + logStop), leaf);
                trie.SeenChildren(place, children);
                foreach (
                    (int symbol, int node) in Enumerable
                        .Reverse(children)
                        .Where(child => leaves.Observations(child.Node) >= minCount)
                )
                {
                    pending.Push(
                        (
                            trie.Below(place, symbol, node),
                            symbol,
                            at.LogReach + LogMath.OfOdds(odds),
                            above,
                            leaf,
                            node == place.Node
                        )
                    );
                }
            }
        }
    }
}
