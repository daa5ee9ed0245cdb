using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>The contexts that both a baseline and new data have, with the counts of each.</summary>
/// <param name="baseline">
/// Tuned, so that its splits show what its counts depend on, whatever prior it was fitted with.
/// </param>
/// <param name="fresh">The new data, in the baseline's codes and perhaps one more.</param>
/// <param name="newCode">The code of the symbols that the baseline lacks.</param>
internal sealed class SharedContexts(Model baseline, Model fresh, int newCode)
{
    // A context is sufficient if splitting it gains less log evidence than this.
    private const double Margin = 3;

    private readonly List<(int Symbol, int Node)> seen = [];

    public Shared Root => Made(null, -1, baseline.Posterior.Trie.RootPlace, fresh.Posterior.Trie.RootPlace);

    public SymbolCount[] Before(Shared context) => baseline.Leaves.Counts.Row(context.Old.Node);

    public SymbolCount[] After(Shared context) => fresh.Leaves.Counts.Row(context.New.Node);

    public SymbolCount[] WithoutNewSymbols(SymbolCount[] row) =>
        row is [.., var last] && last.Symbol == newCode ? row[..^1] : row;

    /// <summary>Whether what came before a context tells nothing more of what follows it in the new data.</summary>
    public bool IsSufficientAfter(Shared context) => fresh.Posterior.LogRatio(context.New) < Margin;

    /// <summary>The shared contexts one symbol longer.</summary>
    public List<Shared> Children(Shared context)
    {
        var children = new List<Shared>();
        ContextTrie oldTrie = baseline.Posterior.Trie;
        ContextTrie newTrie = fresh.Posterior.Trie;
        if (context.Old.IsEnd)
        {
            return children;
        }

        newTrie.SeenChildren(context.New, seen);
        foreach ((int symbol, int node) in seen)
        {
            int code = symbol == newTrie.Symbols ? oldTrie.Symbols : symbol;
            Place old =
                symbol == newCode && symbol < newTrie.Symbols
                    ? new Place(-1, 0, false)
                    : oldTrie.Child(context.Old, code);
            if (old.Node >= 0 && baseline.Leaves.Observations(old.Node) > 0 && fresh.Leaves.Observations(node) > 0)
            {
                children.Add(Made(context, code, old, newTrie.Below(context.New, symbol, node)));
            }
        }

        return children;
    }

    private Shared Made(Shared? parent, int symbol, Place old, Place now) =>
        new(parent, symbol, old, now)
        {
            IsSufficient = parent?.IsSufficient == true || baseline.Posterior.LogRatio(old) < Margin,
            BeforeTotal = baseline.Leaves.Observations(old.Node),
            AfterTotal = fresh.Leaves.Observations(now.Node),
        };

    /// <param name="Symbol">Its oldest, in the baseline's codes.</param>
    public sealed record Shared(Shared? Parent, int Symbol, Place Old, Place New)
    {
        /// <summary>Whether, in the baseline, what came before it tells nothing more of what follows.</summary>
        public bool IsSufficient { get; init; }

        public long BeforeTotal { get; init; }

        public long AfterTotal { get; init; }

        /// <summary>Most recent first.</summary>
        public int[] Codes()
        {
            int[] codes = new int[Old.Depth];
            for (Shared at = this; at.Parent is not null; at = at.Parent)
            {
                codes[at.Old.Depth - 1] = at.Symbol;
            }

            return codes;
        }
    }
}
