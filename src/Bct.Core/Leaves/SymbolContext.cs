using Bct.Data;

namespace Bct.Leaves;

/// <summary>A context and the law of the symbol after it. Lists are in the order of the alphabet.</summary>
public sealed class SymbolContext : ContextRow
{
    private const int SummarySymbols = 6;

    private readonly SymbolLeaf leaf;
    private readonly Func<int, double, double> quantile;
    private ValueList<double>? lower, upper;

    /// <param name="quantile">Of one symbol's probability. Intervals are worked out only when asked for.</param>
    internal SymbolContext(ContextFacts facts, SymbolLeaf leaf, double[] probabilities, Func<int, double, double> quantile)
        : base(facts)
    {
        this.leaf = leaf;
        this.quantile = quantile;
        Probabilities = new ValueList<double>(probabilities);
    }

    public override string Name => Facts.Name;

    public override string Context => Facts.Text;

    public int Depth => Facts.Codes.Length;

    public override long Observations => leaf.Observations;

    /// <summary>The context's symbols in time order.</summary>
    public ValueList<object> History => Facts.Alphabet.History(Facts.Codes);

    public Alphabet Alphabet => Facts.Alphabet.Symbols;

    public ValueList<long> Counts => new(leaf.Counts());

    public ValueList<double> Probabilities { get; }

    public ValueList<double> Lower => lower ??= Bounds(Facts.Tail);

    public ValueList<double> Upper => upper ??= Bounds(1 - Facts.Tail);

    internal override string Summary
    {
        get
        {
            IEnumerable<int> shown = Enumerable.Range(0, Alphabet.Count);
            bool all = Alphabet.Count <= SummarySymbols;
            shown = all ? shown : shown.OrderByDescending(symbol => Probabilities[symbol]).Take(SummarySymbols / 2);
            return string.Join(" ", shown.Select(symbol => $"{PlainText.Visible(Alphabet.Texts[symbol])}: {PlainText.Number(Probabilities[symbol], 3),-7}")).TrimEnd() + (all ? "" : " …");
        }
    }

    private ValueList<double> Bounds(double probability) => new([.. Enumerable.Range(0, Alphabet.Count).Select(symbol => quantile(symbol, probability))]);
}
