using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>
/// What <see cref="SequentialScorer"/> does, for many points under a complete trie of up to four symbols. A node's
/// place is worked out, not looked up, and its whole law is one vector.
/// </summary>
internal sealed class CompleteScorer
{
    private readonly CompleteLayout layout;

    // Each node's counts plus the concentration, and each inner node's odds of splitting.
    private readonly Vector256<double>[] counts;
    private readonly ScaledOdds[] odds;

    private CompleteScorer(Model model, Work work)
    {
        layout = model.Posterior.Trie.Complete!;
        counts = LargeArrays.Of<Vector256<double>>(layout.NodeCount);
        odds = LargeArrays.Of<ScaledOdds>(layout.FirstLeaf);
        Copy(model, work);
    }

    public static bool Suits(Model model, TrieInput input) =>
        model.Posterior.Trie.Complete is { Symbols: <= 4, Depth: > 0 } layout && layout.NodeCount <= 4L * input.Points;

    /// <summary>
    /// The total log-loss of the points, each learnt in its turn, and how often the likeliest symbol did not come.
    /// </summary>
    public static (double Loss, long Misses) Score(Model model, TrieInput input, string activity, Work work)
    {
        var scorer = new CompleteScorer(model, work);
        double loss = 0;
        long misses = 0;
        foreach (Stretch piece in input.Pieces(work, activity))
        {
            loss -= scorer.Learn(input.Text, piece, ref misses);
        }

        return (loss, misses);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(Model model, Work work)
    {
        TreePosterior posterior = model.Posterior;
        Span<double> prior = stackalloc double[Vector256<double>.Count];
        prior[..layout.Symbols].Fill(model.Concentration);
        for (int node = 0; node < counts.Length; node++)
        {
            if ((node & 0xFFFF) == 0)
            {
                work.Report("Preparing to predict", node, counts.Length);
            }

            counts[node] = Vector256.Create<double>(prior);
            model.Leaves.Counts.AddTo(MemoryMarshal.Cast<Vector256<double>, double>(counts.AsSpan(node, 1)), node, 1);
            if (node < odds.Length)
            {
                odds[node] = ScaledOdds.FromLog(posterior.Prior.LogPassOdds(1, posterior.LogRatio(node)));
            }
        }
    }

    /// <returns>The log probability of the points.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Learn(Codes text, Stretch points, ref long misses)
    {
        Span<double> shown = stackalloc double[Vector256<double>.Count];
        double log = 0;
        double product = 1;
        int index = layout.IndexAt(text, points.Start);
        for (int position = points.Start; position < points.End; position++)
        {
            int symbol = text[position];
            Step(index, symbol).CopyTo(shown);
            misses += CountPredictor.Likeliest(shown) == symbol ? 0 : 1;
            product *= shown[symbol];
            if (product < LogMath.Tiny)
            {
                log += Math.Log(product);
                product = 1;
            }

            index = layout.Roll(index, symbol);
        }

        return log + Math.Log(product);
    }

    /// <summary>The law at the leaf with this index, before it learns the symbol.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> Step(int index, int symbol)
    {
        Vector256<double> one =
            Vector256.Equals(Vector256.Create(0.0, 1, 2, 3), Vector256.Create((double)symbol)) & Vector256<double>.One;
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
            splitting.Multiply(mixed * (total / count));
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
