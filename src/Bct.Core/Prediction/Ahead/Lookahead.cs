using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>
/// The posterior predictive law of the symbols ahead. Beyond the first step it is a sum over the paths in between, or
/// where those are too many, an average over a sample of them.
/// </summary>
public static class Lookahead
{
    internal const int DefaultCount = 10_000;

    // The probability from which the unknown part of a past is worth a word.
    private const double Matters = 0.05;

    // Each is an object for the user, so more would fill the memory.
    private const int MostRows = 10_000_000;

    /// <summary>A row for each step and symbol.</summary>
    /// <param name="history">The symbols just seen, in time order; null for the end of the model's data.</param>
    /// <param name="count">The simulated paths, for steps that are not exact.</param>
    public static IReadOnlyList<SymbolPrediction> Predict(
        Model model,
        IEnumerable<object>? history = null,
        int steps = 1,
        int count = DefaultCount,
        long? seed = null,
        Work? work = null
    )
    {
        if (model is ConditionalModel)
        {
            return PredictGiven(model, new Dictionary<string, object?>(), history, steps, count, seed, work);
        }

        work ??= Work.None;
        double[][] laws = EmptyLaws(model, steps, count);
        Codes past = Past(model, history, work);
        int exact = LearningPaths.Fill(model, past, laws, count, seed, work);
        laws[0] = Next(model, past, work);
        return Rows(model, laws, exact, PredictionMethod.Bct);
    }

    /// <summary>
    /// The same for a model with given columns. Only the first step is exact: later ones learn nothing on the way.
    /// </summary>
    /// <param name="given">For each column, its value at every step, or a list with a value for each.</param>
    public static IReadOnlyList<SymbolPrediction> PredictGiven(
        Model model,
        IReadOnlyDictionary<string, object?> given,
        IEnumerable<object>? history = null,
        int steps = 1,
        int count = DefaultCount,
        long? seed = null,
        Work? work = null
    )
    {
        ConditionalModel conditional = model as ConditionalModel ?? throw GivenValues.None(model.Name);
        double[][] laws = EmptyLaws(model, steps, count);
        work ??= Work.None;
        var ahead = new GivenSteps(conditional, history, GivenValues.Stated(given), steps, work);
        FixedPaths.Fill(ahead.LawAt, model, ahead.Past, laws, count, RandomSource.SeedOr(seed), work);
        ReviewPast(model, ahead.Past.Length, ahead.Unknown, work);
        return Rows(model, laws, exact: 1, PredictionMethod.Bct);
    }

    /// <summary>The same by another method, which learns nothing along the paths.</summary>
    /// <param name="data">What the model was fitted to, if that is at hand.</param>
    internal static IReadOnlyList<SymbolPrediction> Predict(
        PredictionMethod method,
        Model model,
        Sequence? data,
        IEnumerable<object>? history,
        int steps,
        int count,
        long? seed,
        Work work
    )
    {
        double[][] laws = EmptyLaws(model, steps, count);
        Codes past = Past(model, history, work);
        TrieInput? training = data is null ? null : TrieInput.Of(data.In(model.Alphabet), model.Depth, model.PadStart);
        var fitted = SymbolMethod.Fit(method, model, training, 1 + ((steps - 1L) * count), seed, work);
        void Next(Codes text, double[] law) => fitted.Predict(text, text.Length, law);
        int exact = FixedPaths.Fill(_ => Next, model, past, laws, count, RandomSource.SeedOr(seed), work);
        return Rows(model, laws, exact, method);
    }

    private static double[][] EmptyLaws(Model model, int steps, int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        int symbols = model.Alphabet.Count;
        if (steps < 1 || (long)steps * symbols > MostRows)
        {
            throw BctException.Limit(
                "BadSteps",
                $"-Steps must be from 1 to {MostRows / symbols:N0} for this alphabet; it is {steps:N0}."
            );
        }

        return [.. Enumerable.Range(0, steps).Select(_ => new double[symbols])];
    }

    private static List<SymbolPrediction> Rows(Model model, double[][] laws, int exact, PredictionMethod method)
    {
        if (model.AsCases)
        {
            // Paths stop at the end of their case, and a case that has ended stays so.
            foreach (double[] law in laws[1..])
            {
                law[model.Alphabet.End] += Math.Max(0, 1 - law.Sum());
            }
        }

        return
        [
            .. laws.SelectMany(
                (law, step) =>
                    law.Select(
                        (probability, symbol) =>
                            new SymbolPrediction(
                                model.Name,
                                step + 1,
                                model.Alphabet[symbol],
                                probability,
                                step < exact
                            )
                            {
                                Method = method,
                            }
                    )
            ),
        ];
    }

    /// <summary>As much of the past as matters. With padding, a shorter one is a run from its start.</summary>
    private static Codes Past(Model model, IEnumerable<object>? history, Work work)
    {
        Codes end = model.OpenPast();
        int[] context = history is null ? [.. Enumerable.Reverse(end.ToArray(0, end.Length))] : Context(model, history);
        var past = new Codes();
        if (model.PadStart && context.Length < model.Depth && !context.Contains(model.Alphabet.Count))
        {
            past.Add(model.Alphabet.Count);
        }

        foreach (int code in Enumerable.Reverse(context))
        {
            past.Add(code);
        }

        if (history is not null && past.Length > context.Length && context is [.., var first])
        {
            WarnIfNoneStarts(model, first, work);
        }

        return past;
    }

    private static void WarnIfNoneStarts(Model model, int symbol, Work work)
    {
        ContextTrie trie = model.Posterior.Trie;
        int start = trie.Child(trie.RootPlace, model.Alphabet.Count).Node;
        if (start >= 0 && model.Leaves.Counts.Find(start, symbol).Count == 0)
        {
            string unit = model.AsCases ? "case" : "run";
            work.Warn(
                $"The history was taken for a {unit} from its start, but none in {PlainText.Quote(model.Name)} starts "
                    + $"with {PlainText.Quote(model.Alphabet.Texts[symbol])}. Give the whole {unit} so far."
            );
        }
    }

    /// <summary>The history as far back as the model looks, and not past the end of an earlier case.</summary>
    private static int[] Context(Model model, IEnumerable<object> history)
    {
        (string Text, int Code)[] read = [.. model.Leaves.Family.Contexts.ReadHistory(history).Take(model.Depth)];
        int[] known = [.. read.Select(item => item.Code).TakeWhile(code => code >= 0 && code != model.Alphabet.End)];
        if (known.Length == read.Length || read[known.Length].Code >= 0)
        {
            return known;
        }

        // A symbol that the model lacks is harmless where the tree all but surely stops before it.
        var past = Codes.Of(Enumerable.Reverse(known));
        bool harmless =
            !model.PadStart
            && model.Predict(past, past.Length, past.Length, new double[model.Alphabet.Count]) <= Matters;
        return harmless ? known : throw model.Alphabet.Unknown(read[known.Length].Text, "in the history");
    }

    private static double[] Next(Model model, Codes past, Work work)
    {
        double[] law = new double[model.Alphabet.Count];
        ReviewPast(model, past.Length, model.Predict(past, past.Length, past.Length, law), work);
        return law;
    }

    /// <param name="unknown">The probability that symbols before the known ones matter.</param>
    private static void ReviewPast(Model model, int known, double unknown, Work work)
    {
        if (unknown > Matters)
        {
            work.Warn(
                $"Only {known} past symbol{(known == 1 ? " is" : "s are")} known, and older ones "
                    + $"matter with probability {PlainText.Number(unknown, 2)}. The prediction averages over them; "
                    + $"-History takes up to {model.Depth}."
            );
        }
    }
}
