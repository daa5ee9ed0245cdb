namespace Bct.Leaves;

/// <summary>
/// A law of the next symbol that is never written out: a floor for every symbol, plus the weighted counts of the nodes
/// on a path from the root. Each node has only symbols that the one before it has.
/// </summary>
internal sealed class CountMixture(CountTable counts)
{
    /// <summary>Up to this many symbols, it is quicker to write a law out.</summary>
    public const int FewSymbols = 256;

    public CountTable Counts => counts;

    public List<(int Node, double Weight)> Parts { get; } = [];

    public double Floor { get; private set; }

    public void Clear()
    {
        Parts.Clear();
        Floor = 0;
    }

    /// <summary>Adds a node's Dirichlet estimate, times its weight over its total. Node -1 has no counts.</summary>
    public void Add(int node, double weight, double concentration)
    {
        Floor += weight * concentration;
        if (node >= 0)
        {
            Parts.Add((node, weight));
        }
    }

    public double Probability(int symbol)
    {
        double sum = 0;
        foreach ((int node, double weight) in Parts)
        {
            long count = counts.Find(node, symbol).Count;
            if (count == 0)
            {
                break;
            }

            sum += weight * count;
        }

        return sum + Floor;
    }

    public void CopyTo(Span<double> law)
    {
        law.Clear();
        foreach ((int node, double weight) in Parts)
        {
            if (weight > 0)
            {
                counts.AddTo(law, node, weight);
            }
        }

        foreach (ref double probability in law)
        {
            probability += Floor;
        }
    }
}
