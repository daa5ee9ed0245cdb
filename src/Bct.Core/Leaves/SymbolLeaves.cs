namespace Bct.Leaves;

/// <summary>The leaf model of discrete data: Dirichlet counts.</summary>
internal sealed class SymbolLeaves(SymbolFamily family, CountTable counts) : LeafModel
{
    private readonly CountScore evidence = CountScore.Dirichlet(family.Width, family.Concentration);

    public override SymbolFamily Family => family;

    public CountTable Counts { get; private set; } = counts;

    public override long Observations(int node) => Counts.Total(node);

    public override void LogEvidences(int first, Span<double> evidences) => Counts.Score(first, evidences, evidence);

    public override SymbolLeaf Snapshot(int node) => new(family, Counts.Row(node));

    public override void Restore(int node, Leaf snapshot)
    {
        foreach ((int symbol, long count) in Enumerable.Reverse(Counts.Row(node)))
        {
            Counts.Add(node, symbol, -count);
        }

        Counts.Add(node, ((SymbolLeaf)snapshot).Row);
    }

    public override void AddNode(int node, int copyOf) => Counts.AddNode(node, copyOf);

    public void MakeRoomFor(long total) => Counts = Counts.WithRoomFor(total);
}
