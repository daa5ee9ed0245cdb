using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>Snapshots of a model's nodes, shared among the trees of one listing or one thread's draws.</summary>
internal sealed class LeafSnapshots(LeafModel model)
{
    private readonly Dictionary<int, Leaf> taken = [];

    public Leaf Of(int node) =>
        node < 0 ? model.Family.Unseen
        : taken.TryGetValue(node, out Leaf? leaf) ? leaf
        : taken[node] = model.Snapshot(node);

    public Leaf[] Of(Place[] places)
    {
        var leaves = new Leaf[places.Length];
        for (int i = 0; i < leaves.Length; i++)
        {
            leaves[i] = Of(places[i].Node);
        }

        return leaves;
    }
}
