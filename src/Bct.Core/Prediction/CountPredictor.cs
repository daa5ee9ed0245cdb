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
    /// <summary>Probabilities within this factor of each other are equal but for rounding.</summary>
    public const double Tie = 1 + 1e-13;

    private readonly SequentialScorer scorer = new(model, input, work);
    private bool used;

    public CountPredictor(Model model, TrieInput input, Work work)
        : this(model, input, input.Positions(), work) { }

    /// <summary>Whether <see cref="Misses"/> is kept, which costs time.</summary>
    public bool CountsMisses { get; init; }

    public long Misses { get; private set; }

    private double[] Room => field ??= new double[input.Symbols];

    /// <summary>Of symbols that tie within rounding, the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Likeliest(ReadOnlySpan<double> law)
    {
        int best = 0;
        for (int symbol = 1; symbol < law.Length; symbol++)
        {
            best = law[symbol] > law[best] * Tie ? symbol : best;
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Learn(int from, int to)
    {
        bool wide = input.Symbols > CountMixture.FewSymbols;
        double[] law = CountsMisses && !wide ? Room : [];
        double log = 0;
        double product = 1;
        for (int at = from; at != to; )
        {
            int position = positions[at < to ? at++ : --at];
            int expected = CountsMisses && wide ? scorer.Expect(position) : -1;
            product *= scorer.Learn(position, law, leaderOnly: true);
            if (product < LogMath.Tiny)
            {
                log += Math.Log(product);
                product = 1;
            }

            if (CountsMisses && (wide ? expected : Likeliest(law)) != input.Text[position])
            {
                Misses++;
            }
        }

        return log + Math.Log(product);
    }

    public double Step(int point, out int likeliest)
    {
        if (input.Symbols > CountMixture.FewSymbols)
        {
            likeliest = scorer.Expect(positions[point]);
            return scorer.Learn(positions[point]);
        }

        double probability = scorer.Learn(positions[point], Room);
        likeliest = Likeliest(Room);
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
