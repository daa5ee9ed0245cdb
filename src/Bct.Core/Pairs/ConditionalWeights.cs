using System.Runtime.CompilerServices;
using Bct.Leaves;

namespace Bct.Pairs;

/// <param name="Split">The prior probability that a context asks about its next variable.</param>
/// <param name="Turn">
/// The prior probability that an own context which does not turns to the source; 0 for no influence.
/// </param>
internal readonly record struct ConditionalPrior(double Concentration, double Split, double Turn);

/// <summary>
/// Context-tree weighting over a <see cref="ConditionalTrie"/>, under one concentration and prior of splitting.
/// </summary>
internal sealed class ConditionalWeights
{
    private readonly ConditionalTrie trie;
    private readonly double logSplit;
    private readonly double logStop;

    // Each node's own evidence; and that of its children by the source, weighted.
    private readonly double[] asLeaf;
    private readonly double[] bySource;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ConditionalWeights(ConditionalTrie trie, int symbols, double concentration, double split, Work work)
    {
        this.trie = trie;
        logSplit = Math.Log(split);
        logStop = LogMath.Log1P(-split);
        asLeaf = new double[trie.Count];
        bySource = new double[trie.Count];
        var evidence = CountScore.Dirichlet(symbols, concentration);
        for (int node = trie.Count - 1; node >= 0; node--)
        {
            if ((node & 0xFFFF) == 0)
            {
                work.Report("Weighting", trie.Count - node, trie.Count);
            }

            asLeaf[node] = -evidence.Total.Of(trie[node].Total);
            foreach (SymbolCount entry in trie.Row(node))
            {
                asLeaf[node] += evidence.Cell.Of(entry.Count);
            }

            for (int child = trie[node].BySource.First; child < trie[node].BySource.End; child++)
            {
                bySource[node] += trie[child].BySource.Any
                    ? LogMath.Add(logStop + asLeaf[child], logSplit + bySource[child])
                    : asLeaf[child];
            }
        }
    }

    /// <summary>The posterior probability that a context of the source is split further.</summary>
    public double SourceSplit(int node) =>
        trie[node].BySource.Any ? Math.Exp(LogMath.OfOdds(logSplit + bySource[node] - logStop - asLeaf[node])) : 0;

    /// <summary>
    /// The log weight of an own context's subtrees, apart for those that never ask the source and those that do.
    /// </summary>
    /// <param name="withData">False for their prior probabilities.</param>
    /// <param name="choices">
    /// If given, gets each own context's posterior probabilities of splitting and of turning.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double None, double Some) Weigh(
        int node,
        double turn,
        bool withData,
        Dictionary<int, (double Split, double Turn)>? choices = null
    )
    {
        ConditionalTrie.Children children = trie[node].ByOwn;
        double ownTurn = trie[node].BySource.Any ? turn : 0;
        double stop = children.Any ? logStop : 0;
        double staying = stop + Math.Log(1 - ownTurn) + (withData ? asLeaf[node] : 0);
        double turning = stop + Math.Log(ownTurn) + (withData ? bySource[node] : 0);

        double none = children.Any ? logSplit : double.NegativeInfinity;
        double some = double.NegativeInfinity;
        for (int child = children.First; child < children.End; child++)
        {
            (double childNone, double childSome) = Weigh(child, turn, withData, choices);
            some = LogMath.Add(some + LogMath.Add(childNone, childSome), none + childSome);
            none += childNone;
        }

        (double None, double Some) weight = (LogMath.Add(staying, none), LogMath.Add(turning, some));
        double all = LogMath.Add(weight.None, weight.Some);
        choices?[node] = (Math.Exp(LogMath.Add(none, some) - all), Math.Exp(turning - all));
        return weight;
    }
}
