using System.Runtime.Intrinsics;
using Bct.Tries;

namespace Bct.Leaves;

internal readonly record struct SymbolCount(int Symbol, long Count);

/// <summary>For each node of a trie, how often each symbol came next.</summary>
internal abstract class CountTable
{
    // Above this many symbols, a counter for each costs more than a list of those that occur.
    private const int DenseSymbols = 6;

    /// <summary>Groups the points by context and counts what follows each.</summary>
    public static (ContextTrie Trie, CountTable Counts) Build(TrieInput input, Work work, BuildPath? path = null)
    {
        if (TrieBuilder.IsComplete(input, path))
        {
            var complete = new ContextTrie(new CompleteLayout(input.Symbols, input.Depth));
            var table = new DenseCounts<int>(complete.NodeCount, input.Symbols);
            table.CountLeaves(complete.Complete!, input, work);
            table.SumUp(complete, work);
            return (complete, table);
        }

        (ContextTrie trie, int[] leafAt) = TrieBuilder.Build(input, work, path);
        CountTable counts = Empty(trie.NodeCount, trie.Symbols, complete: false);
        counts.CountLeaves(input, leafAt, work);
        counts.SumUp(trie, work);
        return (trie, counts);
    }

    /// <summary>No counts yet, with room for a total of up to 2^31 - 1; see <see cref="WithRoomFor"/>.</summary>
    public static CountTable Empty(int nodes, int symbols, bool complete) =>
        complete || symbols <= DenseSymbols ? new DenseCounts<int>(nodes, symbols) : new SparseCounts(nodes, symbols);

    public abstract long Total(int node);

    /// <summary>Adds one to a count, and returns what it was.</summary>
    public abstract long Increment(int node, int symbol);

    /// <summary>The symbols that occur, in order.</summary>
    public abstract SymbolCount[] Row(int node);

    /// <summary>How often one symbol occurs, and how many different ones do.</summary>
    public abstract (long Count, int Kinds) Find(int node, int symbol);

    /// <summary>The scores of the nodes from the first on.</summary>
    public abstract void Score(int first, Span<double> scores, CountScore score);

    /// <summary>One node's scores under eight priors, and its total.</summary>
    public abstract Vector512<double> Score(int node, LaneScore score, out long total);

    /// <summary>Adds to one count. A negative amount takes back what was added.</summary>
    public abstract void Add(int node, int symbol, long amount);

    public void Add(int node, SymbolCount[] row)
    {
        foreach ((int symbol, long count) in row)
        {
            Add(node, symbol, count);
        }
    }

    /// <summary>Adds a node's counts, times a weight, to a number for each symbol.</summary>
    public abstract void AddTo(Span<double> sums, int node, double weight);

    /// <summary>Gives every inner node, which must be empty, the sum of its children.</summary>
    public abstract void SumUp(ContextTrie trie, Work work);

    /// <summary>Makes room for a new node, with the counts of another or, given -1, none.</summary>
    public abstract void AddNode(int node, int copyOf);

    public abstract CountTable Clone();

    /// <summary>Takes the counts of an earlier clone.</summary>
    public abstract void CopyFrom(CountTable clone);

    /// <summary>This table, or a wider one with its counts, that can hold a root total of this size.</summary>
    public abstract CountTable WithRoomFor(long total);

    protected abstract void CountLeaves(TrieInput input, int[] leafAt, Work work);
}
