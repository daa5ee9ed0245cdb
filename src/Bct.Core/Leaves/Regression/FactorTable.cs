using System.Runtime.CompilerServices;
using Bct.Tries;

namespace Bct.Leaves;

/// <summary>For each node of a trie, the number of its points and the <see cref="Factor"/> of their rows.</summary>
internal sealed class FactorTable
{
    private const string Activity = "Fitting regressions";
    private const int Batch = 1024;

    // A smaller fit is not worth the cost of starting other cores.
    private const int PointsForCores = 1 << 15;

    private readonly int stride;
    private double[] cells = [];

    public FactorTable(Design design, int nodes)
    {
        Design = design;
        stride = 1 + Factor.Size(design.Columns);
        Limits.RequireMemory(
            (long)sizeof(double) * stride * nodes,
            $"An autoregression of order {design.Order} at each of {nodes:N0} contexts",
            "Lower -Depth, -Order or -MaxOrder."
        );
        Arrays.Reserve(ref cells, (long)stride * nodes);
    }

    public Design Design { get; }

    /// <summary>
    /// Fits the points of a built trie: by plain sums, and then by rotations at the leaves where those lost digits.
    /// Each core takes some leaves, so the sums do not depend on how many there are.
    /// </summary>
    public static FactorTable Build(BuiltTrie built, TrieInput input, double[] values, Design design, Work work)
    {
        var table = new FactorTable(design, built.Trie.NodeCount);
        int parts = input.Points < PointsForCores ? 1 : Environment.ProcessorCount;
        Cores.For(parts, part => table.AddLeaves(built.LeafAt, input, values, (uint)part, (uint)parts, null, work));
        if (table.FactorSums(built.Trie.NodeCount) is { } failed)
        {
            Cores.For(parts, part =>
                table.AddLeaves(built.LeafAt, input, values, (uint)part, (uint)parts, failed, work)
            );
        }

        table.SumUp(built.Trie, work);
        return table;
    }

    /// <summary>The count, then the factor.</summary>
    public Span<double> this[int node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cells.AsSpan(node * stride, stride);
    }

    /// <summary>Adds the value at a position to a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int node, ReadOnlySpan<double> values, int position)
    {
        Span<double> row = stackalloc double[Design.Columns];
        Design.Fill(row, values, position);
        Add(node, row);
    }

    /// <summary>Adds the points of a node of another table with the same design.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Merge(int node, ReadOnlySpan<double> other)
    {
        Span<double> own = this[node];
        if (own[0] == 0)
        {
            other.CopyTo(own);
        }
        else if (other[0] > 0)
        {
            own[0] += other[0];
            Factor.Merge(own[1..], other[1..], Design.Columns);
        }
    }

    /// <summary>Gives every inner node, which must be empty, the points of its children.</summary>
    public void SumUp(ContextTrie trie, Work work) =>
        trie.Sweep(new Summing(trie, this), work, Activity, innerOnly: true);

    public void AddNode(int node, int copyOf)
    {
        Arrays.Reserve(ref cells, (node + 1L) * stride);
        if (copyOf >= 0)
        {
            this[copyOf].CopyTo(this[node]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int node, Span<double> row)
    {
        Span<double> own = this[node];
        own[0]++;
        Factor.Add(own[1..], row, 1);
    }

    /// <returns>The nodes whose sums were too inexact, now emptied; null if there are none.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool[]? FactorSums(int nodes)
    {
        bool[]? failed = null;
        for (int node = 0; node < nodes; node++)
        {
            Span<double> own = this[node];
            if (own[0] > 0 && (own[0] < Design.Columns || !Factor.TryFromProducts(own[1..], Design.Columns)))
            {
                own.Clear();
                failed ??= new bool[nodes];
                failed[node] = true;
            }
        }

        return failed;
    }

    /// <param name="rotated">The leaves to fit by rotations; null to give all their plain sums.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLeaves(
        int[] leafAt,
        TrieInput input,
        double[] values,
        uint part,
        uint parts,
        bool[]? rotated,
        Work work
    )
    {
        Span<int> mine = stackalloc int[Batch];
        Span<double> row = stackalloc double[Design.Columns];
        Design design = Design;
        foreach (Stretch piece in input.Pieces(work, Activity, Batch))
        {
            // Leaves are dealt out sixteen at a time, so that two cores seldom write to one cache line.
            int count = 0;
            for (int position = piece.Start; position < piece.End; position++)
            {
                mine[count] = position;
                count += ((ulong)((uint)(leafAt[position] >> 4) * 0x9E3779B9) * parts) >> 32 == part ? 1 : 0;
            }

            foreach (int position in mine[..count])
            {
                int leaf = leafAt[position];
                if (rotated is null)
                {
                    design.Fill(row, values, position);
                    Span<double> own = this[leaf];
                    own[0]++;
                    Factor.AddProducts(own[1..], row);
                }
                else if (rotated[leaf])
                {
                    design.Fill(row, values, position);
                    Add(leaf, row);
                }
            }
        }
    }

    private readonly struct Summing(ContextTrie trie, FactorTable table) : INodeVisitor
    {
        public void Visit(int node, int top, int depth)
        {
            foreach (int child in trie.Children(node))
            {
                table.Merge(node, table[child]);
            }
        }
    }
}
