using System.Runtime.CompilerServices;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>
/// The contexts of one length that occur in a model's data, and what followed each. Every length has the same points.
/// </summary>
internal sealed class ContextTable
{
    // About what a context takes while it is copied: for each of its symbols, and as much as so many more.
    private const long BytesPerSymbol = 12;
    private const int OverheadSymbols = 20;

    private readonly Model model;
    private readonly List<Place> places;
    private readonly int[] pasts;

    private ContextTable(Model model, int order, List<Place> places, int[] pasts, int[] parents)
    {
        this.model = model;
        this.places = places;
        this.pasts = pasts;
        Order = order;
        Parents = parents;
        Rows = [.. places.Select(place => model.Leaves.Counts.Row(place.Node))];
        Entries = Rows.Sum(row => (long)row.Length);
    }

    public int Order { get; }

    public SymbolCount[][] Rows { get; }

    /// <summary>The number of each context, less its oldest symbol, in the table before.</summary>
    public int[] Parents { get; }

    /// <summary>The pairs of a context and a symbol that occur.</summary>
    public long Entries { get; }

    /// <summary>The tables of the orders from 0 to the model's depth, each made as it is asked for.</summary>
    public static IEnumerable<ContextTable> All(Model model, Work work)
    {
        var table = new ContextTable(model, 0, [model.Posterior.Trie.RootPlace], [], [0]);
        yield return table;
        while (table.Order < model.Depth && model.Observations > 0)
        {
            work.Report("Trying orders", table.Order, model.Depth);
            yield return table = table.Longer();
        }
    }

    /// <summary>About how many entries the table of the model's depth has.</summary>
    public static double MostEntries(Model model) =>
        Math.Min(
            model.Observations,
            Math.Min(2.0 * model.Posterior.Trie.NodeCount, Math.Pow(model.Alphabet.Count + 1, model.Depth + 1))
        );

    /// <summary>A context, the most recent symbol first. The start marker stands for all before it too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Past(int context) => pasts.AsSpan(context * Order, Order);

    /// <summary>The frequencies of a row, with one more observation spread evenly so that none is 0.</summary>
    public static double[] Smoothed(SymbolCount[] row, int symbols)
    {
        double total = row.Sum(entry => entry.Count) + 1;
        double[] law = new double[symbols];
        Array.Fill(law, 1 / (symbols * total));
        foreach ((int symbol, long count) in row)
        {
            law[symbol] += count / total;
        }

        return law;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ContextTable Longer()
    {
        ContextTrie trie = model.Posterior.Trie;
        Limits.RequireMemory(
            BytesPerSymbol * (Order + OverheadSymbols) * places.Count,
            $"Listing the contexts of length {Order + 1}",
            "Lower -Depth."
        );
        List<Place> longer = [];
        List<int> symbols = [];
        List<int> parents = [];
        List<(int Symbol, int Node)> children = [];
        for (int context = 0; context < places.Count; context++)
        {
            Place place = places[context];
            trie.SeenChildren(place, children);
            if (place.IsEnd)
            {
                children.Add((trie.Symbols, place.Node));
            }

            foreach ((int symbol, int node) in children)
            {
                if (model.Leaves.Counts.Total(node) > 0)
                {
                    longer.Add(place.IsEnd ? place : trie.Below(place, symbol, node));
                    parents.Add(context);
                    symbols.AddRange(Past(context));
                    symbols.Add(symbol);
                }
            }
        }

        return new ContextTable(model, Order + 1, longer, [.. symbols], [.. parents]);
    }
}
