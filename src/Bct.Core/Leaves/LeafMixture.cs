namespace Bct.Leaves;

/// <summary>
/// A mixture of leaves as a list that shares its start, so that a context extends its parent's at no cost.
/// </summary>
internal sealed class LeafMixture(LeafMixture? above, double weight, Leaf leaf)
{
    // Lighter parts cannot change a double.
    private const double Negligible = 1e-30;

    private readonly LeafMixture? above = above;
    private readonly double weight = weight;
    private readonly Leaf leaf = leaf;

    public static LeafMixture? Add(LeafMixture? mixture, double weight, Leaf leaf) =>
        weight < Negligible ? mixture
        : mixture?.leaf == leaf ? new LeafMixture(mixture.above, mixture.weight + weight, leaf)
        : new LeafMixture(mixture, weight, leaf);

    public (double Weight, Leaf Leaf)[] Parts()
    {
        var parts = new List<(double, Leaf)>();
        for (LeafMixture? part = this; part is not null; part = part.above)
        {
            parts.Add((part.weight, part.leaf));
        }

        return [.. parts];
    }
}
