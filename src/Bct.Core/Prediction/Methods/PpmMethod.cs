using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>
/// Partial matching with contexts up to the model's depth. It goes on learning, and needs the data in its order.
/// </summary>
internal sealed class PpmMethod : SymbolMethod
{
    // About what a point costs, in the steps that RequireFeasible counts.
    private const double StepsPerSymbol = 4;
    private const double StepsPerLevel = 100;

    private readonly PartialMatching matching;
    private readonly double[] room;
    private readonly int[] past;
    private int next = -1;

    public PpmMethod(Model model, TrieInput? training, long points, Work work)
        : base(model)
    {
        if (training is null)
        {
            throw BctException.Argument(
                "DataRequired",
                "Ppm learns from the symbols in their order, "
                    + $"which the model {PlainText.Quote(model.Name)} does not keep. Give the data instead."
            );
        }

        RequireFeasible(
            PredictionMethod.Ppm,
            model,
            (points + training.Points) * ((StepsPerSymbol * Symbols) + (StepsPerLevel * model.Depth))
        );
        room = new double[model.Posterior.Trie.Arity];
        matching = new PartialMatching(room.Length, model.Depth);
        past = new int[model.Depth];
        foreach (Stretch piece in training.Pieces(work, "Matching", StepsPerReport.Slow))
        {
            for (int position = piece.Start; position < piece.End; position++)
            {
                CatchUp(training.Text, position);
                matching.Learn(training.Text[position]);
            }
        }
    }

    public override string Description => $"order up to {Model.Depth}, escape method C";

    public override void Predict(Codes text, int position, double[] law)
    {
        ReadPast(text, position, past);
        matching.Recall(past);
        matching.Probability(0, room);
        double marker = TakeMarker();
        for (int symbol = 0; symbol < law.Length; symbol++)
        {
            law[symbol] = room[symbol] / (1 - marker);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Step(Codes text, int position, out int likeliest)
    {
        CatchUp(text, position);
        double probability = matching.Probability(text[position], room) / (1 - TakeMarker());
        likeliest = Predictors.Likeliest(room);
        matching.Learn(text[position]);
        return probability;
    }

    /// <summary>The start marker is learnt as a symbol, to be a context, but it never comes next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TakeMarker()
    {
        double share = Model.PadStart ? room[Symbols] : 0;
        room[^1] -= share;
        return share;
    }

    /// <summary>At the first point of a run, learns the symbols that only give context.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CatchUp(Codes text, int position)
    {
        if (position != next)
        {
            matching.StartRun();
            for (int before = Model.PadStart ? 1 : Model.Depth; before > 0; before--)
            {
                matching.Learn(text[position - before]);
            }
        }

        next = position + 1;
    }
}
