using System.Runtime.CompilerServices;
using Bct.Inference;

namespace Bct.Pairs;

/// <param name="Split">The prior probability that a context asks about its next variable.</param>
/// <param name="Turn">
/// The prior probability that an own context which does not turns to the source; 0 for no influence.
/// </param>
internal readonly record struct InfluencePrior(double Concentration, double Split, double Turn);

/// <summary>
/// Trees in which a context first asks about the target's own past and the given sequences, and may then turn to the
/// source. So every tree without the source is also a tree with it.
/// </summary>
internal sealed class InfluenceTrees
{
    private readonly int own;
    private readonly int source;
    private readonly int symbols;
    private readonly Work work;

    public InfluenceTrees(Variable target, int symbols, Variable[] own, Variable[] source, int[] points, Work work)
    {
        this.own = own.Length;
        this.source = source.Length;
        this.symbols = symbols;
        this.work = work;
        var questions = new Questions([.. Enumerable.Range(0, Stages).Select(QuestionsAt)], Routes: 0);
        Trie = new ConditionalTrie(questions, new Observed(target, [.. own, .. source], points), Growth.Pruned, work);
    }

    public ConditionalTrie Trie { get; }

    /// <summary>The numbers of the source's variables.</summary>
    public IEnumerable<int> Source => Enumerable.Range(own, source);

    private int Stages => (own + 1) * (source + 1);

    public ConditionalPosterior Posterior(InfluencePrior prior) => new(Trie, symbols, ByStage(prior), work);

    /// <summary>
    /// For each probability of turning, the log evidence of the trees that ask the source somewhere, or NaN if none
    /// can; and that of the trees that never do. What follows a turn is the same for all, and is weighed once.
    /// </summary>
    public (double None, double[] Some) LogEvidences(InfluencePrior prior, double[] turns)
    {
        ConditionalPosterior weights = Posterior(prior with { Turn = turns[0] });
        double Some(QuestionPrior one) => Apart(one, weights, Trie.Root).Some - Apart(one, null, Trie.Root).Some;
        return (
            Apart(ByStage(prior with { Turn = 0 }), weights, Trie.Root).None,
            Array.ConvertAll(turns, turn => Some(ByStage(prior with { Turn = turn })))
        );
    }

    private bool AsksOwn(int stage) => stage % (source + 1) == 0 && stage / (source + 1) < own;

    /// <summary>The question about the own past comes first, and that about the source last.</summary>
    private Question[] QuestionsAt(int stage)
    {
        (int ownAsked, int sourceAsked) = Math.DivRem(stage, source + 1);
        Question[] ofSource = sourceAsked < source ? [new(own + sourceAsked, stage + 1)] : [];
        return AsksOwn(stage) ? [new(ownAsked, stage + source + 1), .. ofSource] : ofSource;
    }

    private QuestionPrior ByStage(InfluencePrior prior)
    {
        double split = Math.Log(prior.Split);
        double stop = LogMath.Log1P(-prior.Split);
        double turn = Math.Log(prior.Turn);
        double stay = LogMath.Log1P(-prior.Turn);
        (double Stop, double[] Ask) At(int stage) =>
            AsksOwn(stage) ? (stop + stay, [split, stop + turn])
            : stage % (source + 1) == 0 ? (stay, [turn])
            : stage % (source + 1) < source ? (stop, [split])
            : (0, []);
        (double Stop, double[] Ask)[] all = [.. Enumerable.Range(0, Stages).Select(At)];
        return new QuestionPrior(
            prior.Concentration,
            [.. all.Select(one => one.Stop)],
            [.. all.Select(one => one.Ask)]
        );
    }

    /// <summary>
    /// The log weight of an own context's subtrees, apart for those that never ask the source and those that do. Either
    /// may be too small to be taken from their sum.
    /// </summary>
    /// <param name="weights">Null for their prior probabilities.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double None, double Some) Apart(QuestionPrior prior, ConditionalPosterior? weights, int context)
    {
        double leaf = weights?.Own(context) ?? 0;
        if (!Trie.IsSplit(context))
        {
            return (leaf, double.NegativeInfinity);
        }

        int stage = Trie[context].Stage;
        double[] logAsk = prior.LogAsk[stage];
        double none = AsksOwn(stage) ? logAsk[0] : double.NegativeInfinity;
        double some = double.NegativeInfinity;
        foreach (ConditionalTrie.Edge edge in AsksOwn(stage) ? Trie.Children(context, 0) : [])
        {
            (double childNone, double childSome) = Apart(prior, weights, edge.Child);
            some = LogMath.Add(some + LogMath.Add(childNone, childSome), none + childSome);
            none += childNone;
        }

        double turning = logAsk[^1] + (weights?.Below(context, logAsk.Length - 1) ?? 0);
        return (LogMath.Add(prior.LogStop[stage] + leaf, none), LogMath.Add(turning, some));
    }
}
