using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>The choice of a model's predictor, and what is written once for all predictors.</summary>
internal static class Predictors
{
    /// <summary>Probabilities within this factor of each other are equal but for rounding.</summary>
    public const double Tie = 1 + 1e-13;

    // So many points take about a millisecond, so progress is reported after each batch.
    private const int Batch = StepsPerReport.Slow;

    // A thread takes so many points at a time, over which its fork of a predictor pays for what it remembers.
    private const int Share = 8 * Batch;

    /// <summary>The posterior predictive law of a model, which goes on learning from the points in order.</summary>
    /// <param name="answers">Of the model's given columns, by position in the points' text.</param>
    /// <param name="countsMisses">Whether its misses will be asked for. Counting them costs time.</param>
    public static ISymbolPredictor For(Model model, TrieInput points, Codes[] answers, bool countsMisses, Work work) =>
        model is ConditionalModel conditional ? new GivenPredictor(conditional.Fitted, points, answers, work)
        : CompletePredictor.Suits(model, points) ? new CompletePredictor(model, points, work)
        : new CountPredictor(model, points, work) { CountsMisses = countsMisses };

    /// <summary>The total log-loss of some points, in either direction, with progress.</summary>
    public static double Loss(this IPredictor predictor, int from, int to, string activity, Work work)
    {
        double loss = 0;
        for (int at = from; at != to; )
        {
            int next = at + Math.Clamp(to - at, -Batch, Batch);
            if (at / Batch != next / Batch)
            {
                work.Report(activity, Math.Abs(at - from), Math.Abs(to - from));
            }

            loss -= predictor.Learn(at, next);
            at = next;
        }

        return loss;
    }

    /// <summary>The probability of each point, by its position; 0 where there is no point.</summary>
    /// <param name="positions">Of the points, in the order in which to ask.</param>
    public static double[] Probabilities(
        this IFixedPredictor predictor,
        TrieInput points,
        int[] positions,
        string activity,
        Work work
    )
    {
        double[] probabilities = new double[points.Text.Length];
        int[]? lengths = points.ContextLengths();
        Cores.ForRanges(0, positions.Length, predictor.Fork() is null ? positions.Length : Share, (from, to) =>
        {
            IFixedPredictor own = predictor.Fork() ?? predictor;
            for (int i = from; i < to; i++)
            {
                if (i % Batch == 0)
                {
                    work.Report(activity, i, positions.Length);
                }

                work.Cancellation.ThrowIfCancellationRequested();
                int position = positions[i];
                probabilities[position] = own.Probability(points.Text, position, lengths?[position] ?? points.Depth);
            }
        });
        return probabilities;
    }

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
}
