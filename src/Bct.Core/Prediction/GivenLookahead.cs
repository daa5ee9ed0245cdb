using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>
/// The laws of the symbols ahead, given the columns' values at each step. The first is exact. Later ones are averages
/// over simulated paths, along which nothing is learnt.
/// </summary>
internal static class GivenLookahead
{
    /// <param name="given">For each column, one value for all steps or one for each.</param>
    public static void Fill(
        ConditionalModel model,
        IEnumerable<object>? history,
        GivenValues[] given,
        double[][] laws,
        int count,
        long seed,
        Work work
    )
    {
        (int[] past, long place) = history is null ? OwnEnd(model) : Read(model, history);
        if (history is not null && model.Period > 1 && !model.PadStart && PositionIn(model, given) is null)
        {
            work.Warn(
                $"The history was taken to start its run, so the next symbol is at position {place % model.Period}. "
                    + $"To say otherwise, add {model.Fitted.Covariates[^1].Name} to -Given."
            );
        }

        int[][] ahead = Answers(model, given, place, laws.Length, work);
        var text = new Codes();
        Codes[] answers = Array.ConvertAll(ahead, _ => new Codes());
        ConditionalLaw law = model.Fitted.LawOf(model.Fitted.Points with { Text = text }, answers);
        double[] next = new double[model.Alphabet.Count];
        int paths = laws.Length == 1 ? 1 : count;
        for (int path = 0; path < paths; path++)
        {
            work.Report("Simulating paths", path, paths);
            var random = new RandomSource(seed, path);
            foreach (int code in past)
            {
                text.Add(code);
                Array.ForEach(answers, column => column.Add(0));
            }

            for (int step = 0; step < laws.Length && (step == 0 || text[text.Length - 1] != model.Alphabet.End); step++)
            {
                for (int column = 0; column < answers.Length; column++)
                {
                    answers[column].Add(ahead[column][step]);
                }

                law.MoveTo(text.Length, known: answers.Length + past.Length + step);
                law.CopyTo(next);
                text.Add(random.Pick(next));
                if (step > 0)
                {
                    Lookahead.Accumulate(laws[step], next, 1.0 / paths);
                }
                else if (path == 0)
                {
                    next.CopyTo(laws[0], 0);
                    Lookahead.ReviewPast(model, past.Length, law.Unknown, work);
                }
            }
        }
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
