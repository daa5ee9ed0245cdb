using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Prediction;

namespace Bct.Entropy;

/// <summary>
/// What the hierarchical predictor pays on observations that it has not seen, in nats each. They are picked at random
/// and taken out of the counts, so a saved model gives the same figure as its data.
/// </summary>
internal static class HeldOutLoss
{
    // Half are held out, as in Measure-BctPrediction, up to the number that gives the loss to a few parts in a
    // thousand.
    private const int MostPoints = 50_000;

    // The contexts that the held-out points may pass through in all, which bounds the cost of a great depth.
    private const int MostContexts = 1_000_000;

    // A tenth of the usual training changes the loss by far less than its own error.
    private const double Thoroughness = 0.1;

    /// <summary>
    /// The loss and the variance of its error; null for a model with too few observations to have one.
    /// </summary>
    /// <param name="order">The memory that the data has shown. The predictor may use a default depth's more.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static MeanVariance? Of(Model model, int order, LeafSurprises surprises, Work work)
    {
        int depth = Math.Min(model.Depth, order + ModelOptions.DefaultDepth);
        int count = (int)Math.Min(model.Observations / 2, Math.Min(MostPoints, 1 + (MostContexts / (model.Depth + 1))));
        if (count == 0)
        {
            return null;
        }

        PointSample.Point[] points = PointSample.Of(model, count, new RandomSource(0), work);
        var data = new HierarchyData(model, new Remainder(model.Leaves.Counts, points), depth, Thoroughness);
        var method = new HierarchicalMethod(data, count, work);
        var text = new Codes();
        double[] losses = new double[count];
        double[] usual = new double[count];
        for (int i = 0; i < count; i++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            points[i].AddPast(model.Posterior.Trie, text);
            text.Add(points[i].Symbol);
            losses[i] = -Math.Log(method.Probability(text, text.Length - 1));
            usual[i] = surprises.At(text, text.Length - 1);
        }

        return Controlled(losses, usual, surprises.Overall(lessRoot: false).Mean);
    }

    /// <summary>
    /// The mean loss, less the part that a regression puts down to the sample's being more surprising than all the
    /// data.
    /// </summary>
    private static MeanVariance Controlled(double[] losses, double[] surprises, double overall)
    {
        double meanLoss = losses.Average();
        double meanSurprise = surprises.Average();
        double spread = surprises.Sum(one => (one - meanSurprise) * (one - meanSurprise));
        double shared = losses.Zip(surprises, (loss, one) => (loss - meanLoss) * (one - meanSurprise)).Sum();

        // The two measure the same thing, so a slope outside 0 to 1 is the noise of a sample with few surprises.
        double slope = spread > 0 ? Math.Clamp(shared / spread, 0, 1) : 1;
        double left = losses
            .Zip(surprises, (loss, one) => Math.Pow(loss - meanLoss - (slope * (one - meanSurprise)), 2))
            .Average();
        return new MeanVariance(Math.Max(0, meanLoss - (slope * (meanSurprise - overall))), left / losses.Length);
    }

    /// <summary>A model's counts without some of its observations.</summary>
    private sealed class Remainder : INodeCounts
    {
        private readonly CountTable counts;
        private readonly Dictionary<int, long> totals = [];
        private readonly Dictionary<long, long> cells = [];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Remainder(CountTable counts, PointSample.Point[] without)
        {
            this.counts = counts;
            foreach ((int[] nodes, int symbol) in without)
            {
                foreach (int node in nodes)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(totals, node, out _)++;
                    CollectionsMarshal.GetValueRefOrAddDefault(cells, KeyNumbers.Pair(node, symbol), out _)++;
                }
            }
        }

        public long Total(int node) => counts.Total(node) - totals.GetValueOrDefault(node);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public SymbolCount[] Row(int node)
        {
            SymbolCount[] row = counts.Row(node);
            if (!totals.ContainsKey(node))
            {
                return row;
            }

            List<SymbolCount> left = new(row.Length);
            foreach ((int symbol, long count) in row)
            {
                if (count - cells.GetValueOrDefault(KeyNumbers.Pair(node, symbol)) is > 0 and long rest)
                {
                    left.Add(new SymbolCount(symbol, rest));
                }
            }

            return [.. left];
        }
    }
}
