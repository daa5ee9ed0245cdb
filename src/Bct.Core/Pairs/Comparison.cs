using Bct.Data;
using Bct.Inference;
using Bct.Prediction;

namespace Bct.Pairs;

/// <summary>Distances between sequences or models. Each sequence is fitted once, in the alphabet of all.</summary>
public static class Comparison
{
    private const string Activity = "Comparing";

    // The chance that a call warns of inputs that do come from its references.
    private const double FalseWarnings = 0.001;
    private const int MostNamed = 3;

    // What a row of the result holds, about.
    private const long BytesPerPair = 150;

    /// <summary>A row for each ordered pair of two different items.</summary>
    /// <param name="items">Each a <see cref="Sequence"/> or a <see cref="Model"/>.</param>
    /// <param name="options">How to fit the sequences. The prior is tuned unless something is said about it.</param>
    public static IReadOnlyList<SequenceDistance> Distances(
        IReadOnlyList<object> items,
        ModelOptions? options = null,
        Work? work = null
    )
    {
        work ??= Work.None;
        if (items.Count < 2)
        {
            throw BctException.Argument(
                "TooFewSequences",
                "A comparison needs two sequences or models, or one and -Reference."
            );
        }

        Limits.RequireMemory(
            BytesPerPair * items.Count * items.Count,
            $"Comparing {items.Count:N0} sequences",
            "Give fewer, or some as -Reference."
        );
        (object[] alike, ModelOptions settled) = Alike(SharedTemplates.Apply(items, items.Count, work), options, work);
        CrossLoss[] models = Array.ConvertAll(Fitted(alike, settled, work), model => new CrossLoss(model));
        string[] names = Names.Distinct(models.Select(one => one.Model.Name));
        (int First, int Second)[] pairs =
        [
            .. from i in Enumerable.Range(0, models.Length) from j in Enumerable.Range(0, i) select (i, j),
        ];
        double[,] distances = new double[models.Length, models.Length];
        Cores.For(pairs.Length, pair =>
        {
            work.Report(Activity, pair, pairs.Length);
            (int i, int j) = pairs[pair];
            distances[i, j] = distances[j, i] = Between(models[i], models[j], work);
        });
        return
        [
            .. from i in Enumerable.Range(0, models.Length)
            from j in Enumerable.Range(0, models.Length)
            where i != j
            select new SequenceDistance(names[i], names[j], new Lazy<double>(distances[i, j])),
        ];
    }

    /// <summary>
    /// For each input, a row for each reference, the most probable source first. A row's distance takes time in
    /// proportion to the reference, so it is worked out when it is first read, or before the reference is updated.
    /// </summary>
    /// <param name="references">Each a <see cref="Sequence"/> or a <see cref="Model"/>.</param>
    public static IReadOnlyList<SequenceDistance> Classify(
        IReadOnlyList<Sequence> inputs,
        IReadOnlyList<object> references,
        ModelOptions? options = null,
        Work? work = null
    )
    {
        work ??= Work.None;
        (object[] items, ModelOptions settled) = Alike(
            SharedTemplates.Apply([.. references, .. inputs], references.Count, work),
            options,
            work
        );
        CrossLoss[] classes = Array.ConvertAll(Fitted(items[..references.Count], settled, work), model => new CrossLoss(
            model
        ));
        Sequence[] data = [.. items[references.Count..].Cast<Sequence>()];
        string[] names = Names.Distinct(classes.Select(one => one.Model.Name));
        ReviewValues(data, classes, work);
        double[,] scores = new double[data.Length, classes.Length];
        Cores.For(scores.Length, pair =>
        {
            work.Report(Activity, pair, scores.Length);
            (int input, int known) = Math.DivRem(pair, classes.Length);
            scores[input, known] = PredictionTest
                .Against(classes[known].Model, data[input], work.Quiet)
                .LogProbability();
        });

        WarnIfNoneFits(data, Array.ConvertAll(classes, one => one.Model), scores, work);
        List<SequenceDistance> rows = [];
        for (int input = 0; input < inputs.Count; input++)
        {
            double[] logs = [.. Enumerable.Range(0, classes.Length).Select(known => scores[input, known])];
            Sequence sequence = data[input];
            var own = new Lazy<CrossLoss>(() => new CrossLoss(Model.Fit(sequence, settled)));
            double total = LogMath.Sum(logs);
            rows.AddRange(
                Enumerable
                    .Range(0, classes.Length)
                    .OrderByDescending(known => logs[known])
                    .Select(
                        (known, place) =>
                            new SequenceDistance(
                                inputs[input].Name,
                                names[known],
                                classes[known].Model.Defer(() => Between(classes[known], own.Value, Work.None))
                            )
                            {
                                Rank = place + 1,
                                LogPosterior = logs[known] - total,
                            }
                    )
            );
        }

        return rows;
    }

    private static double Between(CrossLoss one, CrossLoss other, Work work)
    {
        double alone = one.OwnLoss + other.OwnLoss;
        return alone > 0 ? (one.Of(other, work) + other.Of(one, work)) / alone : 0;
    }

    /// <summary>
    /// The items, and the options that fit them in one alphabet. Those given as models set the depth, the padding and
    /// the period for the rest.
    /// </summary>
    private static (object[] Items, ModelOptions Options) Alike(object[] items, ModelOptions? options, Work work)
    {
        Model[] given = [.. items.OfType<Model>()];
        options = (options ?? new ModelOptions()).ForVerdict();
        if (given is [var first, ..])
        {
            RequireAlike(given);
            options = options with { Depth = first.Depth, PadStart = first.PadStart, Period = first.Options.Period };
            items = [.. items.Select(item => item is Sequence sequence ? first.Comparable(sequence, work) : item)];
        }

        Sequence[] sequences = [.. items.OfType<Sequence>()];
        Pooling.Shared([
            .. given.Select(model => (model.Name, model.Discretizer)),
            .. sequences.Select(one => (one.Name, one.Discretizer)),
        ]);
        if (sequences.DistinctBy(sequence => sequence.AsCases).Count() > 1)
        {
            throw BctException.Argument(
                "CasesMismatch",
                "Some of the sequences were read with -AsCases and some were not. Read all alike."
            );
        }

        Alphabet alphabet = options.Alphabet
            ?? Pooling.Union([.. given.Select(model => model.Alphabet), .. sequences.Select(one => one.Alphabet)]);
        GivenValues.RequireAlike([
            .. given.Select(model => (model.Name, (model as ConditionalModel)?.Data.Given ?? [])),
            .. sequences.Select(one => (one.Name, one.Given)),
        ]);
        options = options with { Alphabet = alphabet };
        (string Name, long Symbols, long Scored)[] sizes =
        [
            .. given.Select(model => (model.Name, model.SymbolCount, model.Observations)),
            .. sequences.Select(one => (one.Name, one.SymbolCount, Scored(one, options))),
        ];
        (string name, long symbols, long scored) = sizes.MinBy(one => (double)one.Scored / one.Symbols);
        Scoring.Review(name, alphabet, options.Depth, symbols, scored, work);
        return (items, options);
    }

    private static long Scored(Sequence sequence, ModelOptions options) =>
        (options.GivenPadStart ?? sequence.AsCases)
            ? sequence.SymbolCount
            : sequence.Runs.Sum(run => Math.Max(run.Length - (long)options.Depth, 0));

    private static Model[] Fitted(object[] items, ModelOptions options, Work work)
    {
        var models = new Model[items.Length];
        Cores.For(models.Length, i =>
        {
            work.Report("Fitting", i, models.Length);
            models[i] = items[i] switch
            {
                Sequence sequence => Model.Fit(sequence, options, work.Quiet),
                Model model when model.Alphabet.SameAs(options.Alphabet!) => model,
                Model model => model.Widened(options.Alphabet!, work.Quiet),
                _ => throw new ArgumentException("Each item must be a Sequence or a Model.", nameof(items)),
            };
        });
        return models;
    }

    /// <summary>
    /// A posterior only ranks the references. So each input is also set against a process of its own, by a Bayes factor
    /// that exceeds k with probability at most 1 / k if a reference is its source. A reference learns symbols that
    /// it never had as fast as that process does, so an input that is mostly of those fits none either.
    /// </summary>
    /// <param name="scores">The log probability of each input under each reference.</param>
    private static void WarnIfNoneFits(Sequence[] inputs, Model[] references, double[,] scores, Work work)
    {
        if (work.Warning is null || references[0] is ConditionalModel)
        {
            return;
        }

        ModelOptions papers = references[0].Options with
        {
            Beta = null,
            Concentration = ModelOptions.DefaultConcentration,
        };
        double bound = Math.Log(inputs.Length / FalseWarnings);
        HashSet<int> met = [.. references.SelectMany(one => one.Frequencies).Select(entry => entry.Symbol)];
        bool[] fitsNone = new bool[inputs.Length];
        Cores.For(inputs.Length, input =>
        {
            double best = Enumerable.Range(0, references.Length).Max(known => scores[input, known]);
            var own = Model.Of(
                inputs[input].Name,
                Scoring.OfPast(inputs[input], papers, work.Quiet),
                papers,
                work.Quiet
            );
            long unmet = own.Frequencies.Where(entry => !met.Contains(entry.Symbol)).Sum(entry => entry.Count);
            fitsNone[input] = own.LogEvidence - best > bound || 2 * unmet >= Math.Max(own.Observations, 1);
        });
        string[] names = [.. inputs.Where((_, input) => fitsNone[input]).Select(one => one.Name)];
        if (names.Length > 0)
        {
            work.Warn(
                $"No reference fits {PlainText.Some(names, MostNamed)}, whose symbols or patterns are unlike theirs. "
                    + "Posterior only ranks the references, and may well be 1 for a wrong one."
            );
        }
    }

    /// <summary>Warns once for each reference that lacks a value of the inputs' given columns.</summary>
    private static void ReviewValues(Sequence[] inputs, CrossLoss[] classes, Work work)
    {
        if (inputs is [{ Given.Length: > 0 }, ..])
        {
            Sequence all = Pooling.Of(inputs.Length == 1 ? inputs[0].Name : "the inputs", inputs);
            foreach (ConditionalModel model in classes.Select(one => one.Model))
            {
                model.Answers(model.Comparable(all, work), work);
            }
        }
    }

    private static void RequireAlike(Model[] models)
    {
        Model first = models[0];
        if (
            Array.Find(models, model =>
                (model.Depth, model.PadStart, model.AsCases, model.Options.Period)
                != (first.Depth, first.PadStart, first.AsCases, first.Options.Period)
            ) is
            { } other
        )
        {
            throw BctException.Argument(
                "ModelMismatch",
                $"{PlainText.Quote(first.Name)} and {PlainText.Quote(other.Name)} differ in -Depth, "
                    + "-PadStart, -Period or -AsCases, "
                    + "so they would be scored on different symbols. Fit them alike."
            );
        }
    }
}
