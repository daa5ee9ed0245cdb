using Bct.Leaves;

namespace Bct.Inference;

/// <summary>
/// A tree with definite parameters: a process that can be simulated. It is drawn, stated, or estimated.
/// </summary>
public sealed class Chain : ContextTree
{
    private readonly double[] parameters;

    internal Chain(string name, LeafFamily family, TreeShape shape, Leaf[] leaves, double[] parameters)
        : base(family, shape, leaves)
    {
        Name = name;
        this.parameters = parameters;
    }

    public override string Name { get; }

    /// <summary>Which draw it is, from 0; null when it was not drawn.</summary>
    public long? Index { get; internal init; }

    public int Depth => Shape.Depth;

    public int LeafCount => Shape.LeafCount;

    /// <summary>Of its tree; null when it comes from no model.</summary>
    public double? LogPosterior { get; internal init; }

    public double? LogPrior { get; internal init; }

    /// <summary>Whether the MCMC step that gave it took its proposal; null for other chains.</summary>
    public bool? Accepted { get; internal init; }

    /// <summary>The leaves, each most recent symbol first.</summary>
    public ValueList<string> Contexts => ContextTexts;

    internal override string Caption => Index is null ? "chain" : $"draw {Index}";

    /// <summary>Room for the parameters of every leaf.</summary>
    internal static double[] Allocate(LeafFamily family, TreeShape shape)
    {
        long count = (long)shape.LeafCount * family.Width;
        return count <= Limits.Parameters
            ? GC.AllocateUninitializedArray<double>((int)count)
            : throw BctException.Limit(
                "TreeTooLarge",
                $"A tree of {shape.LeafCount:N0} leaves has {count:N0} parameters, above the limit of "
                    + $"{Limits.Parameters:N0}. Use fewer distinct symbols, lower -Depth or raise -Beta."
            );
    }

    /// <summary>Draws the parameters of each leaf.</summary>
    internal static double[] Draw(LeafFamily family, TreeShape shape, Leaf[] leaves, RandomSource random, Work work)
    {
        double[] parameters = Allocate(family, shape);
        for (int leaf = 0, width = family.Width; leaf < leaves.Length; leaf++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            leaves[leaf].Draw(random, parameters.AsSpan(leaf * width, width));
        }

        return parameters;
    }

    internal override double[] Parameters() => parameters;

    internal override IEnumerable<ContextRow> Describe(int node, int[] context, double tail)
    {
        int leaf = Shape.LeafNumber(node);
        return
        [
            Family.Describe(
                new ContextFacts(Name, Family.Contexts, context, tail),
                Leaves[leaf],
                parameters.AsSpan(leaf * Family.Width, Family.Width).ToArray()
            ),
        ];
    }
}
