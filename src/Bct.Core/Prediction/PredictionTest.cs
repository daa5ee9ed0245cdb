using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>Data to predict one symbol at a time, each from a model and all the symbols before it.</summary>
public sealed class PredictionTest
{
    private const string Activity = "Predicting";
    private const int LongTest = 100_000;

    private readonly Model model;
    private readonly Sequence sequence;
    private readonly TrieInput test;

    // The training points and then the test's, when they are of one sequence.
    private readonly TrieInput? all;
    private readonly long trainSize;
    private readonly Work work;

    private PredictionTest(Model model, Sequence sequence, TrieInput test, TrieInput? all, long trainSize, Work work) =>
        (this.model, this.sequence, this.test, this.all, this.trainSize, this.work) = (model, sequence, test, all, trainSize, work);

    /// <summary>Fits the first <paramref name="trainSize"/> symbols, or the whole cases among them, and tests on the rest.</summary>
    public static PredictionTest Split(Sequence sequence, long trainSize, ModelOptions? options = null, Work? work = null)
    {
        (options, work) = (options ?? new ModelOptions(), work ?? Work.None);
        options = options.For(sequence);
        if (sequence.AsCases && trainSize > 0 && trainSize < sequence.SymbolCount)
        {
            trainSize = sequence.Runs[Run.NumberAt(sequence.Runs, (int)trainSize)].Start;
        }

        TrieInput all = Scoring.Prepare(sequence, options, work);
        long trained = options.PadStart ? trainSize : all.Scored.Sum(stretch => Math.Clamp(trainSize - stretch.Start, 0, stretch.Length));
        if (trainSize < 0 || trained >= all.Points)
        {
            throw BctException.Argument("BadTrainSize", $"Training on {trainSize:N0} of the {sequence.SymbolCount:N0} symbols of {PlainText.Quote(sequence.Name)} leaves nothing to test on. Lower -TrainSize or -TrainFraction.");
        }

        var model = Model.Of(sequence.Name, all.Slice(0, trained), options, work);
        PriorReview.Run(model, options, work);
        return new PredictionTest(model, sequence, all.Slice(trained, all.Points), all, trainSize, work);
    }

    /// <summary>Tests on new data, as runs of its own. The model is not changed.</summary>
    public static PredictionTest Against(Model model, Sequence sequence, Work? work = null)
    {
        work ??= Work.None;
        sequence = model.Comparable(sequence, work);
        Sequence known = model.AsCases ? sequence.In(model.Alphabet, otherwise: model.Alphabet.New) : sequence;
        return new PredictionTest(model, sequence, Scoring.Prepare(known, model.Options, work), null, model.Observations, work);
    }

    public PredictionScore Score(InformationUnit unit = InformationUnit.Nats)
    {
        // Where a fit is just a count, the second half of a long test can start from a fit of all before it, on another core.
        long count = test.Points, first = all is not null && model.Posterior.Trie.Complete is not null && count >= LongTest ? count / 2 : count;
        var parts = new (double Loss, long Errors)[first < count ? 2 : 1];
        Cores.For(parts.Length, part => parts[part] = part == 0
            ? Score(model, test.Slice(0, first))
            : Score(Model.Of(model.Name, all!.Slice(0, model.Observations + first), model.Options, work), test.Slice(first, count)));
        return new PredictionScore(sequence.Name, model.Name, trainSize, count, unit.FromNats(parts.Sum(part => part.Loss) / count), (double)parts.Sum(part => part.Errors) / count, unit);
    }

    /// <summary>The same score, case by case. Each case is predicted from all that came before it.</summary>
    public IEnumerable<PredictionScore> ScoreCases(InformationUnit unit = InformationUnit.Nats)
    {
        string[] ids = Cases.IdsOf(sequence);
        var predictor = new CountPredictor(model, test, work) { CountsMisses = true };
        var cursor = new OriginCursor(sequence.Runs, test.Padded);
        int point = 0;
        foreach (Stretch stretch in test.Scored)
        {
            work.Report(Activity, stretch.Start, test.Text.Length);
            long missesBefore = predictor.Misses;
            double loss = predictor.Loss(point, point += stretch.Length, Activity, work.Quiet);
            long errors = predictor.Misses - missesBefore;
            double count = stretch.Length;
            yield return new PredictionScore(sequence.Name, model.Name, trainSize, stretch.Length, unit.FromNats(loss / count), errors / count, unit)
            {
                Case = ids[cursor.Locate(stretch.Start).Run],
            };
        }
    }

    /// <summary>A row for each tested symbol, made as it is asked for.</summary>
    public IEnumerable<PredictedSymbol> Details(InformationUnit unit = InformationUnit.Nats)
    {
        var scorer = new SequentialScorer(model, test, work);
        double[] law = new double[test.Symbols];
        var cursor = new OriginCursor(sequence.Runs, test.Padded);
        foreach (Stretch piece in test.Pieces(work, Activity, 1 << 10))
        {
            for (int position = piece.Start; position < piece.End; position++)
            {
                double probability = scorer.Learn(position, law);
                (int run, int item) = cursor.Locate(position);
                int code = test.Text[position];
                object symbol = code == model.Alphabet.New ? sequence.Alphabet[sequence.Codes[item]] : model.Alphabet[code];
                object predicted = model.Alphabet[CountPredictor.Likeliest(law)];
                yield return new PredictedSymbol(sequence.Name, cursor.At(position), symbol, predicted, probability, unit.FromNats(-Math.Log(probability)))
                {
                    Case = sequence.CaseIds?[run],
                };
            }
        }
    }

    private (double Loss, long Errors) Score(Model start, TrieInput points)
    {
        var predictor = new CountPredictor(start, points, work) { CountsMisses = true };
        return (predictor.Loss(0, points.Points, Activity, work), predictor.Misses);
    }
}
