namespace Bct.Leaves;

/// <summary>The leaf model of real values: a normal-inverse-gamma autoregression at each node.</summary>
internal sealed class RegressionLeaves(RegressionFamily family, FactorTable table) : LeafModel
{
    public override RegressionFamily Family => family;

    public FactorTable Table => table;

    public override long Observations(int node) => (long)table[node][0];

    public override double LogEvidence(int first, int nodes)
    {
        double sum = 0;
        for (int node = first; node < first + nodes; node++)
        {
            sum += family.LogEvidence(table[node]);
        }

        return sum;
    }

    public override RegressionLeaf Snapshot(int node) => new(family, table[node].ToArray());

    public override void Restore(int node, Leaf snapshot) => ((RegressionLeaf)snapshot).Node.CopyTo(table[node]);

    public override void AddNode(int node, int copyOf) => table.AddNode(node, copyOf);

    /// <summary>Node -1 is any unseen context.</summary>
    public StudentLaw Predictive(int node, ReadOnlySpan<double> past) =>
        family.Predictive(node < 0 ? family.Unseen.Node : table[node], past);
}
