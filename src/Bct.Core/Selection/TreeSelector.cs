using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;
using MathNet.Numerics.Distributions;

namespace Bct.Selection;

/// <summary>
/// The BIC and KT trees of Csiszár and Talata (2006), and the tree of Rissanen's (1983) algorithm Context.
/// </summary>
public static class TreeSelector
{
    // Context stops where contexts turn rare, so its depth is only a bound on the work.
    private const int ContextDepth = 100;

    // By default Context keeps a child whose likelihood ratio test against its parent passes this quantile.
    private const double CutoffLevel = 0.95;

    // The Krichevsky-Trofimov code is that of a Dirichlet prior with this concentration.
    private const double KtConcentration = 0.5;

    private const string Activity = "Scoring contexts";

    public static SelectedTree Select(Sequence sequence, SelectionOptions? options = null, Work? work = null)
    {
        (options, work) = (options ?? new SelectionOptions(), work ?? Work.None);

        // Context counts from the first symbol of a run, as padding does.
        bool pruning = options.Criterion == SelectionCriterion.Context;
        int depth = options.Depth ?? (pruning ? ContextDepth : (int)Math.Log(sequence.SymbolCount));
        var fit = new ModelOptions
        {
            Depth = depth,
            Alphabet = sequence.AlphabetFor(options.Alphabet),
            PadStart = pruning || options.PadStart || sequence.AsCases,
        };
        (ContextTrie trie, CountTable counts) = CountTable.Build(Scoring.Prepare(sequence, fit, work), work);
        return Select(sequence.Name, trie, counts, fit.Alphabet, sequence.SymbolCount, options, work);
    }

    /// <summary>
    /// From a model's counts, with no pass over the data. The depth, alphabet and padding are the model's.
    /// </summary>
    public static SelectedTree Select(Model model, SelectionOptions? options = null, Work? work = null) =>
        options?.Criterion == SelectionCriterion.Context && !model.PadStart
            ? throw BctException.Argument(
                "PaddingRequired",
                "Context counts from the first symbol of each run, "
                    + "which only a model fitted with -PadStart does. Give the data, or such a model."
            )
            : Select(
                model.Name,
                model.Posterior.Trie,
                model.Leaves.Counts,
                model.Alphabet,
                model.SymbolCount,
                options ?? new SelectionOptions(),
                work ?? Work.None
            );

    internal static double DefaultCutoff(int symbols) => ChiSquared.InvCDF(Math.Max(symbols - 1, 1), CutoffLevel) / 2;

    /// <summary>Whether Context keeps a child of a context that it keeps.</summary>
    internal static Func<Place, Place, bool> Pruned(
        ContextTrie trie,
        CountTable counts,
        double cutoff,
        long least,
        Work work
    )
    {
        var pruner = new Pruner(trie, counts, cutoff, least);
        trie.Sweep(pruner, work, Activity, innerOnly: true);
        return pruner.Keeps;
    }

    private static SelectedTree Select(
        string name,
        ContextTrie trie,
        CountTable counts,
        Alphabet alphabet,
        long length,
        SelectionOptions options,
        Work work
    )
    {
        bool pruning = options.Criterion == SelectionCriterion.Context;
        long least = options.MinCount ?? (pruning ? 2 : 1);
        long observations = counts.Total(trie.Root);
        string? fault =
            options.Penalty is not (null or (>= 0 and < SelectionOptions.MostPenalty))
                ? "-Penalty must be a number from 0 up."
            : options.Cutoff is not (null or >= 0) ? "-Cutoff must be a number from 0 up."
            : least < 1 || (!pruning && least > observations)
                ? $"-MinCount must be from 1 to the {observations:N0} symbols scored."
            : null;
        if (fault is not null)
        {
            throw BctException.Argument("BadSelectionOption", fault);
        }

        var family = new SymbolFamily(
            new ContextAlphabet(alphabet, trie.Padded && !pruning),
            ModelOptions.DefaultConcentration
        );
        if (pruning)
        {
            double cutoff = options.Cutoff ?? DefaultCutoff(alphabet.Count);
            Func<Place, Place, bool> keeps = Pruned(trie, counts, cutoff, least, work);
            return SelectedTree.Of(name, trie, counts, family, keeps, options.Criterion, null, cutoff, work);
        }

        // With no cost for its shape, the best tree of the maximiser is the best feasible one, and ties make it
        // irreducible.
        bool bic = options.Criterion == SelectionCriterion.Bic;
        double penalty = (options.Penalty ?? ((alphabet.Count - 1) / 2.0)) * Math.Log(length);
        double logSymbols = Math.Log(alphabet.Count);
        Criterion scores = bic
            ? new Criterion(counts, CountScore.Likelihood(), penalty, penalty, least)
            : new Criterion(counts, CountScore.Dirichlet(alphabet.Count, KtConcentration), 0, logSymbols, least);
        var maximiser = new Maximiser(trie, new TreeCosts(0, 0, trie.Symbols), scores);

        // The KT code spends ln m on each symbol that only gives context.
        double total = -maximiser.BestScore(work) + (bic ? 0 : (length - observations) * logSymbols);
        (Place Parent, bool Splits) last = (new Place(-1, -1, true), false);
        bool Keeps(Place parent, Place child)
        {
            if (parent != last.Parent)
            {
                last = (parent, maximiser.Splits(parent));
            }

            return last.Splits;
        }

        return SelectedTree.Of(name, trie, counts, family, Keeps, options.Criterion, total, null, work);
    }

    /// <param name="cheapest">The least that a leaf with data costs.</param>
    /// <param name="least">
    /// A context that occurs less often can be no leaf, which puts that bound into the recursion itself.
    /// </param>
    private sealed class Criterion(CountTable counts, CountScore score, double penalty, double cheapest, long least)
        : INodeScores
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Own(int node) => Own(node, counts.Total(node));

        /// <summary>The points either stay in one leaf or pay for two.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Below(int node)
        {
            long total = counts.Total(node);
            double own = Own(node, total);
            return total < 2 * least ? own : Math.Max(own, -2 * cheapest);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private double Own(int node, long total) =>
            total == 0 ? 0
            : total < least ? double.NegativeInfinity
            : counts.Score(node, 1, score) - penalty;
    }

    /// <summary>
    /// Marks what survives pruning. Along an edge nothing diverges, so only its top can survive on its own account.
    /// </summary>
    private readonly struct Pruner(ContextTrie trie, CountTable counts, double cutoff, long least) : INodeVisitor
    {
        private readonly bool[] diverges = new bool[trie.NodeCount];
        private readonly bool[] hasSurvivor = new bool[trie.NodeCount];

        public bool Keeps(Place parent, Place child) =>
            !trie.HasMarkerAt(child.Node, child.Depth)
            && counts.Total(child.Node) >= least
            && (cutoff == 0 || hasSurvivor[child.Node] || (child.Node != parent.Node && diverges[child.Node]));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit(int node, int top, int depth)
        {
            double all = 0;
            foreach (int child in trie.Children(node))
            {
                // N times the divergence is at most N ln(all / N), itself at most all / e, which spares most nodes the
                // sum.
                all = all > 0 ? all : counts.Total(node);
                if (all < cutoff * Math.E && !hasSurvivor[child])
                {
                    continue;
                }

                long total = counts.Total(child);
                diverges[child] =
                    total >= least
                    && !trie.HasMarkerAt(child, depth + 1)
                    && total * Math.Log(all / total) >= cutoff
                    && Divergence(child, total, node, all) >= cutoff;
                hasSurvivor[node] |= diverges[child] || hasSurvivor[child];
            }
        }

        private double Divergence(int child, double total, int parent, double all)
        {
            SymbolCount[] above = counts.Row(parent);
            double sum = 0;
            int at = 0;
            foreach ((int symbol, long count) in counts.Row(child))
            {
                while (above[at].Symbol != symbol)
                {
                    at++;
                }

                sum += count * Math.Log(count / total / (above[at].Count / all));
            }

            return sum;
        }
    }
}
