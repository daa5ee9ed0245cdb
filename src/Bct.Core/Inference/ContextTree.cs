using Bct.Data;
using Bct.Leaves;

namespace Bct.Inference;

/// <summary>
/// A set of contexts with a law for what follows each. It is a snapshot: updating its model leaves it as it was.
/// </summary>
public abstract class ContextTree
{
    private ValueList<string>? contexts;
    private SymbolLeaf[]? pooled;

    private protected ContextTree(LeafFamily family, TreeShape shape, Leaf[] leaves)
    {
        Family = family;
        Shape = shape;
        Leaves = leaves;
    }

    public abstract string Name { get; }

    internal LeafFamily Family { get; }

    internal TreeShape Shape { get; }

    /// <summary>By leaf number.</summary>
    internal Leaf[] Leaves { get; }

    /// <summary>What tells this tree from others of its kind, in a few words.</summary>
    internal abstract string Caption { get; }

    internal int ContextCount => Enumerable.Range(0, Shape.NodeCount).Count(node => LeafOf(node) is not null);

    private protected ValueList<string> ContextTexts =>
        contexts ??= new([
            .. Shape
                .Walk()
                .Where(at => LeafOf(at.Node) is not null)
                .Select(at => Family.Contexts.Format([.. at.Context])),
        ]);

    /// <summary>A row for each context, with intervals that hold this much probability.</summary>
    public IEnumerable<ContextRow> GetContexts(double level = Quantiles.DefaultLevel)
    {
        double tail = Quantiles.Tail(level);
        return Shape
            .Walk()
            .Where(at => LeafOf(at.Node) is not null)
            .SelectMany(at => Describe(at.Node, [.. at.Context], tail));
    }

    /// <summary>The chain with this tree and its estimated parameters.</summary>
    public Chain ToChain() =>
        Family.Contexts.Given.Length > 0
            ? throw GivenValues.Refusal("A chain, which makes its own future,", Name)
            : this as Chain
                ?? new Chain(Name, Family, Shape, Leaves, Parameters())
                {
                    LogPosterior = (this as Tree)?.LogPosterior,
                    LogPrior = (this as Tree)?.LogPrior,
                };

    public override string ToString() => $"{PlainText.Visible(Name)}: {Caption}";

    /// <summary>An information criterion that charges so much for each free parameter.</summary>
    private protected double Penalised(double logLikelihood, int contextCount, double perParameter) =>
        (-2 * logLikelihood) + (perParameter * contextCount * Family.FreeParameters);

    /// <summary>The law of a node that is one of the tree's contexts, else null.</summary>
    internal virtual Leaf? LeafOf(int node) => Shape.IsLeaf(node) ? Leaves[Shape.LeafNumber(node)] : null;

    /// <summary>The rows of a node that is a context.</summary>
    internal virtual IEnumerable<ContextRow> Describe(int node, int[] context, double tail) =>
        [
            Family.Describe(
                new ContextFacts(Name, Family.Contexts, context, tail) { Parent = () => ParentOf(context) },
                LeafOf(node)!,
                null
            ),
        ];

    /// <summary>The counts of all points that reach a node; null unless the leaves are of symbols.</summary>
    internal virtual SymbolLeaf? Pooled(int node) =>
        Family is SymbolFamily family ? (pooled ??= Pool(family))[node] : null;

    /// <summary>The point estimates of all leaves' parameters, end to end.</summary>
    internal virtual double[] Parameters()
    {
        double[] parameters = Chain.Allocate(Family, Shape);
        for (int leaf = 0; leaf < Leaves.Length; leaf++)
        {
            Leaves[leaf].Estimate(parameters.AsSpan(leaf * Family.Width, Family.Width));
        }

        return parameters;
    }

    private SymbolLeaf? ParentOf(int[] context) =>
        context.Length == 0 ? null : Pooled(context[..^1].Aggregate(0, Shape.Child));

    /// <summary>Children are numbered after their parent.</summary>
    private SymbolLeaf[] Pool(SymbolFamily family)
    {
        var nodes = new SymbolLeaf[Shape.NodeCount];
        for (int node = nodes.Length - 1; node >= 0; node--)
        {
            if (Shape.IsLeaf(node))
            {
                nodes[node] = LeafOf(node) as SymbolLeaf ?? family.Unseen;
                continue;
            }

            IEnumerable<SymbolCount> sums = Shape
                .Children(node)
                .SelectMany(child => nodes[child].Row)
                .GroupBy(
                    entry => entry.Symbol,
                    (symbol, entries) => new SymbolCount(symbol, entries.Sum(entry => entry.Count))
                );
            nodes[node] = new SymbolLeaf(family, [.. sums.OrderBy(entry => entry.Symbol)]);
        }

        return nodes;
    }
}
