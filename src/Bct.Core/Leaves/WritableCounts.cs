using Bct.Data;
using Bct.Tries;

namespace Bct.Leaves;

/// <summary>Counts that can be added to.</summary>
internal abstract class WritableCounts : CountTable
{
    /// <summary>Above this many symbols, a counter for each costs more than a list of those that occur.</summary>
    public const int DenseSymbols = 6;

    /// <summary>
    /// No counts yet, with room for a total of up to 2^31 - 1; see <see cref="CountTable.WithRoomFor"/>.
    /// </summary>
    public static WritableCounts Empty(int nodes, int symbols, bool complete) =>
        complete || symbols <= DenseSymbols ? new DenseCounts<int>(nodes, symbols) : new SparseCounts(nodes, symbols);

    /// <summary>Adds one to a count, and returns what it was.</summary>
    public abstract long Increment(int node, int symbol);

    /// <summary>Adds to one count. A negative amount takes back what was added.</summary>
    public abstract void Add(int node, int symbol, long amount);

    public void Add(int node, SymbolCount[] row)
    {
        foreach ((int symbol, long count) in row)
        {
            Add(node, symbol, count);
        }
    }

    /// <summary>Counts each point at the leaf of its position.</summary>
    public abstract void CountLeaves(TrieInput input, int[] leafAt, Work work);

    /// <summary>The same for points in the order of their leaves.</summary>
    public abstract void CountLeaves(Codes text, SortedPoints points, Work work);

    /// <summary>Gives every inner node, which must be empty, the sum of its children.</summary>
    public abstract void SumUp(ContextTrie trie, Work work);

    /// <summary>Makes room for a new node, with the counts of another or, given -1, none.</summary>
    public abstract void AddNode(int node, int copyOf);

    public abstract WritableCounts Clone();

    /// <summary>Takes the counts of an earlier clone.</summary>
    public abstract void CopyFrom(WritableCounts clone);
}
