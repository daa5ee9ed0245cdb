using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// The top of a model's trie, small enough to be weighed for every segment from its counts: the contexts that the data
/// uses most, and then the commonest. A cell is a symbol that came in a context.
/// </summary>
internal sealed class PrunedTrie
{
    // All contexts of ten bits, or most of five bases. Weighing them takes a few microseconds.
    private const int MostCells = 4100;

    // Greater counts are rare enough to be worked out one by one.
    private const int LongestTable = 1 << 20;

    private readonly List<Node> nodes = [];

    // Of each cell: its symbol, and the cell of that symbol in the parent or -1.
    private readonly List<(int Symbol, int Above)> cells = [];

    // For each node that is split, its child by each older symbol.
    private readonly List<int[]?> children = [];
    private readonly TreePrior prior;
    private readonly CountScore score;

    public PrunedTrie(Model whole)
    {
        TreePosterior posterior = whole.Posterior;
        CountTable counts = whole.Leaves.Counts;
        prior = posterior.Prior;
        int longest = (int)Math.Min(whole.Observations + CountFunction.ShortestTable, LongestTable);
        score = new CountScore(
            CountFunction.NewLogRising(whole.Concentration, longest),
            CountFunction.NewLogRising(whole.Concentration * whole.Alphabet.Count, longest)
        );

        var waiting = new PriorityQueue<(int Number, Place Place), double>();
        void Add(int parent, Place place)
        {
            SymbolCount[] row = counts.Row(place.Node);
            nodes.Add(new Node(parent, cells.Count, cells.Count + row.Length));
            children.Add(null);
            cells.AddRange(row.Select(entry => (entry.Symbol, parent < 0 ? -1 : CellOf(parent, entry.Symbol))));
            Depth = Math.Max(Depth, place.Depth);
            if (!place.IsEnd)
            {
                // A context that was always followed by one symbol cannot change, and comes last.
                double odds = posterior.LogSplitOdds(place);
                waiting.Enqueue(
                    (nodes.Count - 1, place),
                    odds > 0 ? -odds
                        : row.Length > 1 ? 1.0 / counts.Total(place.Node)
                        : double.MaxValue
                );
            }
        }

        Add(-1, posterior.Trie.RootPlace);
        List<(int Symbol, int Node)> seen = [];
        while (waiting.TryDequeue(out var next, out _))
        {
            posterior.Trie.SeenChildren(next.Place, seen);
            seen.RemoveAll(child => counts.Total(child.Node) == 0);

            // The root is split whatever that takes, or only changes of frequency would show.
            if (next.Number == 0 || cells.Count + seen.Sum(child => counts.Row(child.Node).Length) <= MostCells)
            {
                int[] own = children[next.Number] = new int[posterior.Trie.Arity];
                foreach ((int symbol, int node) in seen)
                {
                    own[symbol] = nodes.Count;
                    Add(next.Number, posterior.Trie.Below(next.Place, symbol, node));
                }
            }
        }
    }

    public int Depth { get; private set; }

    public int Cells => cells.Count;

    /// <summary>The cell of each point in its leaf.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] CellsOf(TrieInput input, int[] positions, Work work)
    {
        int[] found = LargeArrays.Of<int>(positions.Length);
        Cores.ForRanges(0, positions.Length, StepsPerReport.Quick, (from, to) =>
        {
            work.Report("Grouping contexts", from, positions.Length);
            for (int point = from; point < to; point++)
            {
                int node = 0;
                for (int older = positions[point] - 1; children[node] is { } below; older--)
                {
                    node = below[input.Text[older]];
                }

                found[point] = CellOf(node, input.Text[positions[point]]);
            }
        });
        return found;
    }

    /// <summary>The counts of all cells once some more points have come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] After(int[] before, ReadOnlySpan<int> points)
    {
        int[] counts = new int[Cells];
        foreach (int cell in points)
        {
            counts[cell]++;
        }

        for (int cell = counts.Length - 1; cell >= 0; cell--)
        {
            if (cells[cell].Above >= 0)
            {
                counts[cells[cell].Above] += counts[cell];
            }

            counts[cell] += before[cell];
        }

        return counts;
    }

    /// <summary>
    /// The log evidence, over all its trees, of the points that came between one set of counts and each of up to eight
    /// others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector512<double> LogEvidences(int[] one, ReadOnlySpan<int[]> others, Room room)
    {
        ReadOnlySpan<Node> all = CollectionsMarshal.AsSpan(nodes);
        Span<Vector512<double>> own = room.Own.Span;
        Span<Vector512<double>> below = room.Below.Span;
        for (int lane = 0; lane < others.Length; lane++)
        {
            Score(one, others[lane], MemoryMarshal.Cast<Vector512<double>, double>(own)[lane..]);
        }

        below.Clear();
        for (int number = all.Length - 1; ; number--)
        {
            Vector512<double> weighted = children[number] is null
                ? own[number]
                : Lanes.LogAdd(
                    own[number] + Vector512.Create(prior.LogStop),
                    below[number] + Vector512.Create(prior.LogSplit)
                );
            if (number == 0)
            {
                return weighted;
            }

            below[all[number].Parent] += weighted;
        }
    }

    public Room NewRoom() => new(new LaneArray(nodes.Count), new LaneArray(nodes.Count));

    /// <summary>Writes each node's own log evidence into one lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Score(int[] one, int[] other, Span<double> lane)
    {
        ReadOnlySpan<Node> all = CollectionsMarshal.AsSpan(nodes);
        (int[] earlier, int[] later) = one.AsSpan().SequenceCompareTo(other) < 0 ? (one, other) : (other, one);
        CountFunction ofCell = score.Cell;
        CountFunction ofTotal = score.Total;
        for (int number = 0, cell = 0; number < all.Length; number++)
        {
            int total = 0;
            double sum = 0;
            for (int end = all[number].EndCell; cell < end; cell++)
            {
                int count = later[cell] - earlier[cell];
                total += count;
                sum += ofCell.Of(count);
            }

            lane[number * Lanes.Count] = sum - ofTotal.Of(total);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CellOf(int node, int symbol)
    {
        int low = nodes[node].FirstCell;
        for (int high = nodes[node].EndCell - 1; low < high; )
        {
            int middle = (low + high) >>> 1;
            (low, high) = cells[middle].Symbol < symbol ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>What one thread needs to weigh it.</summary>
    public sealed record Room(LaneArray Own, LaneArray Below);

    /// <summary>Nodes are numbered parents first.</summary>
    private readonly record struct Node(int Parent, int FirstCell, int EndCell);
}
