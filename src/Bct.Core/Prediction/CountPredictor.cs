using System.Runtime.CompilerServices;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>The predictor of trees of counts, starting from a model that it only reads.</summary>
/// <param name="positions">Of the input's points.</param>
internal sealed class CountPredictor(Model model, TrieInput input, int[] positions, Work work)
    : IReversiblePredictor,
        ISymbolPredictor
{
    private readonly SequentialScorer scorer = new(model, input, work);
    private bool used;

    public CountPredictor(Model model, TrieInput input, Work work)
        : this(model, input, input.Positions(), work) { }

    /// <summary>Whether <see cref="Misses"/> is kept, which costs time.</summary>
    public bool CountsMisses { get; init; }

    public long Misses { get; private set; }

    private double[] Room => field ??= new double[input.Symbols];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Learn(int from, int to)
    {
        bool wide = input.Symbols > CountMixture.FewSymbols;
        double[] law = CountsMisses && !wide ? Room : [];
        var product = LogProduct.One;
        for (int at = from; at != to; )
        {
            int position = positions[at < to ? at++ : --at];
            int expected = CountsMisses && wide ? scorer.Expect(position) : -1;
            product.Multiply(scorer.Learn(position, law, leaderOnly: true));
            if (CountsMisses && (wide ? expected : Predictors.Likeliest(law)) != input.Text[position])
            {
                Misses++;
            }
        }

        return product.Log;
    }

    public double Step(int point, out int likeliest)
    {
        if (input.Symbols > CountMixture.FewSymbols)
        {
            likeliest = scorer.Expect(positions[point]);
            return scorer.Learn(positions[point]);
        }

        double probability = scorer.Learn(positions[point], Room);
        likeliest = Predictors.Likeliest(Room);
        return probability;
    }

    public void Restart(int points)
    {
        if (used)
        {
            scorer.Rewind();
        }

        used = true;
        scorer.Begin(points);
    }
}
