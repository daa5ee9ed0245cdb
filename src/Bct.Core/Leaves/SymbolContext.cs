using Bct.Data;

namespace Bct.Leaves;

/// <summary>A context and the law of the symbol after it. Lists are in the order of the alphabet.</summary>
public sealed class SymbolContext : ContextRow
{
    private const int SummarySymbols = 6;
    private const int SummaryWidth = 64;

    private readonly SymbolLeaf leaf;
    private readonly SymbolFamily family;

    // Each is worked out when first asked for.
    private ValueList<double>? probabilities;
    private ValueList<double>? lower;
    private ValueList<double>? upper;

    /// <param name="parameters">A chain's own probabilities, which have no spread; null for the posterior.</param>
    internal SymbolContext(ContextFacts facts, SymbolFamily family, SymbolLeaf leaf, double[]? parameters)
        : base(facts)
    {
        this.family = family;
        this.leaf = leaf;
        probabilities = lower = upper = parameters is null ? null : new ValueList<double>(parameters);
    }

    /// <summary>A row whose probabilities are the plain frequencies.</summary>
    internal SymbolContext(ContextFacts facts, SymbolFamily family, SymbolLeaf leaf, string? group)
        : base(facts)
    {
        this.family = family;
        this.leaf = leaf;
        probabilities = new ValueList<double>(leaf.Frequencies());
        Group = group;
    }

    public override string Name => Facts.Name;

    public override string Context => Facts.Text;

    /// <summary>For a context of a group tree.</summary>
    public string? Group { get; }

    public int Depth => Facts.Depth;

    public override long Observations => leaf.Observations;

    /// <summary>
    /// What the context adds over its parent, in nats: its count times the divergence of its frequencies from the
    /// parent's. Null for the root, and for chains, group trees and lattices.
    /// </summary>
    public double? Gain => Facts.Parent?.Invoke() is SymbolLeaf parent ? leaf.GainOver(parent) : null;

    /// <summary>
    /// For a context of a model: the posterior probability that a tree which has it does not split it.
    /// </summary>
    public double? StopProbability => Exp(Facts.LogStop);

    public double? LogStopProbability => Facts.LogStop;

    /// <summary>For a context of a model: the posterior probability that it is a leaf of the tree.</summary>
    public double? LeafProbability => Exp(Facts.LogLeaf);

    public double? LogLeafProbability => Facts.LogLeaf;

    /// <summary>The context's symbols in time order.</summary>
    public ValueList<object> History => Facts.Alphabet.History(Facts.Codes);

    public Alphabet Alphabet => Facts.Alphabet.Symbols;

    public ValueList<long> Counts => new(leaf.Counts());

    /// <summary>
    /// The posterior means; for a context of a model, averaged over all trees. For group trees and lattices, the
    /// frequencies.
    /// </summary>
    public ValueList<double> Probabilities => probabilities ??= new(family.Estimate(Facts.Mixture(leaf)));

    public ValueList<double> Lower => lower ??= Bounds(Facts.Tail, Math.Min);

    public ValueList<double> Upper => upper ??= Bounds(1 - Facts.Tail, Math.Max);

    internal override string Summary
    {
        get
        {
            bool all = Alphabet.Count <= SummarySymbols;
            IEnumerable<int> shown = all ? Enumerable.Range(0, Alphabet.Count) : Likeliest();
            string Entry(int symbol) =>
                $"{Alphabet.ShortText(symbol, PlainText.ShortName)}: "
                + $"{PlainText.Number(Probabilities[symbol], 3), -7}";
            string group = Group is null ? "" : $"{PlainText.Visible(Group)}  ";
            List<string> entries = [.. shown.Select(Entry)];
            while (!all && entries.Count > 1 && entries.Sum(entry => entry.Length) > SummaryWidth)
            {
                entries.RemoveAt(entries.Count - 1);
            }

            return group + string.Join(" ", entries).TrimEnd() + (all ? "" : " …");
        }
    }

    /// <summary>The few likeliest symbols, without those that never came if any did.</summary>
    internal int[] Likeliest()
    {
        IEnumerable<int> symbols =
            leaf.Observations > 0 ? leaf.Row.Select(entry => entry.Symbol) : Enumerable.Range(0, Alphabet.Count);
        return [.. symbols.OrderByDescending(symbol => Probabilities[symbol]).Take(SummarySymbols / 2)];
    }

    /// <summary>A frequency of 0 or 1 lies outside any equal-tailed interval, which is stretched to hold it.</summary>
    private ValueList<double> Bounds(double probability, Func<double, double, double> outer) =>
        new([
            .. family
                .Bounds(Facts.Mixture(leaf), probability)
                .Select(
                    (bound, symbol) => Probabilities[symbol] is 0 or 1 ? outer(bound, Probabilities[symbol]) : bound
                ),
        ]);
}
