using System.Runtime.CompilerServices;
using Bct.Leaves;

namespace Bct.Pairs;

/// <summary>
/// The counts of a target's symbols by what came before. A context first asks about the target's own past and the given
/// sequences, and may then turn to the source. So every tree without the source is also a tree with it.
/// </summary>
internal sealed class ConditionalTrie
{
    // A context with fewer points is not split. Its children could show next to nothing, and they are most of all
    // contexts.
    private const int FewestSplit = 8;

    private readonly Variable target;
    private readonly Work work;
    private readonly Tally tally;
    private readonly int[] starts;

    // The points of the contexts at hand, sorted by the own variables and by the source's.
    private readonly int[][] buffers;
    private readonly int[] scratch;
    private Node[] nodes = new Node[64];
    private SymbolCount[] rows = new SymbolCount[64];
    private int rowCount;

    public ConditionalTrie(Variable target, Variable[] own, Variable[] source, int[] points, Work work)
    {
        this.target = target;
        this.work = work;
        Own = own;
        Source = source;
        starts = new int[own.Concat(source).Append(target).Max(variable => variable.Arity)];
        tally = new Tally(starts.Length);
        buffers =
        [
            [.. points],
            new int[points.Length],
        ];
        scratch = new int[points.Length];
        Count = 1;
        GrowOwn(0, 0, points.Length, 0);
    }

    public Variable[] Own { get; }

    public Variable[] Source { get; }

    public int Count { get; private set; }

    /// <summary>A node's children are numbered after it. The root is 0.</summary>
    public ref readonly Node this[int node] => ref nodes[node];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<SymbolCount> Row(int node) => rows.AsSpan(nodes[node].RowStart, nodes[node].Kinds);

    /// <summary>The child that a point goes to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Child(Children children, Variable variable, int position)
    {
        int child = children.First;
        while (nodes[child].Symbol != variable.At(position))
        {
            child++;
        }

        return child;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GrowOwn(int node, int start, int length, int level)
    {
        work.Report("Grouping contexts", start, scratch.Length);
        if (!CountTarget(node, buffers[0].AsSpan(start, length)))
        {
            return;
        }

        buffers[0].AsSpan(start, length).CopyTo(buffers[1].AsSpan(start));
        Children bySource = GrowSource(start, length, 0);
        nodes[node].BySource = bySource;
        if (level < Own.Length)
        {
            Children children = Partition(buffers[0].AsSpan(start, length), Own[level]);
            nodes[node].ByOwn = children;
            for (int child = children.First; child < children.End; start += nodes[child++].Total)
            {
                GrowOwn(child, start, nodes[child].Total, level + 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Children GrowSource(int start, int length, int level)
    {
        if (level == Source.Length)
        {
            return default;
        }

        work.Cancellation.ThrowIfCancellationRequested();
        Children children = Partition(buffers[1].AsSpan(start, length), Source[level]);
        for (int child = children.First; child < children.End; start += nodes[child++].Total)
        {
            if (CountTarget(child, buffers[1].AsSpan(start, nodes[child].Total)))
            {
                Children below = GrowSource(start, nodes[child].Total, level + 1);
                nodes[child].BySource = below;
            }
        }

        return children;
    }

    /// <summary>Gives a node its counts, and says whether splitting it could tell anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool CountTarget(int node, ReadOnlySpan<int> points)
    {
        TallyOf(target, points);
        Arrays.Reserve(ref rows, (long)rowCount + tally.Symbols.Length);
        nodes[node].RowStart = rowCount;
        nodes[node].Kinds = tally.Symbols.Length;
        nodes[node].Total = points.Length;
        foreach (int symbol in tally.Symbols)
        {
            rows[rowCount++] = new SymbolCount(symbol, tally[symbol]);
        }

        return points.Length >= FewestSplit && tally.Symbols.Length > 1;
    }

    /// <summary>Sorts points by a variable, and makes a node for each of its values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Children Partition(Span<int> points, Variable variable)
    {
        TallyOf(variable, points);
        var children = new Children(Count, Count + tally.Symbols.Length);
        if (children.End > nodes.Length)
        {
            Limits.RequireMemory(200L * children.End, "Measuring influence", "Lower -Depth or use less data.");
            Arrays.Reserve(ref nodes, children.End);
        }

        int start = 0;
        foreach (int symbol in tally.Symbols)
        {
            nodes[Count++] = new Node { Symbol = symbol, Total = (int)tally[symbol] };
            starts[symbol] = start;
            start += (int)tally[symbol];
        }

        foreach (int position in points)
        {
            scratch[starts[variable.At(position)]++] = position;
        }

        scratch.AsSpan(0, points.Length).CopyTo(points);
        return children;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TallyOf(Variable variable, ReadOnlySpan<int> points)
    {
        tally.Clear();
        foreach (int position in points)
        {
            tally.Add(variable.At(position), 1);
        }
    }

    public readonly record struct Children(int First, int End)
    {
        public bool Any => End > First;
    }

    public struct Node
    {
        public int Symbol;
        public int Total;
        public int RowStart;
        public int Kinds;

        /// <summary>By the next of the own variables; none once the source has been asked.</summary>
        public Children ByOwn;

        /// <summary>By the next of the source's.</summary>
        public Children BySource;
    }
}
