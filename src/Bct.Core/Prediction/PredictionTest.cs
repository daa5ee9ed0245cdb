using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>Data to predict one symbol at a time, each from a model and all the symbols before it.</summary>
public sealed class PredictionTest
{
    private const string Activity = "Predicting";

    private readonly Model model;
    private readonly Sequence sequence;
    private readonly TrieInput test;
    private readonly long trainSize;
    private readonly Work work;

    private PredictionTest(Model model, Sequence sequence, TrieInput test, long trainSize, Work work) =>
        (this.model, this.sequence, this.test, this.trainSize, this.work) = (model, sequence, test, trainSize, work);

    /// <summary>Fits the first <paramref name="trainSize"/> symbols, and tests on the rest.</summary>
    public static PredictionTest Split(Sequence sequence, long trainSize, ModelOptions? options = null, Work? work = null)
    {
        (options, work) = (options ?? new ModelOptions(), work ?? Work.None);
        options = options with { Alphabet = options.Alphabet ?? sequence.Alphabet };
        TrieInput all = Scoring.Prepare(sequence, options, work);
        long trained = options.PadStart ? trainSize : all.Scored.Sum(stretch => Math.Clamp(trainSize - stretch.Start, 0, stretch.Length));
        if (trainSize < 0 || trained >= all.Points)
        {
            throw BctException.Argument("BadTrainSize", $"Training on {trainSize:N0} of the {sequence.SymbolCount:N0} symbols of {PlainText.Quote(sequence.Name)} leaves nothing to test on. Lower -TrainSize or -TrainFraction.");
        }

        return new PredictionTest(Model.Of(sequence.Name, all.Slice(0, trained), options, work), sequence, all.Slice(trained, all.Points), trainSize, work);
    }

    /// <summary>Tests on new data, as runs of its own. The model is not changed.</summary>
    public static PredictionTest Against(Model model, Sequence sequence, Work? work = null) =>
        new(model, sequence, Scoring.Prepare(model.Comparable(sequence), model.Options, work ??= Work.None), model.Observations, work);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PredictionScore Score(InformationUnit unit = InformationUnit.Nats)
    {
        var scorer = new SequentialScorer(model, test, work);
        double[] law = new double[test.Symbols];
        double loss = 0;
        long errors = 0, count = test.Points;
        foreach (Stretch piece in test.Pieces(work, Activity, 1 << 10))
        {
            for (int position = piece.Start; position < piece.End; position++)
            {
                loss -= Math.Log(scorer.Learn(position, law));
                errors += Likeliest(law) == test.Text[position] ? 0 : 1;
            }
        }

        return new PredictionScore(sequence.Name, model.Name, trainSize, count, unit.FromNats(loss / count), (double)errors / count, unit);
    }

    /// <summary>A row for each tested symbol, made as it is asked for.</summary>
    public IEnumerable<PredictedSymbol> Details(InformationUnit unit = InformationUnit.Nats)
    {
        var scorer = new SequentialScorer(model, test, work);
        double[] law = new double[test.Symbols];
        var origins = new OriginCursor(sequence.Runs, test.Padded);
        foreach (Stretch piece in test.Pieces(work, Activity, 1 << 10))
        {
            for (int position = piece.Start; position < piece.End; position++)
            {
                double probability = scorer.Learn(position, law);
                object predicted = model.Alphabet[Likeliest(law)];
                yield return new PredictedSymbol(sequence.Name, origins.At(position), model.Alphabet[test.Text[position]], predicted, probability, unit.FromNats(-Math.Log(probability)));
            }
        }
    }

    /// <summary>Of symbols that tie within rounding, the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Likeliest(double[] law)
    {
        int best = 0;
        for (int symbol = 1; symbol < law.Length; symbol++)
        {
            best = law[symbol] > law[best] * (1 + 1e-13) ? symbol : best;
        }

        return best;
    }
}
