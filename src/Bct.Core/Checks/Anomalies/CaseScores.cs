using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Prediction;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// Scores a case by how much better it is explained if some of its events may be any symbol at all: just one, or each
/// at some rate. That likelihood ratio has mean about 1 under the baseline, so it seldom passes 1 / α.
/// </summary>
internal static class CaseScores
{
    // Each fold is judged by a model of the rest. More folds would cost more fits.
    private const int Folds = 5;

    // Folds are held out until they have scored so many cases.
    private const int EnoughHeldOut = 5000;

    private static readonly ConditionalWeakTable<CaseVariants, double[]> OwnScores = [];

    /// <summary>The surprise of each item of some cases under a baseline; NaN for one that it cannot judge.</summary>
    public static double[] SurprisesOf(KnownSymbols known, Model baseline, Work work)
    {
        double[] surprises = Unjudged(known.Source);
        Write(surprises, known.Source.Runs, known.Points, baseline, _ => true, work);
        return surprises;
    }

    /// <summary>The log ratio of each case.</summary>
    /// <param name="surprises">Of each item of the cases; NaN for one that is not judged.</param>
    public static double[] Of(Run[] cases, double[] surprises, Model baseline)
    {
        // The rates halve from one half down to less than one event of the baseline's longest case.
        int longest = baseline.Variants!.All.Max(variant => variant.Codes.Length);
        double[] logRatios = new double[Codes.BitsFor(longest) + 1];
        double logSymbols = Math.Log(baseline.Alphabet.Count);
        return Array.ConvertAll(cases, run =>
        {
            Array.Clear(logRatios);
            double ofOne = 0;
            foreach (double surprise in surprises.AsSpan(run.Start, run.Length))
            {
                double wild = double.IsNaN(surprise) ? 1 : Math.Exp(surprise - logSymbols);
                ofOne += wild / run.Length;
                for (int i = 0; i < logRatios.Length; i++)
                {
                    logRatios[i] += Math.Log(1 + Math.ScaleB(wild - 1, -1 - i));
                }
            }

            double logAtRates = LogMath.Sum(logRatios) - Math.Log(logRatios.Length);
            return LogMath.Add(Math.Log(ofOne), logAtRates) - LogMath.Ln2;
        });
    }

    /// <summary>
    /// The score that makes a case odd. Real cases differ more than a chain allows, so it is also no lower than what
    /// all but a share alpha of the baseline's own cases score when they are held out of it.
    /// </summary>
    public static double Threshold(Model baseline, double alpha, Work work)
    {
        double[] own = OwnScores.GetValue(baseline.Variants!, _ => HeldOutScores(baseline, work));
        int above = Math.Max((int)(alpha * (own.Length + 1)), 1);
        return Math.Max(-Math.Log(alpha), own.Length < 1 / alpha ? 0 : own[^above] + Doubles.Rounding);
    }

    /// <summary>The surprise of each item of some cases under the model of the other folds.</summary>
    /// <param name="judgesRare">Whether to judge a symbol that no other fold has.</param>
    /// <param name="folds">How many of them to hold out. The items of the others are NaN.</param>
    public static double[] HeldOut(Sequence cases, ModelOptions options, bool judgesRare, Work work, int folds = Folds)
    {
        var all = TrieInput.Of(cases, options.Depth, options.PadStart);
        int skipped = options.PadStart ? 0 : options.Depth;
        int[] runOf = [.. Enumerable.Range(0, cases.RunCount).Where(run => cases.Runs[run].Length > skipped)];
        double[] surprises = Unjudged(cases);

        // The prior shrinks with the data, so that a step never seen is as surprising as it would be to the whole.
        options = options with { Concentration = options.Concentration * (Folds - 1) / Folds };
        for (int fold = 0; fold < folds; fold++)
        {
            TrieInput Part(bool held) =>
                all with
                {
                    Scored = [.. all.Scored.Where((_, i) => runOf[i] % Folds == fold == held)],
                };
            var rest = Model.Of(cases.Name, Part(held: false), options, work.Quiet);
            HashSet<int> met = [.. rest.Leaves.Counts.Row(rest.Posterior.Trie.Root).Select(entry => entry.Symbol)];
            Write(surprises, cases.Runs, Part(held: true), rest, symbol => judgesRare || met.Contains(symbol), work);
        }

        return surprises;
    }

    private static double[] Unjudged(Sequence cases) => [.. Enumerable.Repeat(double.NaN, cases.Codes.Length)];

    private static void Write(
        double[] surprises,
        Run[] cases,
        TrieInput points,
        Model model,
        Func<int, bool> judged,
        Work work
    )
    {
        int[] positions = Array.FindAll(points.Positions(), position => judged(points.Text[position]));
        double[] probabilities = new BorrowedLaw(model).Probabilities(points, positions, "Scoring cases", work);
        var cursor = new OriginCursor(cases, points.Padded);
        foreach (int position in positions)
        {
            surprises[cursor.Locate(position).Item] = -Math.Log(Math.Max(probabilities[position], Doubles.Floor));
        }
    }

    /// <summary>In increasing order.</summary>
    private static double[] HeldOutScores(Model baseline, Work work)
    {
        var codes = new Codes();
        var runs = new List<Run>();
        foreach (CaseVariants.Variant variant in baseline.Variants!.All)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            for (long copy = 0; copy < variant.Count; copy++)
            {
                runs.Add(new Run(codes.Length, variant.Codes.Length, codes.Length));
                Array.ForEach(variant.Codes, codes.Add);
            }
        }

        var cases = new Sequence(baseline.Name, baseline.Alphabet, codes, [.. runs], 0);
        int folds = Math.Min(Folds, 1 + (int)((long)EnoughHeldOut * Folds / runs.Count));
        double[] surprises = HeldOut(cases, baseline.Options, judgesRare: false, work, folds);
        return [.. Of([.. runs.Where((_, i) => i % Folds < folds)], surprises, baseline).Order()];
    }
}
