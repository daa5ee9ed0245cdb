using System.Runtime.CompilerServices;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// The posterior over all trees, by context-tree weighting. It sees the trie's shape and an evidence per node, so it
/// serves every leaf model. The posterior is a branching process: each context stops or splits at its own odds.
/// </summary>
internal sealed class TreePosterior
{
    // Pe of each node, and Pw at the top of its edge.
    private double[] logEvidence;
    private double[] logWeighted;
    private Maximiser? maximiser;

    public TreePosterior(ContextTrie trie, LeafModel leaves, TreePrior prior, Work work)
    {
        (Trie, Leaves, Prior) = (trie, leaves, prior);
        logEvidence = GC.AllocateUninitializedArray<double>(trie.NodeCount);
        logWeighted = GC.AllocateUninitializedArray<double>(trie.NodeCount);
        trie.Sweep(new Weighting(this), work, "Weighting");
    }

    public ContextTrie Trie { get; }

    public LeafModel Leaves { get; }

    public TreePrior Prior { get; }

    public double LogEvidence => logWeighted[Trie.Root];

    public long Observations => Leaves.Observations(Trie.Root);

    /// <summary>The log of the factor by which a node's children, weighted, beat its own evidence.</summary>
    public double LogRatio(int node)
    {
        double sum = 0;
        bool inner = false;
        foreach (int child in Trie.Children(node))
        {
            sum += logWeighted[child];
            inner = true;
        }

        return inner ? sum - logEvidence[node] : 0;
    }

    /// <summary>The posterior log odds that a context in the tree is split rather than a leaf.</summary>
    public double LogSplitOdds(Place place) => place.IsEnd
        ? double.NegativeInfinity
        : Prior.LogSplit - Prior.LogStop + (place.Node < 0 ? 0 : Prior.LogGain(Trie.Depth(place.Node) - place.Depth, LogRatio(place.Node)));

    /// <summary>The best subtrees, found when first asked for. Readers on several threads may each find them.</summary>
    public Maximiser Maximiser(Work work) => maximiser ??= new Maximiser(Trie, new TreeCosts(Prior.LogStop, Prior.LogSplit, Trie.Symbols), logEvidence, work);

    private readonly struct Weighting(TreePosterior posterior) : INodeVisitor
    {
        private readonly ContextTrie trie = posterior.Trie;
        private readonly LeafModel leaves = posterior.Leaves;
        private readonly TreePrior prior = posterior.Prior;
        private readonly double[] logEvidence = posterior.logEvidence;
        private readonly double[] logWeighted = posterior.logWeighted;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int node, int top, int depth)
        {
            double own = logEvidence[node] = leaves.LogEvidence(node), below = 0;
            bool inner = false;
            foreach (int child in trie.Children(node))
            {
                below += logWeighted[child];
                inner = true;
            }

            logWeighted[node] = inner ? own + prior.LogGain(depth - top + 1, below - own) : own;
        }
    }
}
