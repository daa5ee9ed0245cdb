using Bct.Data;
using Bct.Inference;
using Bct.Prediction;
using Bct.Tries;

namespace Bct.Checks;

/// <summary>
/// Sets a baseline's law of each symbol against faults, in which some share of the symbols pay no heed to the past. A
/// position that is no point adds nothing.
/// </summary>
internal sealed class LikelihoodRatios
{
    private readonly TrieInput points;
    private readonly double[] probabilities = [];

    public LikelihoodRatios(KnownSymbols known, Model baseline, bool isOwnData, Work work)
    {
        points = known.Points;
        Sums = Array.ConvertAll(BaselineLaw.FaultRates, _ => new double[points.Text.Length + 1]);
        if (points.Points == 0)
        {
            return;
        }

        var law = new BaselineLaw(baseline, work, isHurried: points.Points > BaselineLaw.LongData, isOwnData);
        if (baseline is ConditionalModel conditional)
        {
            Codes[] answers = conditional.Answers(known.Source, work);
            points = conditional.Fitted.Questions.Answerable(points, answers);
            probabilities = new FixedGivenPredictor(conditional.Fitted, points, answers).Probabilities(
                points,
                points.Positions(),
                RatioScan.Activity,
                work
            );
        }
        else
        {
            probabilities = Predicted(law, baseline, work);
        }

        Cores.For(Sums.Length, fault =>
        {
            double[] sums = Sums[fault];
            double rate = BaselineLaw.FaultRates[fault];
            for (int position = 0; position < probabilities.Length; position++)
            {
                double probability = probabilities[position];
                sums[position + 1] =
                    sums[position] + (probability > 0 ? law.LogRatio(points.Text[position], probability, rate) : 0);
            }
        });
    }

    /// <summary>For each fault, the sum of its log likelihood ratios before each position.</summary>
    public double[][] Sums { get; }

    /// <summary>
    /// Minus the log probability of each item of the sequence that has these runs; NaN for one that is no point.
    /// </summary>
    public double[] Surprises(Run[] runs)
    {
        double[] byItem = [.. Enumerable.Repeat(double.NaN, runs[^1].End)];
        var cursor = new OriginCursor(runs, points.Padded);
        foreach (int position in points.Positions())
        {
            byItem[cursor.Locate(position).Item] = -Math.Log(probabilities[position]);
        }

        return byItem;
    }

    /// <summary>
    /// The predictor is chosen on an even sample. The points are then asked about in the order of their contexts, so
    /// that each context is predicted once.
    /// </summary>
    private double[] Predicted(BaselineLaw law, Model baseline, Work work)
    {
        (ContextTrie trie, int[] leafAt) = TrieBuilder.Build(points, work);
        int[] positions = points.Positions();
        for (int i = 0; i < positions.Length; i += 1 + (positions.Length / BaselineLaw.Trial))
        {
            law.Probability(points.Text, positions[i], trie.Depth(leafAt[positions[i]]));
        }

        law.Settle();
        if (law.IsHierarchical)
        {
            work.Note($"{baseline.Name}: the hierarchical predictor judges the data.");
        }

        RadixSort.Sort(Array.ConvertAll(positions, position => (ulong)leafAt[position]), positions, work);
        return law.Probabilities(points, positions, RatioScan.Activity, work);
    }
}
