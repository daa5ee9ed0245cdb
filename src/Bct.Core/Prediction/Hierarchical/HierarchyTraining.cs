using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Bct.Prediction;

/// <summary>
/// Learns the hierarchical method's prior and odds by predicting each of a model's observations from all the others.
/// That needs only the counts, and the result does not depend on the order. Of many observations, an even sample is
/// taken.
/// </summary>
internal sealed class HierarchyTraining(HierarchyData data, HierarchyNodes nodes, Work work)
{
    // The contexts, over all sampled paths, on which the prior is chosen; and on which the odds are then learnt.
    private const int ContextsForPrior = 200_000;
    private const int ContextsForOdds = 3_000_000;
    private const int FewestPaths = 2000;

    // The settings are logs and log odds, which beyond this are as good as infinite.
    private const int LargestSetting = 15;

    // Of each setting about its usual value: wide, so that it matters only where the data says little.
    private const int PriorVariance = 4;

    // The search stops on a relative change, so it sees 1 plus the loss for each path, counting so many more.
    private const int SpareLoss = 100;
    private const double Tolerance = 2e-5;

    // Each try is a pass over the sample.
    private const int MostTries = 250;

    private delegate void PathVisitor(ReadOnlySpan<ContextCounts> path);

    public HierarchyPrior Run()
    {
        List<ContextCounts> pathCounts = [];
        List<int> lengths = [];
        Sample(ContextsForPrior, path =>
        {
            pathCounts.AddRange(path);
            lengths.Add(path.Length);
        });
        HierarchyPrior prior = Choose(pathCounts, lengths);
        nodes.ResetOdds(prior.Odds);
        Sample(ContextsForOdds, path => prior.Weigh(path, nodes.Odds));
        return prior;
    }

    /// <summary>A weak normal prior keeps the settings sensible where the data says little.</summary>
    private HierarchyPrior Choose(List<ContextCounts> pathCounts, List<int> lengths)
    {
        // In the order that HierarchyPrior takes them.
        var usual = Vector<double>.Build.DenseOfArray([0, 1, 0, 0, -1, 1, 0]);
        (HierarchyPrior? Prior, Vector<double> Point, double Cost) best = (null, usual, double.PositiveInfinity);
        int tries = 0;
        double Cost(Vector<double> point)
        {
            const int UsualTries = 150;
            work.Report("Learning discounts", tries++, UsualTries);
            var prior = new HierarchyPrior(
                point.Map(value => Math.Clamp(value, -LargestSetting, LargestSetting)),
                data.Depth,
                data.Model.Alphabet.Count
            );
            double cost =
                Loss(prior, CollectionsMarshal.AsSpan(pathCounts), lengths)
                + (Math.Pow((point - usual).L2Norm(), 2) / (2 * PriorVariance));
            best = cost < best.Cost ? (prior, point.Clone(), cost) : best;
            return 1 + (cost / (lengths.Count + SpareLoss));
        }

        void SearchFrom(Vector<double> start)
        {
            try
            {
                NelderMeadSimplex.Minimum(
                    ObjectiveFunction.Value(Cost),
                    start,
                    Vector<double>.Build.Dense(start.Count, 1),
                    Tolerance,
                    MostTries
                );
            }
            catch (MaximumIterationsException)
            {
                // The best point so far serves.
            }
        }

        // While the root is not split, the other settings change nothing. So try too from where a split costs least.
        SearchFrom(usual);
        Loss(best.Prior!, CollectionsMarshal.AsSpan(pathCounts), lengths);
        if (nodes.Odds[0].Split.Against > 0.5)
        {
            SearchFrom(Vector<double>.Build.DenseOfArray([best.Point[0], 0, 0, -4, 8, -4, best.Point[6]]));
        }

        return best.Prior!;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Loss(HierarchyPrior prior, ReadOnlySpan<ContextCounts> pathCounts, List<int> lengths)
    {
        nodes.ResetOdds(prior.Odds);
        double loss = 0;
        foreach (int length in lengths)
        {
            loss -= Math.Log(prior.Weigh(pathCounts[..length], nodes.Odds));
            pathCounts = pathCounts[length..];
        }

        return loss;
    }

    /// <summary>
    /// Walks the observations in the order of their contexts, and passes over whole contexts between those it takes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(int contexts, PathVisitor visit)
    {
        double paths = data.Thoroughness * Math.Max(FewestPaths, contexts / (data.Depth + 1));
        double stride = Math.Max(1, data.Observations / paths);
        double due = stride / 2;
        int[] path = new int[data.Depth + 1];
        var pathCounts = new ContextCounts[path.Length];
        List<(int Symbol, int Node)> children = [];
        var pending = new Stack<(int Parent, int Symbol, long Total)>([(-1, 0, data.Observations)]);
        while (pending.TryPop(out var next))
        {
            if (due >= next.Total)
            {
                due -= next.Total;
                continue;
            }

            work.Cancellation.ThrowIfCancellationRequested();
            int node = next.Parent < 0 ? 0 : nodes.Child(next.Parent, next.Symbol, null);
            int depth = nodes[node].Place.Depth;
            path[depth] = node;
            if (next.Total > 1 && !nodes[node].Place.IsEnd)
            {
                data.Model.Posterior.Trie.SeenChildren(nodes[node].Place, children);
                foreach ((int symbol, int child) in children)
                {
                    pending.Push((node, symbol, data.Counts.Total(child)));
                }

                continue;
            }

            for (int entry = nodes[node].FirstEntry; entry >= 0; entry = nodes.Entry(entry).Next)
            {
                for (; due < nodes.Entry(entry).Count; due += stride)
                {
                    visit(
                        LeftOut(
                            path.AsSpan(0, next.Total > 1 ? depth + 1 : depth),
                            nodes.Entry(entry).Symbol,
                            pathCounts
                        )
                    );
                }

                due -= nodes.Entry(entry).Count;
            }
        }
    }

    /// <summary>What some contexts would know of a symbol without one of its observations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<ContextCounts> LeftOut(ReadOnlySpan<int> path, int symbol, ContextCounts[] room)
    {
        int goneBelow = 1;
        for (int depth = path.Length - 1; depth >= 0; depth--)
        {
            ContextCounts seen = nodes.CountsOf(path[depth], symbol);
            int gone = seen.Count == 1 ? 1 : 0;
            room[depth] = seen with
            {
                Count = seen.Count - 1,
                Total = seen.Total - 1,
                Kinds = seen.Kinds - gone,
                Spread = seen.Spread - goneBelow,
                SpreadTotal = seen.SpreadTotal - goneBelow,
            };
            goneBelow = gone;
        }

        return room.AsSpan(0, path.Length);
    }
}
