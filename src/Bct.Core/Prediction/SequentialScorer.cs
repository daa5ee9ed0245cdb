using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Inference;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>
/// Predicts new points one at a time, learning from each, starting from a model that it only reads. It copies just the
/// part of the model that the new points touch, and keeps each node's odds of splitting, so a step takes no logarithm.
/// The points may come in any order.
/// </summary>
internal sealed class SequentialScorer
{
    // A leaf with less weight cannot change a law that sums to 1.
    private const double Negligible = 1e-18;

    // With so few symbols it pays to look, after each context, whether the deeper ones could still change the
    // likeliest.
    private const int FewSymbols = 16;

    // With more nodes than the processor's cache holds, the deepest few of a batch of points are fetched ahead.
    private const int CachedNodes = 1 << 13;
    private const int Batch = 32;
    private const int FetchedLevels = 5;

    // Taking a step back costs about as much as copying so many nodes. Very few steps never pay for a copy.
    private const int NodesPerStep = 100;
    private const int FewSteps = 64;

    private readonly Codes text;
    private readonly int[] leafAt;
    private readonly int[] copyOf;
    private readonly WritableCounts counts;

    // The same table when it is of the commonest kind, whose calls can be inlined.
    private readonly DenseCounts<int>? narrowCounts;
    private readonly double concentration;
    private readonly double priorTotal;
    private readonly Stack<(int Node, Node Was, int Symbol)> journal = new();
    private Node[] nodes;
    private int nodeCount;
    private (Node[] Nodes, WritableCounts Counts)? start;
    private (LeadingSymbols Leading, CountMixture Law)? race;
    private bool remembers;
    private int[] path = new int[16];

    /// <param name="input">The new points, in the model's alphabet, depth and padding.</param>
    public SequentialScorer(Model model, TrieInput input, Work work)
    {
        text = input.Text;
        concentration = model.Concentration;
        priorTotal = model.Concentration * input.Symbols;
        (ContextTrie trie, leafAt) = TrieBuilder.Build(input, work);
        copyOf = new int[trie.NodeCount];
        nodes = new Node[trie.NodeCount];
        counts = WritableCounts
            .Empty(trie.NodeCount, input.Symbols, trie.Complete is not null)
            .WithRoomFor(model.Observations + input.Points);
        narrowCounts = counts as DenseCounts<int>;
        Copy(model, trie, work);
    }

    /// <summary>
    /// Prepares for about so many steps that <see cref="Rewind"/> will take back: few are remembered one by one, many
    /// by a copy of the start.
    /// </summary>
    public void Begin(long steps)
    {
        remembers = NodesPerStep * steps < nodes.Length || steps < FewSteps;
        start ??= remembers ? null : ([.. nodes], counts.Clone());
    }

    /// <summary>The probability of the point at a position, given all before; then it counts as seen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Learn(int position) => Learn(position, []);

    /// <summary>
    /// The same, and into <paramref name="law"/>, unless it is empty, the probability that each symbol had.
    /// </summary>
    /// <param name="leaderOnly">Whether the law need only be right about which symbol is likeliest.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Learn(int position, Span<double> law, bool leaderOnly = false)
    {
        if (position % Batch == 0 && nodes.Length > CachedNodes)
        {
            Prefetch(position);
        }

        Node[] all = nodes;
        int symbol = text[position];
        int leaf = copyOf[leafAt[position]];
        if (!law.IsEmpty)
        {
            Predict(leaf, law, leaderOnly && law.Length <= FewSymbols);
        }

        double mixed = 0;
        for (int at = leaf; at >= 0; at = all[at].Parent)
        {
            ref Node node = ref all[at];
            if (remembers)
            {
                journal.Push((at, node, symbol));
            }

            long seen = narrowCounts is not null ? narrowCounts.Increment(at, symbol) : counts.Increment(at, symbol);
            double count = seen + concentration;
            double total = node.Total++ + priorTotal;
            double own = count / total;
            double below = mixed;
            if (at == leaf)
            {
                mixed = own;
                continue;
            }

            mixed = (node.Stop * own) + (node.Odds.For(node.Stop) * below);
            node.Odds.Multiply(below * (total / count));
            node.Stop = node.Odds.Against;
        }

        return mixed;
    }

    /// <summary>
    /// The likeliest of many symbols at a position. It must be asked of every point just before it is learnt, and none
    /// rewound.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Expect(int position)
    {
        (LeadingSymbols leading, CountMixture law) = race ??= (
            new LeadingSymbols(counts, nodeCount),
            new CountMixture(counts)
        );
        int leaf = copyOf[leafAt[position]];
        int length = ListPath(leaf);
        law.Clear();
        for (var leaves = new PathLeaves(this, length); leaves.MoveNext(); )
        {
            law.Add(leaves.Node, leaves.Weight, concentration);
        }

        int likeliest = leading.Likeliest(law);
        foreach (int node in path.AsSpan(0, length))
        {
            leading.Raise(node, text[position], counts.Find(node, text[position]).Count + 1);
        }

        return likeliest;
    }

    /// <summary>Forgets all that was learnt since <see cref="Begin"/>.</summary>
    public void Rewind()
    {
        if (!remembers)
        {
            start!.Value.Nodes.CopyTo(nodes, 0);
            counts.CopyFrom(start.Value.Counts);
        }

        while (journal.TryPop(out var step))
        {
            nodes[step.Node] = step.Was;
            counts.Add(step.Node, step.Symbol, -1);
        }
    }

    /// <summary>
    /// Fetches the deepest nodes of a batch of points side by side, which is quicker than waiting for each in its turn.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prefetch(int first)
    {
        Span<int> batch = stackalloc int[Batch];
        batch = batch[..Math.Min(Batch, leafAt.Length - first)];
        Node[] all = nodes;
        for (int i = 0; i < batch.Length; i++)
        {
            // A position that is not scored has no leaf.
            batch[i] = (uint)leafAt[first + i] < (uint)copyOf.Length ? copyOf[leafAt[first + i]] : 0;
        }

        for (int level = 0; level < FetchedLevels; level++)
        {
            foreach (ref int at in batch)
            {
                narrowCounts?.Prefetch(at);
                at = Math.Max(all[at].Parent, 0);
            }
        }
    }

    /// <summary>By how much the greatest exceeds the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Lead(ReadOnlySpan<double> law)
    {
        double first = 0;
        double second = 0;
        foreach (double value in law)
        {
            (first, second) = value > first ? (value, first) : (first, value > second ? value : second);
        }

        return first - second;
    }

    /// <summary>Lists the nodes from a leaf up to the root, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ListPath(int leaf)
    {
        int length = 0;
        for (int at = leaf; at >= 0; at = nodes[at].Parent)
        {
            Arrays.Reserve(ref path, length + 1);
            path[length++] = at;
        }

        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict(int leaf, Span<double> law, bool leaderOnly)
    {
        law.Clear();
        double shared = 0;
        for (var leaves = new PathLeaves(this, ListPath(leaf)); leaves.MoveNext(); )
        {
            counts.AddTo(law, leaves.Node, leaves.Weight);
            shared += leaves.Weight * concentration;
            if (leaderOnly && leaves.Reach + Doubles.Rounding < Lead(law))
            {
                return;
            }
        }

        foreach (ref double probability in law)
        {
            probability += shared;
        }
    }

    /// <summary>
    /// Walks the new points' trie and the model's together. An edge is cut wherever the model branches or leaves it,
    /// so that all contexts of one copied node have the same counts, now and after any of the new points.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(Model model, ContextTrie trie, Work work)
    {
        TreePosterior posterior = model.Posterior;
        ContextTrie known = model.Posterior.Trie;
        CountTable knownCounts = model.Leaves.Counts;
        var pending = new Stack<(int Node, Place Top, int Parent)>([(trie.Root, known.RootPlace, -1)]);
        for (int made = 0; pending.TryPop(out var at); made++)
        {
            if (made % StepsPerReport.Medium == 0)
            {
                work.Report("Preparing to predict", made, trie.NodeCount);
            }

            int depth = trie.Depth(at.Node);
            Place top = at.Top;
            Place bottom = top with
            {
                Depth =
                    top.Node < 0 || top.Depth == depth
                        ? depth
                        : known.AgreesTo(top.Node, top.Depth, text, trie.Label(at.Node), depth),
            };
            Arrays.Reserve(ref nodes, made + 1);
            counts.AddNode(made, -1);
            nodeCount = made + 1;
            var odds = ScaledOdds.FromLog(
                posterior.Prior.LogPassOdds(bottom.Depth - top.Depth + 1, posterior.LogRatio(bottom))
            );
            nodes[made] = new Node
            {
                Parent = at.Parent,
                Odds = odds,
                Stop = odds.Against,
            };
            if (top.Node >= 0)
            {
                nodes[made].Total = knownCounts.Total(top.Node);
                counts.Add(made, knownCounts.Row(top.Node));
            }

            if (bottom.Depth < depth)
            {
                pending.Push((at.Node, known.Child(bottom, trie.SymbolAt(at.Node, bottom.Depth + 1)), made));
                continue;
            }

            copyOf[at.Node] = made;
            foreach (int child in trie.Children(at.Node))
            {
                pending.Push((child, known.Child(bottom, trie.SymbolAt(child, depth + 1)), made));
            }
        }
    }

    /// <summary>The nodes of the listed path that may be its leaf, from the root down.</summary>
    private struct PathLeaves(SequentialScorer scorer, int length)
    {
        private int left = length;

        public int Node { get; private set; }

        /// <summary>Of one of its counts in the law.</summary>
        public double Weight { get; private set; }

        /// <summary>The probability that the leaf lies deeper.</summary>
        public double Reach { get; private set; } = 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (left > 0 && Reach > Negligible)
            {
                Node = scorer.path[--left];
                ref Node node = ref scorer.nodes[Node];
                double stop = left == 0 ? 1 : node.Stop;
                if (stop > Negligible)
                {
                    Weight = Reach * stop / (node.Total + scorer.priorTotal);
                    Reach *= node.Odds.For(stop);
                    return true;
                }
            }

            return false;
        }
    }

    private struct Node
    {
        /// <summary>Of splitting every context of the node, against stopping at one.</summary>
        public ScaledOdds Odds;
        public int Parent;
        public double Stop;
        public long Total;
    }
}
