using System.Runtime.InteropServices;
using Bct.Leaves;

namespace Bct.Inference;

/// <summary>One update of a posterior. It remembers each node it touches as it was, to weigh just those again, or to undo it.</summary>
internal sealed class PosteriorChange
{
    private readonly TreePosterior posterior;
    private readonly Dictionary<int, Leaf> before = new(32);
    private readonly List<int> path = [];
    private readonly Action<int, int> made;

    public PosteriorChange(TreePosterior posterior) => (this.posterior, made) = (posterior, Made);

    /// <summary>The nodes that the point at a position belongs to; valid until the next call.</summary>
    public ReadOnlySpan<int> Reach(int position, int length)
    {
        posterior.Trie.Reach(position, length, path, made);
        foreach (int node in path)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(before, node, out _) ??= posterior.Leaves.Snapshot(node);
        }

        return CollectionsMarshal.AsSpan(path);
    }

    /// <summary>Takes the points out again. The nodes made for them stay, empty.</summary>
    public void Undo()
    {
        foreach ((int node, Leaf leaf) in before)
        {
            posterior.Leaves.Restore(node, leaf);
        }
    }

    public void Finish()
    {
        int[] nodes = [.. before.Keys];
        Array.Sort(Array.ConvertAll(nodes, node => -posterior.Trie.Depth(node)), nodes);
        posterior.Refresh(nodes);
    }

    private void Made(int node, int copyOf)
    {
        posterior.Leaves.AddNode(node, copyOf);
        before[node] = before.GetValueOrDefault(copyOf) ?? posterior.Leaves.Snapshot(node);
    }
}
