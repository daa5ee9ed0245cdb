using Bct.Data;
using Bct.Inference;
using Bct.Prediction;

namespace Bct.Pairs;

/// <summary>Distances between sequences or models. Each sequence is fitted once, in the alphabet of all.</summary>
public static class Comparison
{
    private const string Activity = "Comparing";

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
            150L * items.Count * items.Count,
            $"Comparing {items.Count:N0} sequences",
            "Give fewer, or some as -Reference."
        );
        CrossLoss[] models = Prepare(
            SharedTemplates.Apply(items, items.Count, work),
            options ?? new ModelOptions(),
            work
        );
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
            select new SequenceDistance(names[i], names[j], distances[i, j]),
        ];
    }

    /// <summary>For each input, a row for each reference, the most probable source first.</summary>
    /// <param name="references">Each a <see cref="Sequence"/> or a <see cref="Model"/>.</param>
    public static IReadOnlyList<SequenceDistance> Classify(
        IReadOnlyList<Sequence> inputs,
        IReadOnlyList<object> references,
        ModelOptions? options = null,
        Work? work = null
    )
    {
        work ??= Work.None;
        object[] items = SharedTemplates.Apply([.. references, .. inputs], references.Count, work);
        CrossLoss[] models = Prepare(items, options ?? new ModelOptions(), work);
        CrossLoss[] classes = models[..references.Count];
        string[] names = Names.Distinct(classes.Select(one => one.Model.Name));
        var scores = new (double Log, double Distance)[inputs.Count, classes.Length];
        Cores.For(scores.Length, pair =>
        {
            work.Report(Activity, pair, scores.Length);
            (int input, int known) = Math.DivRem(pair, classes.Length);
            PredictionScore score = PredictionTest
                .Against(classes[known].Model, (Sequence)items[classes.Length + input], work.Quiet)
                .Score();
            scores[input, known] = (
                -score.LogLoss * score.TestSize,
                Between(classes[known], models[classes.Length + input], work)
            );
        });

        List<SequenceDistance> rows = [];
        for (int input = 0; input < inputs.Count; input++)
        {
            double[] logs = [.. Enumerable.Range(0, classes.Length).Select(known => scores[input, known].Log)];
            double total = LogMath.Sum(logs);
            rows.AddRange(
                Enumerable
                    .Range(0, classes.Length)
                    .OrderByDescending(known => logs[known])
                    .Select(
                        (known, place) =>
                            new SequenceDistance(inputs[input].Name, names[known], scores[input, known].Distance)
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
    /// Models of one alphabet, depth and padding. Those given as models set the last two for the rest.
    /// </summary>
    private static CrossLoss[] Prepare(object[] items, ModelOptions options, Work work)
    {
        Model[] given = [.. items.OfType<Model>()];
        options = options.ForVerdict();
        if (given is [var first, ..])
        {
            RequireAlike(given);
            options = options with { Depth = first.Depth, PadStart = first.PadStart };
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
        Model Fitted(object item) =>
            item switch
            {
                Sequence sequence => Model.Fit(sequence, options with { Alphabet = alphabet }, work.Quiet),
                Model model when model.Alphabet.SameAs(alphabet) => model,
                Model model => ModelJoin.Of(
                    [model],
                    model.Name,
                    model.Options with
                    {
                        Alphabet = alphabet,
                    },
                    work.Quiet
                ),
                _ => throw new ArgumentException("Each item must be a Sequence or a Model.", nameof(items)),
            };

        var models = new CrossLoss[items.Length];
        Cores.For(models.Length, i =>
        {
            work.Report("Fitting", i, models.Length);
            models[i] = new CrossLoss(Fitted(items[i]), work.Quiet);
        });
        if (models.MinBy(one => (double)one.Model.Observations / one.Model.SymbolCount)?.Model is { } shortest)
        {
            Scoring.Review(
                shortest.Name,
                shortest.Alphabet,
                shortest.Depth,
                shortest.SymbolCount,
                shortest.Observations,
                work
            );
        }

        return models;
    }

    private static void RequireAlike(Model[] models)
    {
        Model first = models[0];
        if (
            Array.Find(models, model =>
                (model.Depth, model.PadStart, model.AsCases) != (first.Depth, first.PadStart, first.AsCases)
            ) is
            { } other
        )
        {
            throw BctException.Argument(
                "ModelMismatch",
                $"{PlainText.Quote(first.Name)} and {PlainText.Quote(other.Name)} differ in -Depth, "
                    + "-PadStart or -AsCases, "
                    + "so they would be scored on different symbols. Fit them alike."
            );
        }
    }
}
