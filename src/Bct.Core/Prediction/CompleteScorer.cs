using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>
/// Predicts and learns under a complete trie of up to four symbols. A node's place is worked out, not looked up, and
/// its whole law is one vector.
/// </summary>
/// <remarks>
/// It is a twin of <see cref="SequentialScorer"/>, kept because it halves the wait for the log-loss of a genome, and
/// because it serves a stream, whose points are not known in advance.
/// </remarks>
internal sealed class CompleteScorer
{
    public const int MostSymbols = 4;

    // Each node's counts plus the concentration, and each inner node's odds of splitting.
    private readonly Vector256<double>[] counts;
    private readonly ScaledOdds[] odds;

    /// <summary>Starts from a prior under which each context is as likely to split as to stop.</summary>
    public CompleteScorer(CompleteLayout layout, double concentration)
    {
        Layout = layout;
        counts = LargeArrays.Of<Vector256<double>>(layout.NodeCount);
        odds = LargeArrays.Of<ScaledOdds>(layout.FirstLeaf);
        Span<double> prior = stackalloc double[MostSymbols];
        prior[..layout.Symbols].Fill(concentration);
        Array.Fill(counts, Vector256.Create<double>(prior));
        Array.Fill(odds, ScaledOdds.FromLog(0));
    }

    public CompleteLayout Layout { get; }

    /// <summary>Starts from a copy of a model whose trie is complete.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CompleteScorer Of(Model model, Work work)
    {
        TreePosterior posterior = model.Posterior;
        var scorer = new CompleteScorer(posterior.Trie.Complete!, model.Concentration);
        for (int node = 0; node < scorer.counts.Length; node++)
        {
            if (node % StepsPerReport.Quick == 0)
            {
                work.Report("Preparing to predict", node, scorer.counts.Length);
            }

            Span<double> row = MemoryMarshal.Cast<Vector256<double>, double>(scorer.counts.AsSpan(node, 1));
            model.Leaves.Counts.AddTo(row, node, 1);
            if (node < scorer.odds.Length)
            {
                scorer.odds[node] = ScaledOdds.FromLog(posterior.Prior.LogPassOdds(1, posterior.LogRatio(node)));
            }
        }

        return scorer;
    }

    /// <summary>The law at the leaf with this index, before it learns the symbol, if it does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Step(int index, int symbol, bool learns)
    {
        CompleteLayout layout = Layout;
        Vector256<double> one =
            Vector256.Equals(Vector256.Create(0.0, 1, 2, 3), Vector256.Create((double)symbol))
            & Vector256.Create(learns ? 1.0 : 0);
        ref Vector256<double> leaf = ref counts[layout.FirstLeaf + index];
        double share = 1 / Vector256.Sum(leaf);
        Vector256<double> law = leaf * share;
        double mixed = At(ref leaf, symbol) * share;
        leaf += one;
        for (int level = layout.Depth - 1; level >= 0; level--)
        {
            index = layout.Shorten(index);
            int node = layout.LevelStart(level) + index;
            ref Vector256<double> row = ref counts[node];
            ref ScaledOdds splitting = ref odds[node];
            double total = Vector256.Sum(row);
            double count = At(ref row, symbol);
            double stop = splitting.Against;
            double go = splitting.For(stop);
            splitting.Multiply(learns ? mixed * (total / count) : 1);
            share = stop / total;
            law = (row * share) + (law * go);
            mixed = (count * share) + (mixed * go);
            row += one;
        }

        return law;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double At(ref Vector256<double> row, int symbol) =>
        Unsafe.Add(ref Unsafe.As<Vector256<double>, double>(ref row), symbol);
}
