using Bct.Data;
using Bct.Inference;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// Finds the stretches or cases that a baseline cannot explain. The baseline learns nothing on the way.
/// </summary>
public static class AnomalySearch
{
    // About what the trie, the probabilities and each fault's sums take.
    private const int BytesPerSymbol = 90;

    /// <summary>
    /// The surprising stretches of up to <paramref name="window"/> symbols, merged where they touch, most surprising
    /// first.
    /// </summary>
    public static IReadOnlyList<Anomaly> Find(
        Sequence sequence,
        Model baseline,
        int window = AnomalyOptions.DefaultWindow,
        double alpha = CheckOptions.DefaultAlpha,
        Work? work = null
    ) => Find(sequence, baseline, new AnomalyOptions { Window = window, Alpha = alpha }, work);

    /// <summary>The same, or the odd cases.</summary>
    public static IReadOnlyList<Anomaly> Find(
        Sequence sequence,
        Model baseline,
        AnomalyOptions options,
        Work? work = null
    ) => Search(sequence, baseline, options, isOwnData: false, work ?? Work.None);

    private static Anomaly[] Search(
        Sequence sequence,
        Model baseline,
        AnomalyOptions options,
        bool isOwnData,
        Work work
    )
    {
        Check(sequence, baseline, options);
        var known = new KnownSymbols(baseline.Comparable(sequence, work), baseline);
        if (options.ByCase)
        {
            Cases.IdsOf(known.Source);
        }

        if (known.Points.Points == 0 && known.NewPositions.Count == 0)
        {
            work.Warn(
                $"Nothing of {PlainText.Quote(sequence.Name)} was judged: "
                    + $"the first {baseline.Depth} symbols of a run only "
                    + "give context. Fit the baseline with -PadStart or a lower -Depth."
            );
        }

        if (options.ByCase)
        {
            double[] byItem = CaseScores.SurprisesOf(known, baseline, work);
            return Ranked(known, byItem, OddCases(known, byItem, baseline, options, work));
        }

        var ratios = new LikelihoodRatios(known, baseline, isOwnData, work);
        List<Finding> found = Stretches(known, ratios, baseline, options, work);
        return found.Count == 0 ? [] : Ranked(known, ratios.Surprises(known.Source.Runs), found);
    }

    /// <summary>
    /// With no baseline: stretches are set against a model of all the data, and each case against one of other cases.
    /// </summary>
    internal static IReadOnlyList<Anomaly> FindAlone(
        Sequence sequence,
        ModelOptions fit,
        AnomalyOptions options,
        Work work
    )
    {
        var model = Model.Fit(sequence, fit, work);
        if (!options.ByCase)
        {
            return Search(sequence, model, options, isOwnData: true, work);
        }

        Check(sequence, model, options);
        Cases.IdsOf(sequence);
        double[] surprises = CaseScores.HeldOut(sequence.In(model.Alphabet), model.Options, judgesRare: true, work);
        IEnumerable<Finding> all = Whole(sequence.Runs, CaseScores.Of(sequence.Runs, surprises, model));
        return Ranked(
            new KnownSymbols(sequence, model),
            surprises,
            all.Where(one => one.Score > -Math.Log(options.Alpha))
        );
    }

    private static void Check(Sequence sequence, Model baseline, AnomalyOptions options)
    {
        if (options.ByCase && baseline is ConditionalModel)
        {
            throw GivenValues.Refusal("-ByCase", baseline.Name);
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(options.Window, 1);
        CheckOptions.CheckedAlpha(options.Alpha);
        Limits.RequireMemory(
            BytesPerSymbol * sequence.SymbolCount,
            $"Scoring {sequence.SymbolCount:N0} symbols",
            "Split the data into parts."
        );
    }

    private static Anomaly[] Ranked(KnownSymbols known, double[] surprises, IEnumerable<Finding> found) =>
        [.. found.OrderByDescending(one => one.Score).Select((one, place) => Row(known, surprises, one, place + 1))];

    private static List<Finding> Stretches(
        KnownSymbols known,
        LikelihoodRatios ratios,
        Model baseline,
        AnomalyOptions options,
        Work work
    )
    {
        Sequence sequence = known.Source;

        // Whoever asks where a log is odd wants to see its new lines, however usual their number.
        NewSymbolRule? given = options.NewSymbol ?? (baseline.AsCases ? null : NewSymbolRule.Fail);
        bool reportsNewSymbols = Novelty.RuleFor(baseline, given) switch
        {
            NewSymbolRule.Judge => known.NewPositions.Count > 0
                && DriftCheck.AreTooMany(known, Novelty.Of(baseline), options.Alpha),
            var rule => rule == NewSymbolRule.Fail,
        };
        ILookup<int, int> newByRun = (reportsNewSymbols ? known.NewPositions : []).ToLookup(at =>
            Run.NumberAt(sequence.Runs, at)
        );
        double threshold = RatioScan.Threshold(ratios.Sums.Length, sequence.SymbolCount, options.Alpha);
        var found = new List<Finding>();
        for (int run = 0; run < sequence.RunCount; run++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            int shift = known.Shift(run);
            IEnumerable<Finding> surprising = RatioScan
                .Above(ratios.Sums, TextOf(known, run), options.Window, threshold)
                .Select(one => one.Shifted(-shift));
            IEnumerable<Finding> strange = newByRun[run].Select(at => new Finding(at, at + 1, double.PositiveInfinity));
            found.AddRange(Finding.Merged(surprising.Concat(strange), touching: false));
        }

        return found;
    }

    private static IEnumerable<Finding> OddCases(
        KnownSymbols known,
        double[] surprises,
        Model baseline,
        AnomalyOptions options,
        Work work
    )
    {
        Run[] cases = known.Source.Runs;
        double[] scores = CaseScores.Of(cases, surprises, baseline);
        double alpha = options.Alpha;
        NewSymbolRule rule = Novelty.RuleFor(baseline, options.NewSymbol);

        // A new symbol makes a case odd if that is rare enough to be paid for out of the allowed false alarms.
        Novelty? novelty = rule == NewSymbolRule.Judge ? Novelty.Of(baseline) : null;
        double rate = novelty?.Forbids(among: 1) == true ? 0 : novelty?.Rate ?? 1;
        if (rule == NewSymbolRule.Fail || rate < alpha / 2)
        {
            known.NewPositions.ForEach(position => scores[Run.NumberAt(cases, position)] = double.PositiveInfinity);
            alpha -= rule == NewSymbolRule.Fail ? 0 : rate;
        }

        Finding[] suspects = [.. Whole(cases, scores).Where(one => one.Score > -Math.Log(alpha))];
        double threshold = suspects.Any(one => double.IsFinite(one.Score))
            ? CaseScores.Threshold(baseline, alpha, work)
            : 0;
        return suspects.Where(one => one.Score > threshold);
    }

    private static IEnumerable<Finding> Whole(Run[] cases, double[] scores) =>
        cases.Zip(scores, (run, score) => new Finding(run.Start, run.End, score));

    private static Stretch TextOf(KnownSymbols known, int number)
    {
        Run run = known.Source.Runs[number];
        return new Stretch(run.Start + known.Shift(number), run.End + known.Shift(number));
    }

    private static Anomaly Row(KnownSymbols known, double[] surprises, Finding found, int rank)
    {
        Sequence sequence = known.Source;
        int run = Run.NumberAt(sequence.Runs, found.Start);
        long index = Run.OriginOf(sequence.Runs, found.Start);
        object[] symbols = Array.ConvertAll(sequence.Codes.ToArray(found.Start, found.End - found.Start), code =>
            sequence.Alphabet[code]
        );
        long length = sequence.SymbolCount + sequence.MissingCount;
        return new Anomaly(sequence.Name, rank, index, index + symbols.Length - 1, found.Score, symbols, length)
        {
            Case = sequence.CaseIds?[run],
            Reason = Reason(known, surprises, found, run),
            InLog = sequence.PlaceOf(Worst(known, surprises, found)),
        };
    }

    /// <summary>The position of the first new symbol of a finding, or else of its least probable one.</summary>
    private static int Worst(KnownSymbols known, double[] surprises, Finding found)
    {
        int place = known.NewPositions.BinarySearch(found.Start);
        return double.IsInfinity(found.Score)
            ? known.NewPositions[place < 0 ? ~place : place]
            : Enumerable.Range(found.Start, found.End - found.Start).MaxBy(position => surprises[position]);
    }

    private static string Reason(KnownSymbols known, double[] surprises, Finding found, int run)
    {
        Sequence sequence = known.Source;
        Func<string, string> quote = sequence.Shapes is null ? PlainText.Quote : PlainText.QuoteLine;
        string Quoted(int position) => quote(sequence.Alphabet.Texts[sequence.Codes[position]]);
        int worst = Worst(known, surprises, found);
        if (double.IsInfinity(found.Score))
        {
            return $"{Quoted(worst)} never occurs in the baseline.";
        }

        int first = Math.Max(sequence.Runs[run].Start, worst - 2);
        string before =
            first == worst
                ? "At the start"
                : "After " + string.Join(" and then ", Enumerable.Range(first, worst - first).Select(Quoted));
        return $"{before} came {Quoted(worst)}, which had probability "
            + $"{PlainText.Number(Math.Exp(-surprises[worst]), 2)}.";
    }
}
