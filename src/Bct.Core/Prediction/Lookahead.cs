using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>
/// The posterior predictive law of the symbols ahead. Beyond the first step it is a sum over the paths in between,
/// along each of which the posterior goes on learning; where those are too many, an average over simulated paths.
/// </summary>
public static class Lookahead
{
    internal const int DefaultCount = 10_000;

    // The probability from which the unknown part of a past is worth a word.
    private const double Matters = 0.05;

    // The symbols of text, and of laws, over all paths that are summed exactly.
    private const double MostSummed = 2e6;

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
        Codes past = Past(model, history);
        int symbols = model.Alphabet.Count;
        int exact = 1;
        bool whole = model.PadStart || past.Length == model.Depth;
        while (
            whole && exact < steps && Math.Pow(symbols, exact) * (past.Length + ((exact + 1.0) * symbols)) <= MostSummed
        )
        {
            exact++;
        }

        if (exact < steps && PosteriorPath.Suits(model, work))
        {
            SimulateLazily(model, past, laws, count, RandomSource.SeedOr(seed), work);
        }
        else if (exact < steps)
        {
            Simulate(model, past, laws, count, RandomSource.SeedOr(seed), work);
        }

        if (exact > 1)
        {
            Sum(model, past, laws[..exact], work);
        }

        laws[0] = Next(model, past, work);
        return Rows(model, laws, exact, PredictionMethod.Bct);
    }

    /// <summary>The same for a model with given columns. Steps after the first are simulated.</summary>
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
        GivenLookahead.Fill(
            conditional,
            history,
            GivenValues.Stated(given),
            laws,
            count,
            RandomSource.SeedOr(seed),
            work ?? Work.None
        );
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
        Codes past = Past(model, history);
        TrieInput? training = data is null ? null : TrieInput.Of(data.In(model.Alphabet), model.Depth, model.PadStart);
        var fitted = SymbolMethod.Fit(method, model, training, 1 + ((steps - 1L) * count), seed, work);
        int exact = MethodLookahead.Fill(fitted, model, past, laws, count, RandomSource.SeedOr(seed), work);
        return Rows(model, laws, exact, method);
    }

    private static double[][] EmptyLaws(Model model, int steps, int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        int symbols = model.Alphabet.Count;
        if (steps < 1 || (long)steps * symbols > 10_000_000)
        {
            throw BctException.Limit(
                "BadSteps",
                $"-Steps must be from 1 to {10_000_000 / symbols:N0} for this alphabet; it is {steps:N0}."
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
    private static Codes Past(Model model, IEnumerable<object>? history)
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

        return past;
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
    internal static void ReviewPast(Model model, int known, double unknown, Work work)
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

    /// <summary>
    /// Lays out every path as a run of its own after the past, and scores each from the model afresh.
    /// </summary>
    private static void Sum(Model model, Codes past, double[][] laws, Work work)
    {
        int symbols = model.Alphabet.Count;
        var text = new Codes();
        var paths = new Stretch[(int)Math.Round(Math.Pow(symbols, laws.Length - 1))];
        for (int path = 0; path < paths.Length; path++)
        {
            text.AddRange(past, 0, past.Length);
            paths[path] = new Stretch(text.Length, text.Length + laws.Length);
            for (int step = 0, rest = path; step < laws.Length; step++, rest /= symbols)
            {
                text.Add(rest % symbols);
            }
        }

        var scorer = new SequentialScorer(
            model,
            new TrieInput(text, paths, symbols, model.Depth, model.PadStart),
            work
        );
        double[] law = new double[symbols];
        Array.ForEach(laws, sums => Array.Clear(sums));
        for (int path = 0; path < paths.Length; path++)
        {
            work.Report("Summing over paths", path, paths.Length);
            scorer.Begin(laws.Length);
            double probability = 1;
            for (int step = 0, starts = 1; step < laws.Length; step++, starts *= symbols)
            {
                // A path's first steps are its number's low digits, so the first paths hold each start once.
                int position = paths[path].Start + step;
                double taken = scorer.Learn(position, law);
                Accumulate(laws[step], law, path < starts ? probability : 0);
                probability *= text[position] == model.Alphabet.End ? 0 : taken;
            }

            scorer.Rewind();
        }
    }

    private static void Simulate(Model model, Codes past, double[][] laws, int count, long seed, Work work)
    {
        var sampler = new ExactSampler(model, fromPrior: false, seed, work);
        for (int draw = 0; draw < count; draw++)
        {
            work.Report("Simulating paths", draw, count);
            var random = new RandomSource(~seed, draw);
            Chain chain = sampler.Draw(draw);
            var path = new ChainPath(chain, model.Posterior.Completed(past, chain.Depth, random), random);
            foreach (double[] law in laws)
            {
                Accumulate(law, path.Probabilities(path.Step()), 1.0 / count);
                if (path.Last == model.Alphabet.End)
                {
                    break;
                }
            }
        }
    }

    private static void SimulateLazily(Model model, Codes past, double[][] laws, int count, long seed, Work work)
    {
        var path = new PosteriorPath(model, fromPrior: false);
        for (int draw = 0; draw < count; draw++)
        {
            work.Report("Simulating paths", draw, count);
            path.Start(past, new RandomSource(seed, draw));
            foreach (double[] law in laws)
            {
                path.AddNextLaw(law, 1.0 / count);
                path.Step();
                if (path.Last == model.Alphabet.End)
                {
                    break;
                }
            }
        }
    }

    internal static void Accumulate(double[] sums, ReadOnlySpan<double> law, double weight)
    {
        for (int symbol = 0; symbol < sums.Length; symbol++)
        {
            sums[symbol] += weight * law[symbol];
        }
    }
}
