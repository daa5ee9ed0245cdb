using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Selection;

public enum SelectionCriterion
{
    /// <summary>Minus the maximised log likelihood, plus a penalty for each context.</summary>
    Bic,

    /// <summary>The Krichevsky-Trofimov code length.</summary>
    Kt,

    /// <summary>Rissanen's pruning algorithm.</summary>
    Context,
}

/// <summary>
/// A tree chosen by a criterion, with no prior. It has only contexts that occur, so it need not be proper.
/// </summary>
public sealed class SelectedTree : PartialTree
{
    // The nodes that a core takes at a time, and the slots of its cache of leaves: sharing against memory.
    private const int NodesPerPiece = 1 << 15;
    private const int CachedLeaves = 1 << 12;

    internal SelectedTree(string name, SymbolFamily family, TreeShape shape, Leaf?[] kept, SelectionCriterion criterion)
        : base(family, shape, kept, innerContexts: criterion == SelectionCriterion.Context)
    {
        Name = name;
        Criterion = criterion;
    }

    public override string Name { get; }

    public SelectionCriterion Criterion { get; }

    /// <summary>The minimised criterion; null for Context, which minimises none.</summary>
    public double? Score { get; internal init; }

    /// <summary>For Context.</summary>
    public double? Cutoff { get; internal init; }

    public int Depth => Shape.Depth;

    /// <summary>How many contexts it has.</summary>
    public int LeafCount => ContextCount;

    public long Observations => Kept(0)!.Observations;

    /// <summary>Each symbol scored by the frequencies at the longest of its contexts in the tree.</summary>
    public double LogLikelihood =>
        Enumerable
            .Range(0, Shape.NodeCount)
            .Sum(node =>
            {
                if (Kept(node) is not SymbolLeaf own)
                {
                    return 0;
                }

                long[] counts = Shape.IsLeaf(node) ? [] : own.Counts();
                return own.LogLikelihood
                    - KeptChildren(node)
                        .SelectMany(child => ((SymbolLeaf)child).Row)
                        .Sum(entry => entry.Count * Math.Log((double)counts[entry.Symbol] / own.Observations));
            });

    public double Aic => Penalised(LogLikelihood, LeafCount, 2);

    public double Bic => Penalised(LogLikelihood, LeafCount, Math.Log(Observations));

    /// <summary>Every node that some past ends at, most recent symbol first.</summary>
    public ValueList<string> Contexts => ContextTexts;

    internal override string Caption => $"{Criterion} tree";

    /// <summary>
    /// The tree of a trie's contexts that a rule keeps. The rule is asked about the children of kept contexts.
    /// </summary>
    internal static SelectedTree Of(
        string name,
        ContextTrie trie,
        CountTable counts,
        SymbolFamily family,
        Func<Place, Place, bool> keeps,
        SelectionCriterion criterion,
        double? score,
        double? cutoff,
        Work work
    )
    {
        var seen = new List<(int Symbol, int Node)>();
        (TreeShape shape, List<Place?> nodes) = Complete<Place?>(
            family.Contexts.Arity,
            trie.RootPlace,
            (place, children) =>
            {
                Place parent = place!.Value;
                work.Cancellation.ThrowIfCancellationRequested();
                trie.SeenChildren(parent, seen);
                foreach ((int symbol, int node) in seen)
                {
                    if (counts.Total(node) > 0 && trie.Below(parent, symbol, node) is var child && keeps(parent, child))
                    {
                        children.Add((symbol, child));
                    }
                }
            }
        );
        var kept = new Leaf?[nodes.Count];
        Cores.ForRanges(0, kept.Length, NodesPerPiece, (from, to) =>
            Snapshot(CollectionsMarshal.AsSpan(nodes)[from..to], kept.AsSpan(from), counts, family)
        );
        return new SelectedTree(name, family, shape, kept, criterion) { Score = score, Cutoff = cutoff };
    }

    /// <summary>
    /// Most contexts of a large tree are rare, and have one of a few rows of counts. Those share a leaf.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Snapshot(
        ReadOnlySpan<Place?> places,
        Span<Leaf?> leaves,
        CountTable counts,
        SymbolFamily family
    )
    {
        var recent = new SymbolLeaf?[CachedLeaves];
        for (int i = 0; i < places.Length; i++)
        {
            if (places[i] is not { } place)
            {
                continue;
            }

            SymbolCount[] row = counts.Row(place.Node);
            long hash = 0;
            foreach ((int symbol, long count) in row)
            {
                hash = (hash * 1021) + (count * 31) + symbol;
            }

            ref SymbolLeaf? leaf = ref recent[hash & (recent.Length - 1)];
            leaves[i] =
                leaf is not null && row.AsSpan().SequenceEqual(leaf.Row) ? leaf : leaf = new SymbolLeaf(family, row);
        }
    }
}
