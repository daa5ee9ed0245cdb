using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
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
    private readonly double[] probabilities;

    public LikelihoodRatios(KnownSymbols known, Model baseline, Work work)
    {
        points = known.Points;
        probabilities = new double[points.Text.Length];
        Ratios = Array.ConvertAll(BaselineLaw.FaultRates, _ => new double[probabilities.Length + 1]);
        if (points.Points == 0)
        {
            return;
        }

        var law = new BaselineLaw(baseline, work, isHurried: points.Points > BaselineLaw.LongData);
        if (baseline is ConditionalModel conditional)
        {
            Codes[] answers = conditional.Answers(known.Source, work);
            points = conditional.Fitted.Questions.Answerable(points, answers);
            probabilities = GivenPredictor.Probabilities(conditional.Fitted, points, answers, work);
        }
        else
        {
            Predict(law, baseline, work);
        }

        Cores.For(Ratios.Length, fault =>
        {
            double[] sums = Ratios[fault];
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
    public double[][] Ratios { get; }

    /// <summary>
    /// Minus the log probability of each item of the sequence that has these runs; NaN for one that is no point.
    /// </summary>
    public double[] ByItem(Run[] runs)
    {
        double[] byItem = [.. Enumerable.Repeat(double.NaN, runs[^1].End)];
        var cursor = new OriginCursor(runs, points.Padded);
        foreach (int position in points.Positions())
        {
            byItem[cursor.Locate(position).Item] = -Math.Log(probabilities[position]);
        }

        return byItem;
    }

    /// <summary>The predictor is chosen on an even sample. The trees predict each distinct context once.</summary>
    private void Predict(BaselineLaw law, Model baseline, Work work)
    {
        (ContextTrie trie, int[] leafAt) = TrieBuilder.Build(points, work);
        int[] positions = points.Positions();
        double Asked(int position) => law.Probability(points.Text, position, trie.Depth(leafAt[position]));
        for (int i = 0; i < positions.Length; i += 1 + (positions.Length / BaselineLaw.Trial))
        {
            Asked(positions[i]);
        }

        law.Settle();
        ulong[] leaves = Array.ConvertAll(positions, position => (ulong)leafAt[position]);
        RadixSort.Sort(leaves, positions, work);
        if (law.IsHierarchical)
        {
            work.Note($"{baseline.Name}: the hierarchical predictor judges the data.");
            for (int i = 0; i < positions.Length; i++)
            {
                if ((i & 0xFFF) == 0)
                {
                    work.Report(RatioScan.Activity, i, positions.Length);
                }

                bool isAgain =
                    i > 0 && leaves[i] == leaves[i - 1] && points.Text[positions[i]] == points.Text[positions[i - 1]];
                probabilities[positions[i]] = isAgain ? probabilities[positions[i - 1]] : Asked(positions[i]);
            }

            return;
        }

        Cores.ForRanges(0, positions.Length, 1 << 12, (from, to) =>
        {
            work.Report(RatioScan.Activity, from, positions.Length);
            var mixture = new CountMixture(baseline.Leaves.Counts);
            for (int i = from; i < to; i++)
            {
                if (i == from || leaves[i] != leaves[i - 1])
                {
                    work.Cancellation.ThrowIfCancellationRequested();
                    baseline.Predict(points.Text, positions[i], trie.Depth((int)leaves[i]), mixture);
                }

                probabilities[positions[i]] = mixture.Probability(points.Text[positions[i]]);
            }
        });
    }
}
