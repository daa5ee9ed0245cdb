using System.Runtime.InteropServices;
using Bct.Leaves;

namespace Bct.Inference;

/// <summary>
/// One update of a posterior. It remembers each node it touches as it was, to weigh just those again, or to undo it.
/// </summary>
internal sealed class PosteriorChange
{
    private readonly TreePosterior posterior;
    private readonly Dictionary<int, Leaf>? before;
    private readonly List<int> path = new(16);
    private readonly Action<int, int> made;
    private int splitOff = -1;

    /// <param name="onePoint">
    /// A single point cannot be interrupted, and touches only its path and what it splits off, so it needs no record.
    /// </param>
    public PosteriorChange(TreePosterior posterior, bool onePoint)
    {
        this.posterior = posterior;
        made = Made;
        before = onePoint ? null : [];
    }

    /// <summary>The nodes that the point at a position belongs to; valid until the next call.</summary>
    public ReadOnlySpan<int> Reach(int position, int length)
    {
        posterior.Trie.Reach(position, length, path, made);
        for (int i = 0; before is not null && i < path.Count; i++)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(before, path[i], out _) ??= posterior.Leaves.Snapshot(path[i]);
        }

        return CollectionsMarshal.AsSpan(path);
    }

    /// <summary>Takes the points out again. The nodes made for them stay, empty.</summary>
    public void Undo()
    {
        foreach ((int node, Leaf leaf) in before ?? [])
        {
            posterior.Leaves.Restore(node, leaf);
        }
    }

    public void Finish()
    {
        int[] nodes =
            before is not null ? [.. before.Keys]
            : splitOff < 0 ? [.. path]
            : [.. path, splitOff];
        if (before is not null || splitOff >= 0)
        {
            Array.Sort(Array.ConvertAll(nodes, posterior.Trie.Depth), nodes);
        }

        Array.Reverse(nodes);
        posterior.Refresh(nodes);
    }

    private void Made(int node, int copyOf)
    {
        posterior.Leaves.AddNode(node, copyOf);
        splitOff = copyOf < 0 ? splitOff : node;
        before?[node] = before.GetValueOrDefault(copyOf) ?? posterior.Leaves.Snapshot(node);
    }
}
