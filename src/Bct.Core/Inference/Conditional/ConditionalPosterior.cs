using System.Runtime.CompilerServices;
using Bct.Leaves;

namespace Bct.Inference;

/// <summary>
/// Context-tree weighting over a <see cref="ConditionalTrie"/>: the sum over all trees of questions. The posterior is a
/// branching process, in which each context stops or asks one of its questions at its own odds.
/// </summary>
internal sealed class ConditionalPosterior
{
    /// <summary>The choice of a context that asks nothing.</summary>
    public const int Stop = -1;

    private readonly double logOne;
    private readonly double[] own;
    private readonly double[] weighted;

    // Each branch's prior times its children's weights.
    private readonly double[] asked;

    /// <param name="symbols">How many the target can have.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ConditionalPosterior(ConditionalTrie trie, int symbols, QuestionPrior prior, Work work)
    {
        Trie = trie;
        Symbols = symbols;
        Prior = prior;
        logOne = -Math.Log(symbols);
        own = LargeArrays.Of<double>(trie.NodeCount);
        weighted = LargeArrays.Of<double>(trie.NodeCount);
        asked = LargeArrays.Of<double>(trie.BranchCount);
        var evidence = CountScore.Dirichlet(symbols, prior.Concentration);
        for (int node = 0; node < trie.NodeCount; node++)
        {
            if (node % StepsPerReport.Quick == 0)
            {
                work.Report("Weighting", node, trie.NodeCount);
            }

            own[node] = Score(node, evidence);
            weighted[node] = trie.IsSplit(node) ? Weigh(node) : own[node];
        }
    }

    public ConditionalTrie Trie { get; }

    public int Symbols { get; }

    public QuestionPrior Prior { get; }

    public double LogEvidence => Weighted(Trie.Root);

    /// <summary>The log probability of a context's points if it is a leaf.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Own(int context) =>
        context >= 0 ? own[context]
        : context == ConditionalTrie.Unseen ? 0
        : logOne;

    /// <summary>The log probability of a split node's points if it asks a question that the prior allows.</summary>
    public double Below(int node, int question) =>
        asked[Trie[node].FirstBranch + question] - Prior.LogAsk[Trie[node].Stage][question];

    /// <summary>The log probability of a choice of a context that the tree has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogChance(int context, int stage, int choice) =>
        !Trie.IsSplit(context) ? (choice == Stop ? Prior.LogStop[stage] : Prior.LogAsk[stage][choice])
        : choice == Stop ? Prior.LogStop[stage] + own[context] - weighted[context]
        : asked[Trie[context].FirstBranch + choice] - weighted[context];

    /// <summary>The posterior mean of a symbol's probability in a leaf.</summary>
    public double Probability(int context, int symbol) =>
        (Trie.CountOf(context, symbol) + Prior.Concentration) / (Trie.Total(context) + (Symbols * Prior.Concentration));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weighted(int context) => context >= 0 ? weighted[context] : Own(context);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Score(int node, CountScore evidence)
    {
        double sum = -evidence.Total.Of(Trie[node].Total);
        foreach (SymbolCount entry in Trie.Row(node))
        {
            sum += evidence.Cell.Of(entry.Count);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weigh(int node)
    {
        double[] logAsk = Prior.LogAsk[Trie[node].Stage];
        double all = Prior.LogStop[Trie[node].Stage] + own[node];
        for (int question = 0; question < logAsk.Length; question++)
        {
            double sum = logAsk[question];
            foreach (ConditionalTrie.Edge edge in Trie.Children(node, question))
            {
                sum += edge.Child >= 0 ? weighted[edge.Child] : logOne;
            }

            asked[Trie[node].FirstBranch + question] = sum;
            all = LogMath.Add(all, sum);
        }

        return all;
    }
}
