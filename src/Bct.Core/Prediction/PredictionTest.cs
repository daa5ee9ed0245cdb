using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>Data to predict one symbol at a time, each from a model and all the symbols before it.</summary>
public sealed class PredictionTest
{
    private const string Activity = "Predicting";

    // A shorter test is over before a second core could help.
    private const int LongTest = 100_000;

    private readonly Model model;
    private readonly Sequence sequence;
    private readonly TrieInput test;

    // The training points and then the test's, when they are of one sequence.
    private readonly TrieInput? all;
    private readonly long trainSize;
    private readonly Work work;

    private PredictionTest(Model model, Sequence sequence, TrieInput test, TrieInput? all, long trainSize, Work work)
    {
        this.model = model;
        this.sequence = sequence;
        this.test = test;
        this.all = all;
        this.trainSize = trainSize;
        this.work = work;
    }

    private PredictionMethod Method { get; init; }

    private long? Seed { get; init; }

    /// <summary>Of a model's given columns, by position in the test's text.</summary>
    private Codes[] Answers { get; init; } = [];

    /// <summary>
    /// Fits the first <paramref name="trainSize"/> symbols, or the whole cases among them, and tests on the rest.
    /// </summary>
    public static PredictionTest Split(
        Sequence sequence,
        long trainSize,
        ModelOptions? options = null,
        Work? work = null
    )
    {
        (options, work) = (options ?? new ModelOptions(), work ?? Work.None);
        options = options.For(sequence);
        if (sequence.AsCases && trainSize > 0 && trainSize < sequence.SymbolCount)
        {
            trainSize = sequence.Runs[Run.NumberAt(sequence.Runs, (int)trainSize)].Start;
        }

        bool isGiven = ConditionalModel.IsNeeded(sequence, options);
        TrieInput all = Scoring.OfPast(sequence, options, isGiven ? work.Quiet : work);
        long trained = options.PadStart
            ? trainSize
            : all.Scored.Sum(stretch => Math.Clamp(trainSize - stretch.Start, 0, stretch.Length));
        if (trainSize < 0 || trained >= all.Points)
        {
            throw BctException.Argument(
                "BadTrainSize",
                $"Training on {trainSize:N0} of the {sequence.SymbolCount:N0} symbols of "
                    + $"{PlainText.Quote(sequence.Name)} leaves nothing to test on. "
                    + "Lower -TrainSize or -TrainFraction."
            );
        }

        Model model = isGiven
            ? ConditionalModel.Of(sequence, options, work, trained: trained)
            : Model.Of(sequence.Name, all.Slice(0, trained), options, work);
        PriorReview.Run(model, options, work);
        return new PredictionTest(model, sequence, all.Slice(trained, all.Points), all, trainSize, work)
        {
            Answers = (model as ConditionalModel)?.Fitted.Answers ?? [],
        };
    }

    /// <summary>Tests on new data, as runs of its own. The model is not changed.</summary>
    public static PredictionTest Against(Model model, Sequence sequence, Work? work = null)
    {
        work ??= Work.None;
        sequence = model.Comparable(sequence, work);
        model = sequence.Shapes is null || model.AsCases ? model : model.Admitting(sequence, work);
        Sequence known = model.AsCases ? sequence.In(model.Alphabet, otherwise: model.Alphabet.New) : sequence;
        return new PredictionTest(
            model,
            sequence,
            Scoring.OfPast(known, model.Options, work),
            null,
            model.Observations,
            work
        )
        {
            Answers = (model as ConditionalModel)?.Answers(sequence, work) ?? [],
        };
    }

    /// <summary>
    /// The same test of another method, which is fitted to the same points when a result is asked for.
    /// </summary>
    /// <param name="seed">For the one method that samples.</param>
    public PredictionTest Using(PredictionMethod method, long? seed = null) =>
        new(model, sequence, test, all, trainSize, work)
        {
            Method = method,
            Seed = seed,
            Answers = Answers,
        };

    public PredictionScore Score(InformationUnit unit = InformationUnit.Nats)
    {
        if (
            Method == PredictionMethod.Bct
            && all is not null
            && model is not ConditionalModel
            && model.Posterior.Trie.Complete is not null
            && test.Points >= LongTest
        )
        {
            return ScoreInHalves(all, unit);
        }

        (ISymbolPredictor predictor, string description) = Fit();
        double loss = predictor.Loss(0, test.Points, Activity, work);
        return Row(test.Points, loss, predictor.Misses, description, unit);
    }

    /// <summary>The same score, case by case. Each case is predicted from all that came before it.</summary>
    public IEnumerable<PredictionScore> ScoreCases(InformationUnit unit = InformationUnit.Nats)
    {
        string[] ids = Cases.IdsOf(sequence);
        (ISymbolPredictor predictor, string description) = Fit();
        var cursor = new OriginCursor(sequence.Runs, test.Padded);
        int point = 0;
        foreach (Stretch stretch in test.Scored)
        {
            work.Report(Activity, stretch.Start, test.Text.Length);
            long missesBefore = predictor.Misses;
            double loss = predictor.Loss(point, point + stretch.Length, Activity, work.Quiet);
            point += stretch.Length;
            string id = ids[cursor.Locate(stretch.Start).Run];
            yield return Row(stretch.Length, loss, predictor.Misses - missesBefore, description, unit, id);
        }
    }

    /// <summary>A row for each tested symbol, made as it is asked for.</summary>
    public IEnumerable<PredictedSymbol> Details(InformationUnit unit = InformationUnit.Nats)
    {
        (ISymbolPredictor predictor, _) = Fit();
        var cursor = new OriginCursor(sequence.Runs, test.Padded);
        int point = 0;
        foreach (Stretch piece in test.Pieces(work, Activity, StepsPerReport.Slow))
        {
            for (int position = piece.Start; position < piece.End; position++)
            {
                double probability = predictor.Step(point++, out int likeliest);
                double surprise = unit.FromNats(-Math.Log(probability));
                (int run, int item) = cursor.Locate(position);
                int code = test.Text[position];
                object symbol =
                    code == model.Alphabet.New ? sequence.Alphabet[sequence.Codes[item]] : model.Alphabet[code];
                yield return new PredictedSymbol(
                    sequence.Name,
                    cursor.At(position),
                    symbol,
                    model.Alphabet[likeliest],
                    probability,
                    surprise
                )
                {
                    Method = Method,
                    Case = sequence.CaseIds?[run],
                };
            }
        }
    }

    /// <summary>
    /// Of all the tested symbols. It is quicker than a score, which also finds the likeliest at each step.
    /// </summary>
    internal double LogProbability() =>
        -Predictors.For(model, test, Answers, countsMisses: false, work).Loss(0, test.Points, Activity, work);

    private (ISymbolPredictor Predictor, string Description) Fit()
    {
        if (Method == PredictionMethod.Bct)
        {
            return (Predictors.For(model, test, Answers, countsMisses: true, work), DescribePrior());
        }

        if (model is ConditionalModel)
        {
            throw GivenValues.Refusal($"-Method {Method}", sequence.Name);
        }

        var fitted = SymbolMethod.Fit(Method, model, all?.Slice(0, model.Observations), test.Points, Seed, work);
        return (new MethodPredictor(fitted, test), fitted.Description);
    }

    /// <summary>
    /// Where a fit is just a count, the second half can start from a fit of all before it, on another core.
    /// </summary>
    private PredictionScore ScoreInHalves(TrieInput whole, InformationUnit unit)
    {
        long half = test.Points / 2;
        var parts = new (double Loss, long Errors)[2];
        Cores.For(parts.Length, part =>
        {
            Model start =
                part == 0
                    ? model
                    : Model.Of(model.Name, whole.Slice(0, model.Observations + half), model.Options, work);
            TrieInput points = part == 0 ? test.Slice(0, half) : test.Slice(half, test.Points);
            ISymbolPredictor predictor = Predictors.For(start, points, [], countsMisses: true, work);
            parts[part] = (predictor.Loss(0, points.Points, Activity, work), predictor.Misses);
        });
        return Row(
            test.Points,
            parts[0].Loss + parts[1].Loss,
            parts[0].Errors + parts[1].Errors,
            DescribePrior(),
            unit
        );
    }

    private string DescribePrior() =>
        $"{(model.Tuned ? "tuned: " : "")}Beta {PlainText.Number(model.Beta, 3)}, "
        + $"Concentration {PlainText.Number(model.Concentration, 3)}";

    private PredictionScore Row(
        long points,
        double loss,
        double errors,
        string description,
        InformationUnit unit,
        string? id = null
    ) =>
        new(sequence.Name, model.Name, trainSize, points, unit.FromNats(loss / points), errors / points, unit)
        {
            Method = Method,
            Description = description,
            Case = id,
        };
}
