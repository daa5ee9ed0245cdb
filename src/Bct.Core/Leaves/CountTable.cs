using System.Runtime.Intrinsics;
using Bct.Tries;

namespace Bct.Leaves;

internal readonly record struct SymbolCount(int Symbol, long Count);

/// <summary>For each node of a trie, how often each symbol came next.</summary>
internal interface INodeCounts
{
    long Total(int node);

    /// <summary>The symbols that occur, in order.</summary>
    SymbolCount[] Row(int node);
}

/// <summary>The counts of a model, held so that they are quick to score.</summary>
internal abstract class CountTable : INodeCounts
{
    /// <summary>Groups the points by context and counts what follows each.</summary>
    public static (ContextTrie Trie, CountTable Counts) Build(TrieInput input, Work work, BuildPath? path = null)
    {
        if (TrieBuilder.IsComplete(input, path))
        {
            return BuildComplete(input, work);
        }

        (ContextTrie trie, LeafPoints points) = TrieBuilder.Group(input, work, path);
        WritableCounts counts = WritableCounts.Empty(trie.NodeCount, trie.Symbols, complete: false);
        if (points is SortedPoints sorted)
        {
            counts.CountLeaves(input.Text, sorted, work);
        }
        else
        {
            counts.CountLeaves(input, points.LeafAt(work), work);
        }

        counts.SumUp(trie, work);
        return (trie, counts);
    }

    /// <summary>Whether a score is a few look-ups, and so costs less to work out again than to keep.</summary>
    public abstract bool ScoresQuickly { get; }

    public abstract long Total(int node);

    public abstract SymbolCount[] Row(int node);

    /// <summary>How often one symbol occurs, and how many different ones do.</summary>
    public abstract (long Count, int Kinds) Find(int node, int symbol);

    /// <summary>The sum of the scores of so many nodes, from the first on.</summary>
    public abstract double Score(int first, int nodes, CountScore score);

    /// <summary>One node's scores under eight priors, and its total.</summary>
    public abstract Vector512<double> Score(int node, LaneScore score, out long total);

    /// <summary>Adds a node's counts, times a weight, to a number for each symbol.</summary>
    public abstract void AddTo(Span<double> sums, int node, double weight);

    /// <summary>
    /// This table, or a wider one with its counts, that can be added to until its root has this total.
    /// </summary>
    public abstract WritableCounts WithRoomFor(long total);

    private static (ContextTrie Trie, CountTable Counts) BuildComplete(TrieInput input, Work work)
    {
        var layout = new CompleteLayout(input.Symbols, input.Depth);
        var trie = new ContextTrie(layout);
        var leaves = LeafCounters.Of(layout, input, work);
        if (NarrowCounts.Suits(layout))
        {
            return (trie, new NarrowCounts(layout, leaves, work));
        }

        var counts = new DenseCounts<int>(layout.NodeCount, input.Symbols);
        counts.AddLeaves(layout, leaves);
        counts.SumUp(trie, work);
        return (trie, counts);
    }
}
