using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>The predictor of trees of counts by a <see cref="CompleteScorer"/>. Points must come in order.</summary>
internal sealed class CompletePredictor(Model model, TrieInput input, Work work) : ISymbolPredictor
{
    // The whole trie is copied first, which pays only if the points visit a fair share of it.
    private const long MostNodesPerPoint = 4;

    private readonly CompleteScorer scorer = CompleteScorer.Of(model, work);

    // What is left of the stretch at hand, and the number of the next.
    private Stretch rest;
    private int next;
    private int lastExpected;

    public long Misses { get; private set; }

    public static bool Suits(Model model, TrieInput input) =>
        model.Posterior.Trie.Complete is { Symbols: <= CompleteScorer.MostSymbols, Depth: > 0 } layout
        && layout.NodeCount <= MostNodesPerPoint * input.Points;

    public double Learn(int from, int to)
    {
        var product = LogProduct.One;
        Take(to - from, ref product);
        return product.Log;
    }

    public double Step(int point, out int likeliest)
    {
        var product = LogProduct.One;
        double probability = Take(1, ref product);
        likeliest = lastExpected;
        return probability;
    }

    /// <summary>Learns the next so many points, and returns the probability that the last had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Take(int points, ref LogProduct product)
    {
        Span<double> law = stackalloc double[CompleteScorer.MostSymbols];
        Codes text = input.Text;
        double probability = 1;
        while (points > 0)
        {
            rest = rest.Length > 0 ? rest : input.Scored[next++];
            int end = rest.Start + Math.Min(points, rest.Length);
            int index = scorer.Layout.IndexAt(text, rest.Start);
            for (int position = rest.Start; position < end; position++)
            {
                int symbol = text[position];
                scorer.Step(index, symbol, learns: true).CopyTo(law);
                lastExpected = Predictors.Likeliest(law);
                Misses += lastExpected == symbol ? 0 : 1;
                product.Multiply(probability = law[symbol]);
                index = scorer.Layout.Roll(index, symbol);
            }

            points -= end - rest.Start;
            rest = rest with { Start = end };
        }

        return probability;
    }
}
