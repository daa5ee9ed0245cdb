using Bct.Inference;
using Bct.Leaves;

namespace Bct.Prediction;

/// <summary>What the hierarchical method is fitted to: counts on the trie of a model, down to some depth.</summary>
/// <param name="Thoroughness">The share of the usual number of contexts on which its prior is learnt.</param>
internal sealed record HierarchyData(Model Model, INodeCounts Counts, int Depth, double Thoroughness = 1)
{
    public HierarchyData(Model model)
        : this(model, model.Leaves.Counts, model.Depth) { }

    public long Observations => Counts.Total(Model.Posterior.Trie.Root);
}
