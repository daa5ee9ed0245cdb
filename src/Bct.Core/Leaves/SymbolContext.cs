using Bct.Data;

namespace Bct.Leaves;

/// <summary>A context and the law of the symbol after it. Lists are in the order of the alphabet.</summary>
public sealed class SymbolContext : ContextRow
{
    private const int SummarySymbols = 6;

    private readonly SymbolLeaf leaf;
    private readonly SymbolFamily family;

    // Each is worked out when first asked for.
    private ValueList<double>? probabilities, lower, upper;

    /// <param name="parameters">A chain's own probabilities, which have no spread; null for the posterior.</param>
    internal SymbolContext(ContextFacts facts, SymbolFamily family, SymbolLeaf leaf, double[]? parameters)
        : base(facts)
    {
        (this.family, this.leaf) = (family, leaf);
        probabilities = lower = upper = parameters is null ? null : new ValueList<double>(parameters);
    }

    /// <summary>A row whose probabilities are the plain frequencies.</summary>
    internal SymbolContext(ContextFacts facts, SymbolFamily family, SymbolLeaf leaf, string? group)
        : base(facts) => (this.family, this.leaf, probabilities, Group) = (family, leaf, new ValueList<double>(leaf.Frequencies()), group);

    public override string Name => Facts.Name;

    public override string Context => Facts.Text;

    /// <summary>For a context of a group tree.</summary>
    public string? Group { get; }

    public int Depth => Facts.Codes.Length;

    public override long Observations => leaf.Observations;

    /// <summary>For a context of a model: the posterior probability that a tree which has it does not split it.</summary>
    public double? StopProbability => Exp(Facts.LogStop);

    public double? LogStopProbability => Facts.LogStop;

    /// <summary>For a context of a model: the posterior probability that it is a leaf of the tree.</summary>
    public double? LeafProbability => Exp(Facts.LogLeaf);

    public double? LogLeafProbability => Facts.LogLeaf;

    /// <summary>The context's symbols in time order.</summary>
    public ValueList<object> History => Facts.Alphabet.History(Facts.Codes);

    public Alphabet Alphabet => Facts.Alphabet.Symbols;

    public ValueList<long> Counts => new(leaf.Counts());

    /// <summary>The posterior means; for a context of a model, averaged over all trees. For group trees and lattices, the frequencies.</summary>
    public ValueList<double> Probabilities => probabilities ??= new(family.Estimate(Facts.Mixture(leaf)));

    public ValueList<double> Lower => lower ??= Bounds(Facts.Tail, Math.Min);

    public ValueList<double> Upper => upper ??= Bounds(1 - Facts.Tail, Math.Max);

    internal override string Summary
    {
        get
        {
            IEnumerable<int> shown = Enumerable.Range(0, Alphabet.Count);
            bool all = Alphabet.Count <= SummarySymbols;
            shown = all ? shown : shown.OrderByDescending(symbol => Probabilities[symbol]).Take(SummarySymbols / 2);
            return (Group is null ? "" : $"{PlainText.Visible(Group)}  ") + string.Join(" ", shown.Select(symbol => $"{PlainText.Visible(Alphabet.Texts[symbol])}: {PlainText.Number(Probabilities[symbol], 3),-7}")).TrimEnd() + (all ? "" : " …");
        }
    }

    /// <summary>A frequency of 0 or 1 lies outside any equal-tailed interval, which is stretched to hold it.</summary>
    private ValueList<double> Bounds(double probability, Func<double, double, double> outer) =>
        new([.. family.Bounds(Facts.Mixture(leaf), probability).Select((bound, symbol) => Probabilities[symbol] is 0 or 1 ? outer(bound, Probabilities[symbol]) : bound)]);
}
