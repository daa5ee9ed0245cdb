using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// The random walk and jump samplers of Kontoyiannis et al. (2022). A proposal is accepted with probability min(1,
/// π(T') q(T', T) / π(T) q(T, T')), q being the whole proposal law: a step with probability 1 - p and a jump to one of
/// the k best trees with probability p. A step splits a leaf or joins the children of a node that has only leaves, each
/// kind with probability 1/2, or 1 when the other is impossible.
/// </summary>
internal sealed class MarkovSampler
{
    private readonly TreeModel model;
    private readonly ContextTrie trie;
    private readonly Work work;
    private readonly RandomSource random;
    private readonly LeafSnapshots snapshots;
    private readonly double jump;
    private readonly State[] best;
    private readonly HashSet<TreeShape> bestShapes;
    private State state;

    public MarkovSampler(TreeModel model, SamplerOptions options, long seed, Work work)
    {
        this.model = model;
        trie = model.Posterior.Trie;
        this.work = work;
        random = new RandomSource(seed);
        snapshots = new LeafSnapshots(model.Posterior.Leaves);
        jump = options.Method == SamplerMethod.Jump ? options.JumpProbability : 0;
        if (options.Prior || (options.Method == SamplerMethod.Jump && jump is not (> 0 and < 1)))
        {
            throw BctException.Argument(
                "BadSampler",
                options.Prior
                    ? "The prior is sampled exactly, so -Prior goes with -Method Exact."
                    : "-JumpProbability must lie strictly between 0 and 1."
            );
        }

        best =
        [
            .. model
                .GetMapTrees(jump > 0 ? options.Top : 1, work.Quiet)
                .Select(tree => StateOf(model.Splits(tree.Shape))),
        ];
        bestShapes = [.. best.Select(tree => tree.Tree.Shape)];
        state = best[0];
        for (long step = 0; step < options.BurnIn; step++)
        {
            work.Report("Burning in", step, options.BurnIn);
            Step();
        }
    }

    public Chain Draw(long index)
    {
        bool accepted = Step();
        GrownTree tree = state.Tree;
        LeafFamily family = model.Posterior.Leaves.Family;
        Leaf[] leaves = snapshots.Of(tree.Leaves);
        return new Chain(model.Name, family, tree.Shape, leaves, Chain.Draw(family, tree.Shape, leaves, random, work))
        {
            Index = index,
            LogPosterior = state.LogPosterior,
            LogPrior = tree.LogPrior(model.Posterior.Prior),
            Accepted = accepted,
        };
    }

    /// <summary>
    /// The choices after reversing one: splitting a leaf adds those of its children, and joining drops them.
    /// </summary>
    private static bool[] Reversed(State from, int choice) =>
        from.Splits[choice]
            ? [.. from.Splits.AsSpan(0, choice), false, .. from.Splits.AsSpan(choice + 1 + from.Children[choice])]
            :
            [
                .. from.Splits.AsSpan(0, choice),
                true,
                .. new bool[from.Children[choice]],
                .. from.Splits.AsSpan(choice + 1),
            ];

    private bool Step()
    {
        State proposed;
        if (random.Uniform() < jump)
        {
            proposed = best[random.Below(best.Length)];
        }
        else
        {
            List<int> moves =
                state.Joinable.Count == 0 || (state.Splittable.Count > 0 && random.Uniform() < 0.5)
                    ? state.Splittable
                    : state.Joinable;
            if (moves.Count == 0)
            {
                return false;
            }

            proposed = StateOf(Reversed(state, moves[random.Below(moves.Count)]));
        }

        bool accepted =
            Math.Log(random.Uniform())
            < proposed.LogPosterior
                - state.LogPosterior
                + Math.Log(Proposal(proposed, state) / Proposal(state, proposed));
        state = accepted ? proposed : state;
        return accepted;
    }

    private double Proposal(State from, State to)
    {
        int differs = from.Splits.AsSpan().CommonPrefixLength(to.Splits);
        (List<int> moves, List<int> others) =
            differs < from.Splits.Length && from.Splits[differs]
                ? (from.Joinable, from.Splittable)
                : (from.Splittable, from.Joinable);
        bool neighbours = moves.BinarySearch(differs) >= 0 && Reversed(from, differs).AsSpan().SequenceEqual(to.Splits);
        return (neighbours ? (1 - jump) * (others.Count == 0 ? 1 : 0.5) / moves.Count : 0)
            + (jump > 0 && bestShapes.Contains(to.Tree.Shape) ? jump / best.Length : 0);
    }

    private State StateOf(bool[] splits)
    {
        int[] children = new int[splits.Length];
        List<int> splittable = [];
        List<int> joinable = [];
        (GrownTree tree, double logPosterior) = model.Measure(
            (place, choice) =>
            {
                children[choice] = place.Depth + 1 < trie.MaxDepth ? trie.Symbols : 0;
                (
                    !splits[choice] ? splittable
                    : splits.AsSpan(choice + 1, children[choice]).Contains(true) ? null
                    : joinable
                )?.Add(choice);
                return splits[choice];
            },
            ExactSampler.WayOut,
            work
        );
        return new State(splits, children, splittable, joinable, tree, logPosterior);
    }

    /// <param name="Splits">The tree as its choices, in the order of their contexts.</param>
    /// <param name="Children">For each choice, how many of the context's children are choices too.</param>
    private sealed record State(
        bool[] Splits,
        int[] Children,
        List<int> Splittable,
        List<int> Joinable,
        GrownTree Tree,
        double LogPosterior
    );
}
