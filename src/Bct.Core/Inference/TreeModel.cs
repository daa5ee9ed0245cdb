using Bct.Data;
using Bct.Leaves;
using Bct.Tries;

namespace Bct.Inference;

/// <summary>
/// The posterior over all trees given some data, whatever the leaves hold. Several threads may read one.
/// </summary>
public abstract partial class TreeModel
{
    // About what a listed tree takes: for itself, and for each of its nodes.
    private const int BytesPerTree = 200;
    private const long BytesPerNode = 16;

    private TreePosterior? posterior;

    /// <param name="posterior">Null for a model whose trees ask about more than the past.</param>
    private protected TreeModel(TreePosterior? posterior, int openRun)
    {
        this.posterior = posterior;
        OpenRun = openRun;
    }

    public abstract string Name { get; }

    /// <summary>The longest context considered.</summary>
    public abstract int Depth { get; }

    /// <summary>How its data was read. Files, lines and objects that meet it are read the same way.</summary>
    public ReadingPlan Plan { get; internal set; } = ReadingPlan.None;

    /// <summary>Over trees of the past alone. Whatever needs it is refused for a model with given columns.</summary>
    internal TreePosterior Posterior => posterior ?? throw GivenValues.Refusal("This command or method", Name);

    /// <summary>Held while the model changes.</summary>
    private protected object Gate { get; } = new();

    /// <summary>The trie's text from here on is the end of the run that more data would continue.</summary>
    internal int OpenRun { get; private set; }

    /// <summary>How much of that run is known, its start marker included.</summary>
    internal int OpenLength => Posterior.Trie.Text.Length - OpenRun;

    /// <summary>The last number before its transform, if the data had one and no gap followed.</summary>
    internal double? LastValue { get; set; }

    /// <summary>The most probable trees, best first, as many as exist up to <paramref name="top"/>.</summary>
    public IEnumerable<Tree> GetMapTrees(int top = 1, Work? work = null)
    {
        work ??= Work.None;
        if (top is < 1 or > Limits.Top)
        {
            throw BctException.Limit("BadTop", $"-Top must be from 1 to {Limits.Top:N0}; it is {top:N0}.");
        }

        return ListTrees(top, work);
    }

    /// <summary>The prior, posterior and scores of the proper tree with these leaves.</summary>
    public Tree MeasureTree(IEnumerable<string> contexts, Work? work = null)
    {
        ContextAlphabet alphabet = Posterior.Leaves.Family.Contexts;
        TreeShape shape = ProperTree.Of([.. contexts.Select(alphabet.Parse)], alphabet);
        RequireWithinDepth(shape.Depth);
        bool[] splits = Splits(shape);
        return Named((_, choice) => splits[choice], work ?? Work.None);
    }

    /// <summary>The same for the full tree of a Markov order.</summary>
    public Tree MeasureTree(int order, Work? work = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(order);
        RequireWithinDepth(order);
        return Named((place, _) => place.Depth < order, work ?? Work.None);
    }

    /// <summary>
    /// The exact posterior of the tree's depth, from 0 to the model's. For a tuned model, that of the deepest split
    /// that tells the data's points apart.
    /// </summary>
    public IReadOnlyList<OrderProbability> GetOrder(Work? work = null)
    {
        work ??= Work.None;
        OrderProbability[] orders = this is Model { Tuned: true } tuned
            ? SupportedOrder.Rows(Name, tuned.Supported(work).LogOrderLaw(work))
            : new OrderPosterior(Posterior, work).Rows(Name);
        DepthUse.ReviewOrder(this, orders, work);
        return orders;
    }

    /// <summary>Every context that occurs, parents first, with what follows it averaged over all trees.</summary>
    public virtual IEnumerable<ContextRow> GetContexts(
        int maxDepth = int.MaxValue,
        long minCount = 1,
        double level = Quantiles.DefaultLevel,
        Work? work = null
    ) =>
        Posterior.Unchanged(
            SeenContexts.List(this, maxDepth, Math.Max(minCount, 1), Quantiles.Tail(level), work ?? Work.None)
        );

    /// <summary>Draws of tree and parameters, made one by one as they are asked for.</summary>
    public IEnumerable<Chain> Sample(SamplerOptions? options = null, Work? work = null) =>
        Posterior.Unchanged(Draws(options ?? new SamplerOptions(), work ?? Work.None));

    /// <summary>Marks a gap: the next data starts a run of its own. Nothing may read the model meanwhile.</summary>
    public virtual void EndRun()
    {
        lock (Gate)
        {
            (OpenRun, LastValue) = (Posterior.Trie.Text.Length, null);
        }
    }

    public override string ToString() => PlainText.Visible(Name);

    internal LeafList ListLeaves(Work work) =>
        LeafList.Of(Posterior.Trie, node => Posterior.Leaves.Observations(node) > 0, work);

    /// <summary>Makes these symbols the open run, or its end if they are as many as the depth.</summary>
    internal void Open(Codes past)
    {
        ContextTrie trie = Posterior.Trie;
        OpenRun = trie.Text.Length;
        if (trie.Padded)
        {
            trie.Text.Add(trie.Symbols);
        }

        trie.Text.AddRange(past, 0, past.Length);
    }

    /// <summary>The end of the open run: as far back as the depth, or as asked.</summary>
    internal Codes OpenPast(int? most = null)
    {
        var past = new Codes();
        int length = Math.Min(OpenLength, most ?? Depth);
        past.AddRange(Posterior.Trie.Text, Posterior.Trie.Text.Length - length, length);
        return past;
    }

    internal static int CheckedDepth(int depth) =>
        depth is >= 0 and <= Limits.Depth
            ? depth
            : throw BctException.Limit("BadDepth", $"-Depth must be from 0 to {Limits.Depth:N0}; it is {depth:N0}.");

    /// <summary>
    /// The log posterior of the tree that a rule grows, summed from the odds of its own contexts, which keeps its
    /// digits when the evidence is huge.
    /// </summary>
    internal (GrownTree Tree, double LogPosterior) Measure(SplitRule splits, string wayOut, Work work)
    {
        double logPosterior = 0;
        GrownTree tree = new TreeGrower(Posterior.Trie, wayOut, work).Grow(
            (place, choice) =>
            {
                bool split = splits(place, choice);
                logPosterior += LogMath.OfOdds((split ? 1 : -1) * Posterior.LogSplitOdds(place));
                return split;
            }
        );
        return (tree, logPosterior);
    }

    /// <summary>A tree as the answers that a <see cref="SplitRule"/> would give.</summary>
    internal bool[] Splits(TreeShape shape) =>
        [
            .. shape
                .Walk()
                .Where(at =>
                    at.Context.Count < Depth && (at.Context.Count == 0 || at.Context[^1] < Posterior.Trie.Symbols)
                )
                .Select(at => !shape.IsLeaf(at.Node)),
        ];

    internal (GrownTree Tree, double LogPosterior) MeasureBest(Work work)
    {
        Maximiser maximiser = Posterior.Maximiser(work);
        return Measure((place, _) => maximiser.Splits(place), BestTrees.WayOut, work);
    }

    private protected virtual IEnumerable<Tree> ListTrees(int top, Work work) => Posterior.Unchanged(List(top, work));

    private IEnumerable<Chain> Draws(SamplerOptions options, Work work)
    {
        long seed = RandomSource.SeedOr(options.Seed);
        Func<long, Chain> draw =
            options.Method == SamplerMethod.Exact
                ? new ExactSampler(this, options.Prior, seed, work).Draw
                : new MarkovSampler(this, options, seed, work).Draw;
        for (long index = 0; index < options.Count; index++)
        {
            work.Report("Sampling", index, options.Count);
            yield return draw(index);
        }
    }

    private void RequireWithinDepth(int depth)
    {
        if (depth > Depth)
        {
            throw BctException.Argument(
                "TreeTooDeep",
                $"The tree has depth {depth}, but the model only considers trees up to depth {Depth}. "
                    + $"Fit it with -Depth {depth} or more."
            );
        }
    }

    private Tree Named(SplitRule splits, Work work)
    {
        (GrownTree tree, double logPosterior) = Measure(splits, "Name a smaller tree or a lower -Order.", work);
        double logOdds = Math.Max(0, MeasureBest(work).LogPosterior - logPosterior);
        return new Tree(
            Name,
            Posterior.Leaves.Family,
            tree.Shape,
            new LeafSnapshots(Posterior.Leaves).Of(tree.Leaves),
            null,
            tree.LogPrior(Posterior.Prior),
            logPosterior,
            logOdds
        );
    }

    private IEnumerable<Tree> List(int top, Work work)
    {
        (GrownTree best, double logBest) = MeasureBest(work);
        Limits.RequireMemory(
            top * (BytesPerTree + (BytesPerNode * (best.Shape.NodeCount + best.Shape.Arity))),
            $"Listing {top:N0} trees of about {best.Shape.LeafCount:N0} leaves",
            "Lower -Top."
        );
        var snapshots = new LeafSnapshots(Posterior.Leaves);
        int rank = 0;
        foreach (
            (GrownTree tree, double regret) in top == 1
                ? [(best, 0)]
                : BestTrees.List(Posterior.Trie, Posterior.Maximiser(work), top, work)
        )
        {
            yield return new Tree(
                Name,
                Posterior.Leaves.Family,
                tree.Shape,
                snapshots.Of(tree.Leaves),
                ++rank,
                tree.LogPrior(Posterior.Prior),
                logBest - regret,
                regret
            );
        }
    }
}
