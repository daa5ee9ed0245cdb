using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <param name="Beta">Null for the papers'.</param>
internal readonly record struct SymbolPrior(double? Beta, double Concentration);

/// <summary>
/// The log evidence of a trie's counts as a function of the prior, within 1e-8 a node. Walking the trie is most of the
/// cost, so one walk weighs it under eight priors.
/// </summary>
/// <param name="splits">The only nodes that may be split; null for all.</param>
internal sealed class EvidenceSurface(ContextTrie trie, CountTable counts, HashSet<int>? splits, Work work)
{
    private const string Activity = "Tuning the prior";

    // A smaller walk is not worth the cost of starting other cores.
    private const int NodesForCores = 1 << 14;

    /// <summary>For up to eight priors.</summary>
    public double[] At(params SymbolPrior[] priors)
    {
        SymbolPrior[] lanes = [.. priors, .. Enumerable.Repeat(priors[0], Lanes.Count - priors.Length)];
        int nodes = splits?.Count ?? trie.NodeCount;
        var walk = new Walk(trie, counts, splits, lanes, nodes, work);
        Vector512<double> evidence = nodes < NodesForCores ? walk.Weigh(trie.Root) : walk.WeighOnCores(trie.Root);
        return [.. priors.Select((_, lane) => evidence[lane])];
    }

    private sealed class Walk
    {
        private const int TabledContexts = 16;

        private readonly ContextTrie trie;
        private readonly CountTable counts;
        private readonly HashSet<int>? splits;
        private readonly Work work;
        private readonly LaneScore score;
        private readonly TreePrior[] priors;
        private readonly Vector512<double> logSplit;
        private readonly Vector512<double>[] logStopWithin;

        public Walk(
            ContextTrie trie,
            CountTable counts,
            HashSet<int>? splits,
            SymbolPrior[] lanes,
            int nodes,
            Work work
        )
        {
            this.trie = trie;
            this.counts = counts;
            this.splits = splits;
            this.work = work;
            score = new LaneScore(trie.Symbols, Array.ConvertAll(lanes, lane => lane.Concentration), nodes);
            priors = new TreePrior[lanes.Length];
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                int same = Array.FindIndex(lanes, other => other.Beta == lanes[lane].Beta);
                priors[lane] = same < lane ? priors[same] : new TreePrior(trie.Symbols, lanes[lane].Beta);
            }

            logSplit = Lanes.Of(lane => priors[lane].LogSplit);
            logStopWithin = [.. Enumerable.Range(0, TabledContexts).Select(LogStopWithin)];
        }

        public Vector512<double> WeighOnCores(int node)
        {
            var children = new List<int>();
            foreach (int child in trie.Children(node))
            {
                children.Add(child);
            }

            var weights = new Vector512<double>[children.Count];
            Cores.For(weights.Length, i => weights[i] = Weigh(children[i]));
            return Weighted(node, counts.Score(node, score, out _), weights.Aggregate((sum, weight) => sum + weight));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Vector512<double> Weigh(int node)
        {
            var open = new Frame[8];
            int top = -1;
            for (long visited = 1; ; visited++)
            {
                if (visited % StepsPerReport.Quick == 0)
                {
                    work.Report(Activity, visited, trie.NodeCount);
                }

                // Below a context seen once, every tree has the same evidence.
                Vector512<double> weight = counts.Score(node, score, out long points);
                ContextTrie.ChildList children = trie.Children(node);
                if (points > 1 && children.MoveNext())
                {
                    if (splits is null || splits.Contains(node))
                    {
                        Arrays.Reserve(ref open, ++top + 1);
                        open[top] = new Frame
                        {
                            Node = node,
                            Own = weight,
                            Children = children,
                        };
                        node = children.Current;
                        continue;
                    }

                    weight += logStopWithin[1];
                }

                for (; top >= 0; top--)
                {
                    ref Frame frame = ref open[top];
                    frame.Below += weight;
                    if (frame.Children.MoveNext())
                    {
                        node = frame.Children.Current;
                        break;
                    }

                    weight = Weighted(frame.Node, frame.Own, frame.Below);
                }

                if (top < 0)
                {
                    return weight;
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector512<double> Weighted(int node, Vector512<double> own, Vector512<double> below)
        {
            int contexts = trie.Complete is null ? trie.Depth(node) - trie.Top(node) + 1 : 1;
            Vector512<double> logStop = contexts < TabledContexts ? logStopWithin[contexts] : LogStopWithin(contexts);
            return Lanes.LogAdd(own + logStop, below + (logSplit * contexts));
        }

        private Vector512<double> LogStopWithin(int contexts) => Lanes.Of(lane => priors[lane].LogStopWithin(contexts));

        private struct Frame
        {
            public Vector512<double> Own;
            public Vector512<double> Below;
            public ContextTrie.ChildList Children;
            public int Node;
        }
    }
}
