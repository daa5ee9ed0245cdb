using System.Runtime.CompilerServices;

namespace Bct.Leaves;

/// <summary>The leaf model of discrete data: Dirichlet counts.</summary>
internal sealed class SymbolLeaves(SymbolFamily family, CountTable counts) : LeafModel
{
    private readonly CountScore evidence = CountScore.Dirichlet(family.Width, family.Concentration);

    public override SymbolFamily Family => family;

    public CountTable Counts { get; private set; } = counts;

    /// <summary>The counts, once <see cref="MakeRoomFor"/> has been called.</summary>
    public WritableCounts Writable => (WritableCounts)Counts;

    public override bool ScoresQuickly => Counts.ScoresQuickly;

    public override long Observations(int node) => Counts.Total(node);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double LogEvidence(int first, int nodes) => Counts.Score(first, nodes, evidence);

    public override SymbolLeaf Snapshot(int node) => new(family, Counts.Row(node));

    public override void Restore(int node, Leaf snapshot)
    {
        foreach ((int symbol, long count) in Enumerable.Reverse(Counts.Row(node)))
        {
            Writable.Add(node, symbol, -count);
        }

        Writable.Add(node, ((SymbolLeaf)snapshot).Row);
    }

    public override void AddNode(int node, int copyOf) => Writable.AddNode(node, copyOf);

    public void MakeRoomFor(long total) => Counts = Counts.WithRoomFor(total);
}
