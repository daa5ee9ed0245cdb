using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Selection;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>
/// The tree of algorithm Context at the cutoff with the best BIC, which counts the parameters that are not 0. Each
/// context has one more observation, spread as the symbols are overall.
/// </summary>
internal sealed class ContextMethod : SymbolMethod
{
    // Cutoffs are tried from one that leaves next to no tree, down by a ratio. A finer ratio costs more prunings.
    private const int LeastHighest = 10;
    private const double CutoffRatio = 1.3;

    // The lower the cutoff, the more contexts are kept by chance alone.
    private const double LowestCutoff = 1.9;

    private readonly Pruned best;
    private readonly double[] marginal;
    private readonly int[] past;

    public ContextMethod(Model model, Work work)
        : base(model)
    {
        marginal = ContextTable.Smoothed(model.Leaves.Counts.Row(model.Posterior.Trie.Root), Symbols);
        double highest = Math.Max(TreeSelector.DefaultCutoff(Symbols), LeastHighest) * Math.Log(model.Observations + 3);
        best = new Pruned(model, highest, work);
        for (double cutoff = highest / CutoffRatio; cutoff > LowestCutoff; cutoff /= CutoffRatio)
        {
            var tree = new Pruned(model, cutoff, work);
            best = tree.Bic < best.Bic ? tree : best;
        }

        past = new int[best.Depth];
    }

    public override string Description =>
        $"order {best.Depth}, {PlainText.Count(best.Contexts, "context")}, cutoff {PlainText.Number(best.Cutoff, 3)}";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Predict(Codes text, int position, double[] law)
    {
        ReadPast(text, position, past);
        int node = Model.Posterior.Trie.Root;
        for (
            int lag = 0, kept = 0;
            lag < past.Length && best.Links.IndexOf(KeyNumbers.Pair(kept, past[lag])) is >= 0 and int link;
            lag++
        )
        {
            kept = link + 1;
            node = best.Places[kept].Node;
        }

        double share = 1.0 / (Model.Leaves.Counts.Total(node) + 1);
        for (int symbol = 0; symbol < law.Length; symbol++)
        {
            law[symbol] = share * marginal[symbol];
        }

        Model.Leaves.Counts.AddTo(law, node, share);
    }

    /// <summary>
    /// The contexts that are kept, without those that would complete the tree: a large alphabet has too many.
    /// </summary>
    private sealed class Pruned
    {
        public Pruned(Model model, double cutoff, Work work)
        {
            Cutoff = cutoff;
            ContextTrie trie = model.Posterior.Trie;
            CountTable counts = model.Leaves.Counts;
            Func<Place, Place, bool> keeps = TreeSelector.Pruned(trie, counts, cutoff, least: 2, work);
            List<(int Symbol, int Node)> children = [];
            Places = [trie.RootPlace];
            for (int kept = 0; kept < Places.Count; kept++)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                Place place = Places[kept];
                SymbolCount[] row = counts.Row(place.Node);
                var left = row.ToDictionary(entry => entry.Symbol, entry => entry.Count);
                trie.SeenChildren(place, children);
                foreach ((int symbol, int node) in children)
                {
                    if (trie.Below(place, symbol, node) is var child && keeps(place, child))
                    {
                        Links.NumberOf(KeyNumbers.Pair(kept, symbol));
                        Places.Add(child);
                        Array.ForEach(counts.Row(node), entry => left[entry.Symbol] -= entry.Count);
                    }
                }

                if (kept == 0 || left.Values.Any(count => count > 0))
                {
                    double total = counts.Total(place.Node);
                    Bic -= 2 * row.Sum(entry => left[entry.Symbol] * Math.Log(entry.Count / total));
                    Bic += Math.Max(row.Length - 1, 1) * Math.Log(model.Observations + 1);
                    Contexts++;
                }
            }
        }

        public double Cutoff { get; }

        public double Bic { get; }

        public int Contexts { get; }

        public int Depth => Places[^1].Depth;

        public List<Place> Places { get; }

        /// <summary>From a kept context and an older symbol to the number, less 1, of the longer context.</summary>
        public KeyNumbers Links { get; } = new();
    }
}
