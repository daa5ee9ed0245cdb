using System.Runtime.CompilerServices;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>A context that changes what comes next, told by the symbol whose share changes most.</summary>
/// <param name="Codes">Most recent symbol first.</param>
/// <param name="ParentShare">The symbol's share after the context without its oldest symbol.</param>
internal sealed record InformativeContext(
    int[] Codes,
    int Symbol,
    double Share,
    double ParentShare,
    long Observations,
    double Gain
);

/// <summary>The contexts that add most over their parents, among those whose difference is no accident.</summary>
internal static class InformativeContexts
{
    // Fewer points show no law worth telling.
    private const int LeastCount = 5;

    // The Bayes factor that a context needs, for each that could have been looked at.
    private const double LeastFactor = 20;

    /// <summary>The greatest gain first.</summary>
    /// <param name="shortest">The fewest symbols that they may have.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static InformativeContext[] Of(Model model, int most, int shortest, Work work)
    {
        ContextTrie trie = model.Posterior.Trie;
        CountTable counts = model.Leaves.Counts;
        var score = CountScore.Dirichlet(model.Alphabet.Count, model.Concentration);
        double needed = Math.Log(LeastFactor * Math.Min(trie.NodeCount, 1 + (model.Observations / LeastCount)));
        var best = new PriorityQueue<(int Node, int Parent), double>();
        var pending = new Stack<int>([trie.Root]);
        for (long done = 0; pending.TryPop(out int node); done++)
        {
            if (done % StepsPerReport.Medium == 0)
            {
                work.Report("Ranking contexts", done, trie.NodeCount);
            }

            SymbolLeaf parent = model.Leaves.Snapshot(node);
            foreach (int child in trie.Children(node))
            {
                if (counts.Total(child) < LeastCount)
                {
                    continue;
                }

                pending.Push(child);
                SymbolLeaf own = model.Leaves.Snapshot(child);
                if (trie.Top(child) >= shortest && LogFactor(own, parent, score) > needed)
                {
                    best.Enqueue((child, node), own.GainOver(parent));
                }

                if (best.Count > most)
                {
                    best.Dequeue();
                }
            }
        }

        return
        [
            .. best
                .UnorderedItems.OrderByDescending(item => item.Priority)
                .Select(item => Describe(model, item.Element.Node, item.Element.Parent)),
        ];
    }

    /// <summary>
    /// For the context having a law of its own, against sharing that of the rest of its parent's points.
    /// </summary>
    private static double LogFactor(SymbolLeaf own, SymbolLeaf parent, CountScore score)
    {
        static double Split(CountFunction function, long part, long whole) =>
            function.Of(part) + function.Of(whole - part) - function.Of(whole);

        double factor = -Split(score.Total, own.Observations, parent.Observations);
        foreach ((int symbol, long count) in own.Row)
        {
            factor += Split(score.Cell, count, parent.CountOf(symbol));
        }

        return factor;
    }

    private static InformativeContext Describe(Model model, int node, int parentNode)
    {
        SymbolLeaf own = model.Leaves.Snapshot(node);
        SymbolLeaf parent = model.Leaves.Snapshot(parentNode);
        double Share(int symbol) => (double)own.CountOf(symbol) / own.Observations;
        double ParentShare(int symbol) => (double)parent.CountOf(symbol) / parent.Observations;

        // Among many symbols, what comes says more than what stays away.
        IEnumerable<SymbolCount> candidates =
            model.Alphabet.Count > 2 && own.Row.Length < parent.Row.Length ? own.Row : parent.Row;
        int told = candidates
            .MaxBy(entry => LogMath.DivergenceShare(Share(entry.Symbol), ParentShare(entry.Symbol)))
            .Symbol;
        ContextTrie trie = model.Posterior.Trie;
        return new InformativeContext(
            trie.ContextOf(node),
            told,
            Share(told),
            ParentShare(told),
            own.Observations,
            own.GainOver(parent)
        );
    }
}
