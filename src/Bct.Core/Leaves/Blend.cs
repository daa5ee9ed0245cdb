namespace Bct.Leaves;

/// <summary>
/// A mixture of leaves as a list that shares its start, so that a context extends its parent's at no cost.
/// </summary>
internal sealed class Blend(Blend? above, double weight, Leaf leaf)
{
    // Lighter parts cannot change a double.
    private const double Negligible = 1e-30;

    private readonly Blend? above = above;
    private readonly double weight = weight;
    private readonly Leaf leaf = leaf;

    public static Blend? Add(Blend? blend, double weight, Leaf leaf) =>
        weight < Negligible ? blend
        : blend?.leaf == leaf ? new Blend(blend.above, blend.weight + weight, leaf)
        : new Blend(blend, weight, leaf);

    public (double Weight, Leaf Leaf)[] Parts()
    {
        var parts = new List<(double, Leaf)>();
        for (Blend? part = this; part is not null; part = part.above)
        {
            parts.Add((part.weight, part.leaf));
        }

        return [.. parts];
    }
}
