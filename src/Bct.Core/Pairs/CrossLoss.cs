using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Prediction;
using Bct.Tries;

namespace Bct.Pairs;

/// <summary>
/// A model, ready to predict the counts of other models of its alphabet and padding, and to be predicted by them.
/// </summary>
internal sealed class CrossLoss(Model model)
{
    // A leaf with less weight changes no probability.
    private const double Negligible = 1e-9;

    // The gain is flat about its best share of copying, so a finer one adds next to nothing.
    private const double SharePrecision = 1e-4;

    private readonly Lazy<LeafCounts> counted = new(() => new LeafCounts(model));

    public Model Model => model;

    /// <summary>The mean loss on its own points, each predicted from those before.</summary>
    public double OwnLoss => -Model.LogEvidence / Model.Observations;

    /// <summary>
    /// The mean loss of this model's posterior predictive law on another's points, learning nothing from them. Some
    /// share of the time it copies what followed the same whole context here, which is how relatives give each other
    /// away.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(CrossLoss other, Work work)
    {
        if (Model is ConditionalModel conditional)
        {
            return Given(conditional, (ConditionalModel)other.Model, work);
        }

        LeafCounts points = other.counted.Value;
        CountTable counts = Model.Leaves.Counts;
        double priorTotal = Model.Concentration * Model.Alphabet.Count;
        List<(int Node, double Weight)> governing = [];
        List<(double Count, double Ratio)> matches = [];
        double loss = 0;
        for (int leaf = 0; leaf < points.Rows.Length; leaf++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            Model.Posterior.Governing(
                points.Leaves.Text,
                points.Leaves.Positions[leaf],
                Math.Min(points.Lengths[leaf], Model.Depth),
                governing
            );
            int deepest = governing[^1].Node;
            foreach ((int symbol, long count) in points.Rows[leaf])
            {
                double chance = 0;
                foreach ((int node, double weight) in governing)
                {
                    if (weight > Negligible)
                    {
                        chance +=
                            node < 0
                                ? weight / Model.Alphabet.Count
                                : weight
                                    * (counts.Find(node, symbol).Count + Model.Concentration)
                                    / (counts.Total(node) + priorTotal);
                    }
                }

                loss -= count * Math.Log(chance);
                if (deepest >= 0 && counts.Total(deepest) > 0)
                {
                    matches.Add((count, counts.Find(deepest, symbol).Count / (counts.Total(deepest) * chance)));
                }
            }
        }

        return (loss - CopyingGain(CollectionsMarshal.AsSpan(matches))) / other.Model.Observations;
    }

    /// <summary>The same given some columns, with no copying.</summary>
    private static double Given(ConditionalModel model, ConditionalModel other, Work work)
    {
        Codes[] answers = model.Answers(model.Comparable(other.Data, work.Quiet), work.Quiet);
        TrieInput points = other.Fitted.Points;
        double[] probabilities = new FixedGivenPredictor(model.Fitted, points, answers).Probabilities(
            points,
            points.Positions(),
            "Predicting",
            work.Quiet
        );
        return -probabilities.Where(one => one > 0).Sum(Math.Log) / other.Observations;
    }

    /// <summary>The log likelihood gained by the best share of copying, which bisection finds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double CopyingGain(ReadOnlySpan<(double Count, double Ratio)> matches)
    {
        double share = 0;
        for (double step = 0.5; step > SharePrecision; step /= 2)
        {
            double slope = 0;
            foreach ((double count, double ratio) in matches)
            {
                slope += count * (ratio - 1) / (1 + ((share + step) * (ratio - 1)));
            }

            share += slope > 0 ? step : 0;
        }

        double saving = 0;
        foreach ((double count, double ratio) in matches)
        {
            saving += count * Math.Log(1 + (share * (ratio - 1)));
        }

        return saving;
    }

    /// <summary>A model's whole contexts, and what followed each.</summary>
    private sealed class LeafCounts
    {
        public LeafCounts(Model model)
        {
            Leaves = model.ListLeaves(Work.None);
            Rows = Array.ConvertAll(Leaves.Nodes, model.Leaves.Counts.Row);
            Lengths = Array.ConvertAll(Leaves.Nodes, model.Posterior.Trie.Depth);
        }

        public LeafList Leaves { get; }

        public SymbolCount[][] Rows { get; }

        public int[] Lengths { get; }
    }
}
