using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>The law of each step ahead under a model with given columns, from their values at that step.</summary>
internal sealed class GivenSteps
{
    private readonly GivenFit fit;

    // By column and step.
    private readonly int[][] ahead;

    /// <param name="given">For each column, one value for all steps or one for each.</param>
    public GivenSteps(ConditionalModel model, IEnumerable<object>? history, GivenValues[] given, int steps, Work work)
    {
        (int[] past, long place) = history is null ? OwnEnd(model) : Read(model, history);
        if (history is not null && model.Period > 1 && !model.PadStart && PositionIn(model, given) is null)
        {
            work.Warn(
                $"The history was taken to start its run, so the next symbol is at position {place % model.Period}. "
                    + $"To say otherwise, add {model.Fitted.Covariates[^1].Name} to -Given."
            );
        }

        fit = model.Fitted;
        Past = Codes.Of(past);
        ahead = Answers(model, given, place, steps, work);
    }

    public Codes Past { get; }

    /// <summary>
    /// The probability that symbols before the past matter to the first step, once that is predicted.
    /// </summary>
    public double Unknown { get; private set; }

    public NextLaw LawAt(int step)
    {
        // The trees read one text, so the pasts are laid end to end, with this step's answers beside every position.
        var text = new Codes();
        Codes[] answers = Array.ConvertAll(ahead, _ => new Codes());
        ConditionalLaw trees = fit.LawOf(fit.Points with { Text = text }, answers);
        return (past, law) =>
        {
            text.AddRange(past, 0, past.Length);
            for (int column = 0; column < answers.Length; column++)
            {
                while (answers[column].Length <= text.Length)
                {
                    answers[column].Add(ahead[column][step]);
                }
            }

            trees.MoveTo(text.Length, known: answers.Length + past.Length);
            trees.CopyTo(law);
            Unknown = step == 0 ? trees.Unknown : Unknown;
        };
    }

    private static (int[] Past, long Place) OwnEnd(ConditionalModel model)
    {
        TrieInput points = model.Fitted.Points;
        int open = model.Data.EndsInGap ? 0 : Math.Min(model.Data.Runs[^1].Length, model.Depth);
        return (
            Started(model, points.Text.ToArray(points.Text.Length - open, open)),
            SequenceJoin.NextPlace(model.Data)
        );
    }

    /// <summary>The history as far back as the model looks, and not past the end of an earlier case.</summary>
    private static (int[] Past, long Place) Read(ConditionalModel model, IEnumerable<object> history)
    {
        (string Text, int Code)[] run =
        [
            .. model
                .Fitted.Family.Contexts.ReadHistory(history)
                .TakeWhile(item =>
                    item.Code < 0 || (item.Code != model.Alphabet.End && item.Code != model.Alphabet.Count)
                ),
        ];
        IEnumerable<int> codes = run.Take(model.Depth)
            .Select(item => item.Code >= 0 ? item.Code : throw model.Alphabet.Unknown(item.Text, "in the history"));
        return (Started(model, [.. codes.Reverse()]), run.Length);
    }

    private static int[] Started(Model model, int[] past) =>
        model.PadStart && past.Length < model.Depth ? [model.Alphabet.Count, .. past] : past;

    private static GivenValues? PositionIn(ConditionalModel model, GivenValues[] given) =>
        GivenValues.Find(given, model.Fitted.Covariates[^1].Name);

    /// <summary>By column and step.</summary>
    private static int[][] Answers(ConditionalModel model, GivenValues[] given, long place, int steps, Work work)
    {
        Covariate[] columns = model.Fitted.Covariates;
        if (model.Period > 1)
        {
            // A position is that of the first step, and moves on.
            place = PositionIn(model, given) is { } stated ? Answer(columns[^1], stated.Texts[stated.Codes[0]]) : place;
            IEnumerable<string> phases = Enumerable
                .Range(0, steps)
                .Select(step => SymbolText.Of((place + step) % model.Period));
            given = [GivenValues.Of(columns[^1].Name, phases), .. given];
        }

        GivenValues[] ahead = GivenValues.Ahead(model.Name, [.. columns.Select(column => column.Name)], given, steps);
        int[][] answers =
        [
            .. columns.Zip(ahead, (column, values) => values.All.Select(text => Answer(column, text)).ToArray()),
        ];
        foreach ((Covariate column, GivenValues values) in columns.Zip(ahead))
        {
            column.ReviewLater(values, "the steps ahead", model.Name, work);
        }

        return answers;
    }

    private static int Answer(Covariate column, string text) =>
        column.CodeOf(text) is var code && code < column.Count
            ? code
            : throw BctException.Argument(
                "UnknownGiven",
                $"The model never had {PlainText.Quote(Covariate.Label(column.Name, text))}. It knows "
                    + $"{PlainText.Some([.. Enumerable.Range(0, column.Count).Select(column.Label)])}."
            );
}
