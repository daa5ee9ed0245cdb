using Bct.Data;

namespace Bct.Leaves;

/// <summary>What a row says of its context, whatever the leaf model.</summary>
/// <param name="Codes">The context, most recent symbol first.</param>
/// <param name="Tail">The probability in each tail outside a credible interval.</param>
internal sealed record ContextFacts(string Name, ContextAlphabet Alphabet, int[] Codes, double Tail)
{
    public string Text => Alphabet.Format(Codes);

    /// <summary>How much of the past it holds.</summary>
    public int Depth => Alphabet.Past(Codes).Length;

    /// <summary>Known for a context of a model, and null for one of a tree.</summary>
    public double? LogStop { get; init; }

    public double? LogLeaf { get; init; }

    /// <summary>For a context of a model, the leaves that may govern it, averaged over all trees.</summary>
    public LeafMixture? Governing { get; init; }

    /// <summary>Gives the leaf of the context without its oldest symbol, where that is known.</summary>
    public Func<Leaf?>? Parent { get; init; }

    /// <summary>The posterior of the context's parameters, as a mixture.</summary>
    public (double Weight, Leaf Leaf)[] Mixture(Leaf own) => Governing?.Parts() ?? [(1, own)];
}

/// <summary>
/// One context and what follows it. Each kind declares its own properties, so that they list in a fixed order.
/// </summary>
public abstract class ContextRow
{
    private protected ContextRow(ContextFacts facts) => Facts = facts;

    public abstract string Name { get; }

    /// <summary>The context as text, most recent symbol first. The root is empty.</summary>
    public abstract string Context { get; }

    public abstract long Observations { get; }

    internal ContextFacts Facts { get; }

    private protected static double? Exp(double? log) => log is null ? null : Math.Exp(log.Value);

    /// <summary>What follows the context, in a few words.</summary>
    internal abstract string Summary { get; }

    public override string ToString() => PlainText.Visible(Context);
}
