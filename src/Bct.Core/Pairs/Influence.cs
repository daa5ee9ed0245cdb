using Bct.Data;
using Bct.Inference;

namespace Bct.Pairs;

/// <summary>How to measure influence.</summary>
public sealed record InfluenceOptions
{
    /// <summary>The depth, padding and prior. Unless something is said about the prior, it is averaged over.</summary>
    public ModelOptions Fit { get; init; } = new();

    /// <summary>Whether the present symbols of the source and of the given sequences count too.</summary>
    public bool Simultaneous { get; init; }

    /// <summary>Further sequences whose past is known either way.</summary>
    public IReadOnlyList<Sequence> Given { get; init; } = [];

    public double Level { get; init; } = Quantiles.DefaultLevel;

    public InformationUnit Unit { get; init; }

    public long? Seed { get; init; }
}

/// <summary>How much one sequence's past tells of another's next symbol, beyond that one's own past.</summary>
public sealed class Influence
{
    private readonly Lazy<Tree> tree;

    internal Influence(string source, string target, Func<Tree> jointTree)
    {
        Source = source;
        Target = target;
        tree = new Lazy<Tree>(jointTree, LazyThreadSafetyMode.PublicationOnly);
    }

    public string Name => $"{Source} to {Target}";

    public string Source { get; }

    public string Target { get; }

    /// <summary>The transfer entropy rate; or, with the present symbols, the directed information rate.</summary>
    public double Estimate { get; internal init; }

    public double Lower { get; internal init; }

    public double Upper { get; internal init; }

    public InformationUnit Unit { get; internal init; }

    /// <summary>For any influence against none.</summary>
    public double LogBayesFactor { get; internal init; }

    /// <summary>How far back the source's symbols lie that matter, the most telling first.</summary>
    public ValueList<int> Lags { get; internal init; } = new([]);

    /// <summary>The probability between Lower and Upper.</summary>
    public double Level { get; internal init; }

    public bool Simultaneous { get; internal init; }

    /// <summary>How many symbols of the target were scored.</summary>
    public long Observations { get; internal init; }

    /// <summary>The sequences are aligned by position, so they must be equally long, missing values included.</summary>
    public static Influence Of(Sequence source, Sequence target, InfluenceOptions? options = null, Work? work = null) =>
        InfluenceSearch.Run(source, target, options ?? new InfluenceOptions(), work ?? Work.None);

    /// <summary>
    /// The best tree of the joint symbols, each written source+target and then the given ones. It is fitted when first
    /// asked for.
    /// </summary>
    public Tree GetTree() => tree.Value;

    public override string ToString() => $"{PlainText.Visible(Name)}: {PlainText.Number(Estimate)} {Unit}";
}
