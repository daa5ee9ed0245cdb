using System.Runtime.CompilerServices;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// The law of the height of the subtree at each context, from the leaves up: the height is 0 if the context stops, else
/// one more than the greatest among its children. Each law holds both P(height = k) and P(height ≤ k), so that no
/// probability is found by subtraction, and holds them as logarithms.
/// </summary>
internal sealed class OrderPosterior
{
    // Below this depth, a context that the tree reaches with a probability under e^-50 (beyond the prior's own decay)
    // counts as unseen. That moves no probability by more than about 1e-15.
    private const int AlwaysFollowed = 64;
    private const double LogNegligible = -50;

    // Each context combines whole laws, and so is slow.
    private const int ContextsPerReport = 64;

    private readonly TreePosterior posterior;
    private readonly ContextTrie trie;
    private readonly Work work;
    private readonly List<(int Symbol, int Node)> seen = [];

    // The log of the factor by which each further level lowers the chance that an unseen context gets there; 0 if none
    // does.
    private readonly double decay;

    // The depth to which the laws are worked out.
    private readonly int horizon;

    // For one unseen context with no depth limit: its law, and ln P(height > k).
    private readonly Height[] unseen;
    private readonly double[] unseenAbove;
    private readonly Dictionary<int, Height[]> unseenGroups = [];

    public OrderPosterior(TreePosterior posterior, Work work)
    {
        this.posterior = posterior;
        trie = posterior.Trie;
        this.work = work;
        TreePrior prior = posterior.Prior;
        decay = Math.Min(0, Math.Log(trie.Symbols) + prior.LogSplit);
        horizon = Horizon();
        unseen = new Height[horizon + 1];
        unseenAbove = new double[horizon + 1];
        unseen[0] = new Height(prior.LogStop, prior.LogStop);
        unseenAbove[0] = prior.LogSplit;
        for (int k = 1; k < unseen.Length; k++)
        {
            unseen[k] = Below(prior.LogStop, prior.LogSplit, Greatest(unseen[k - 1], trie.Symbols));
            unseenAbove[k] = prior.LogSplit + LogAny(unseenAbove[k - 1], trie.Symbols);
        }
    }

    public OrderProbability[] Rows(string name) =>
        [
            .. Extended(RootLaw())
                .Select(
                    (height, order) =>
                        new OrderProbability(name, order, Math.Min(height.Exactly, 0), Math.Min(height.AtMost, 0))
                ),
        ];

    /// <summary>ln P(at least one of so many independent events), each with this log probability.</summary>
    private static double LogAny(double log, int count) =>
        count == 0 ? double.NegativeInfinity
        : log < -LogMath.Negligible ? log + Math.Log(count)
        : LogMath.OneMinus(count * LogMath.OneMinus(Math.Min(log, 0)));

    /// <summary>Of the greatest of so many independent heights with one law.</summary>
    private static Height Greatest(Height one, int count) =>
        new((count * one.AtMost) + LogAny(one.Exactly - one.AtMost, count), count * one.AtMost);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Height Below(double logStop, double logSplit, Height children) =>
        new(logSplit + children.Exactly, LogMath.Add(logStop, logSplit + children.AtMost));

    /// <summary>Replaces a law by that of the greater of its height and an independent other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(Height[] law, Height[] other)
    {
        double lower = double.NegativeInfinity;
        for (int k = 0; k < law.Length; k++)
        {
            Height own = law[k];
            law[k] = new Height(
                LogMath.Add(own.Exactly + other[k].AtMost, lower + other[k].Exactly),
                own.AtMost + other[k].AtMost
            );
            lower = own.AtMost;
        }
    }

    /// <summary>
    /// The depth from which it is negligible that two branches get so far, so that the law falls by one factor at each
    /// level.
    /// </summary>
    private int Horizon()
    {
        double margin = Math.Ceiling(
            (LogNegligible - Math.Log((double)trie.NodeCount * AlwaysFollowed * trie.Symbols)) / decay
        );
        if (decay == 0 || !double.IsFinite(decay) || margin >= trie.MaxDepth)
        {
            return trie.MaxDepth;
        }

        int deepest = 0;
        var frames = new Stack<Frame>([Open(trie.RootPlace, 0)]);
        while (frames.TryPop(out Frame? frame))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            deepest = Math.Max(deepest, frame.Depth);
            foreach (Place child in frame.Pending)
            {
                frames.Push(Open(child, frame.LogReach + frame.LogSplit));
            }
        }

        return Math.Min(trie.MaxDepth, deepest + 1 + (int)margin);
    }

    /// <summary>
    /// Spreads the last level of a law, which took all that would have gone deeper, over the levels down to the model's
    /// depth.
    /// </summary>
    private Height[] Extended(Height[] law)
    {
        double beyond = law[^1].Exactly;
        Array.Resize(ref law, trie.MaxDepth + 1);
        for (int k = horizon; k < law.Length; k++)
        {
            double atLeast = k == horizon ? beyond : beyond + ((k - horizon) * decay);
            law[k] =
                k == trie.MaxDepth
                    ? new Height(atLeast, 0)
                    : new Height(atLeast + LogMath.OneMinus(decay), LogMath.OneMinus(atLeast + decay));
        }

        return law;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Height[] RootLaw()
    {
        if (trie.MaxDepth == 0)
        {
            return [default];
        }

        var stack = new Stack<Frame>([Open(trie.RootPlace, 0)]);
        for (long done = 0; ; done++)
        {
            Frame frame = stack.Peek();
            if (frame.Pending.TryPop(out Place child))
            {
                stack.Push(Open(child, frame.LogReach + frame.LogSplit));
                continue;
            }

            if (done % ContextsPerReport == 0)
            {
                work.Report("Finding the order", done, trie.NodeCount);
            }

            Height[] law = Close(stack.Pop());
            if (!stack.TryPeek(out Frame? parent))
            {
                return law;
            }

            if (parent.Children is null)
            {
                parent.Children = law;
            }
            else
            {
                Combine(parent.Children, law);
            }
        }
    }

    /// <summary>Sorts a context's children into those to follow and those whose law is the prior's.</summary>
    private Frame Open(Place place, double logReach)
    {
        double odds = posterior.LogSplitOdds(place);
        var frame = new Frame(place.Depth, logReach, LogMath.OfOdds(-odds), LogMath.OfOdds(odds));
        int depth = place.Depth + 1;
        if (
            depth < trie.MaxDepth
            && (
                depth <= AlwaysFollowed
                || logReach + frame.LogSplit > LogNegligible + (Math.Min(depth, 2 * AlwaysFollowed) * decay)
            )
        )
        {
            trie.SeenChildren(place, seen);
            foreach ((_, int node) in seen)
            {
                if (trie.Children(node).MoveNext() && posterior.Leaves.Observations(node) > 1)
                {
                    frame.Pending.Push(new Place(node, depth, false));
                }
            }
        }

        frame.Unseen = trie.Symbols - frame.Pending.Count;
        return frame;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Height[] Close(Frame frame)
    {
        int levels = horizon - frame.Depth;
        Height[]? children = frame.Children;
        if (frame.Unseen > 0)
        {
            if (!unseenGroups.TryGetValue(frame.Unseen, out Height[]? group))
            {
                unseenGroups[frame.Unseen] = group = Array.ConvertAll(unseen, height => Greatest(height, frame.Unseen));
            }

            // The last level takes all that would have gone deeper.
            Height[] others = group[..levels];
            others[^1] = new Height(levels == 1 ? 0 : LogAny(unseenAbove[levels - 2], frame.Unseen), 0);
            if (children is not null)
            {
                Combine(others, children);
            }

            children = others;
        }

        var law = new Height[levels + 1];
        law[0] = new Height(frame.LogStop, frame.LogStop);
        for (int k = 1; k <= levels; k++)
        {
            law[k] = Below(frame.LogStop, frame.LogSplit, children![k - 1]);
        }

        return law;
    }

    private readonly record struct Height(double Exactly, double AtMost);

    private sealed record Frame(int Depth, double LogReach, double LogStop, double LogSplit)
    {
        public Stack<Place> Pending { get; } = new();

        public int Unseen { get; set; }

        /// <summary>The law of the greatest height among the children finished so far.</summary>
        public Height[]? Children { get; set; }
    }
}
