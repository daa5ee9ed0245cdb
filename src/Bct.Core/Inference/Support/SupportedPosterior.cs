using System.Runtime.CompilerServices;
using Bct.Data;
using Bct.Leaves;

namespace Bct.Inference;

/// <summary>
/// The posterior over the prunings of a <see cref="SupportedTree"/>, whose leaves have a <see cref="DirichletMixture"/>
/// for their prior. The mixture's weights and β are learnt by EM. No leaf is unseen and each can be refuted, so what is
/// read from it rests on the data. It never changes.
/// </summary>
internal sealed class SupportedPosterior
{
    private const int Components = DirichletMixture.Components;

    // A bound on the wait, should EM creep.
    private const int MostRounds = 200;

    // Enough to tell which leaves are flat.
    private const int FirstRounds = 3;

    // EM ends when a round gains less log evidence than this for each root of a point. The entropy's own error is of
    // the order of √n nats in all.
    private const double LeastGainPerRoot = 0.005;

    // A node that the tree reaches less often than this teaches nothing.
    private const double Negligible = 1e-9;

    private readonly bool learnsBeta;
    private readonly double[] logEvidences;
    private readonly float[] weights = new float[Components];
    private double[]? logOrderLaw;

    /// <param name="beta">If it is given, it is not learnt.</param>
    /// <param name="concentration">If it is given, it is every leaf's prior.</param>
    public SupportedPosterior(SupportedTree tree, double? beta, double? concentration, Work work)
    {
        Tree = tree;
        learnsBeta = beta is null;
        logEvidences = new double[tree.Rows.Count];
        Splits = new double[tree.Count];
        Beta = beta ?? 0.5;
        Array.Fill(weights, 1f / Components);

        // The shared centre starts as the overall frequencies, and then becomes what the leaves were found to borrow.
        Mixture = new DirichletMixture(tree.Rows, tree.Rows[0], tree.Symbols, concentration, work);
        double[] scratch = new double[tree.Count];
        Fit(FirstRounds, scratch, work);
        Mixture = new DirichletMixture(
            tree.Rows,
            Borrowed(Uses(scratch).LeavesOfRow),
            tree.Symbols,
            concentration,
            work
        );
        Fit(MostRounds, scratch, work);
    }

    public SupportedTree Tree { get; }

    public DirichletMixture Mixture { get; }

    /// <summary>The prior probability that a node with children is a leaf.</summary>
    public double Beta { get; private set; }

    public double LogEvidence { get; private set; }

    /// <summary>For each node, the probability that it is split if the tree reaches it.</summary>
    public double[] Splits { get; }

    /// <summary>The log probability of each order, up to the depth.</summary>
    public double[] LogOrderLaw(Work work) => logOrderLaw ??= SupportedOrder.LogLaw(this, work);

    public int LikeliestOrder(Work work) => Array.IndexOf(LogOrderLaw(work), LogOrderLaw(work).Max());

    /// <summary>Whether the longest contexts still tell something, so that longer ones probably would too.</summary>
    public bool RunsOut(Work work) => Tree.Depth > 0 && LikeliestOrder(work) == Tree.Depth;

    /// <summary>The log evidence of a node as a leaf.</summary>
    public double Own(int node) => logEvidences[Tree[node].Row];

    /// <summary>The posterior of the component of a leaf with some row.</summary>
    public void Shares(int row, Span<double> shares) => Mixture.Posterior(row, weights, shares);

    /// <summary>Each node's probability of splitting when no split may ask further back than some lag.</summary>
    public double[] SplitsWithin(int lag)
    {
        double[] splits = new double[Tree.Count];
        Weigh(lag, new double[Tree.Count], splits);
        return splits;
    }

    /// <summary>The leaf that holds a past, in the tree that takes each node's likelier choice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int LeafAfter(Codes text, int position)
    {
        int node = 0;
        while (
            Splits[node] > 0.5
            && Tree[node].Lag <= position
            && Tree.Child(node, text[position - Tree[node].Lag]) is >= 0 and int child
        )
        {
            node = child;
        }

        return node;
    }

    /// <summary>The leaves of that tree.</summary>
    public IEnumerable<int> Leaves()
    {
        var pending = new Stack<int>([0]);
        while (pending.TryPop(out int node))
        {
            if (Splits[node] <= 0.5)
            {
                yield return node;
                continue;
            }

            for (int child = Tree[node].FirstChild; child < Tree[node].EndChild; child++)
            {
                pending.Push(child);
            }
        }
    }

    private void Fit(int rounds, double[] scratch, Work work)
    {
        double enough = LeastGainPerRoot * Math.Sqrt(Tree[0].Points);
        LogEvidence = Weigh(scratch);
        for (double before = double.NegativeInfinity; rounds > 0 && LogEvidence - before >= enough; rounds--)
        {
            work.Report("Learning the leaves' prior", MostRounds - rounds, MostRounds);
            before = LogEvidence;
            (double[] leavesOfRow, double stopping) = Uses(scratch);
            LearnWeights(leavesOfRow);
            Beta = learnsBeta ? stopping : Beta;
            LogEvidence = Weigh(scratch);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Weigh(double[] logWeighted)
    {
        for (int row = 0; row < logEvidences.Length; row++)
        {
            logEvidences[row] = Mixture.LogEvidence(row, weights);
        }

        return Weigh(int.MaxValue, logWeighted, Splits);
    }

    /// <summary>Context-tree weighting, from the leaves up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Weigh(int lag, double[] logWeighted, double[] splits)
    {
        double logStop = Math.Log(Beta);
        double logSplit = LogMath.Log1P(-Beta);
        for (int number = Tree.Count - 1; number >= 0; number--)
        {
            ref readonly SupportedTree.Node node = ref Tree[number];
            logWeighted[number] = logEvidences[node.Row];
            if (node.Lag == 0 || node.Lag > lag)
            {
                continue;
            }

            double stopped = logStop + logWeighted[number];
            double split = logSplit;
            for (int child = node.FirstChild; child < node.EndChild; child++)
            {
                split += logWeighted[child];
            }

            double lesser = Math.Exp(-Math.Abs(split - stopped));
            logWeighted[number] = Math.Max(split, stopped) + Math.Log(1 + lesser);
            splits[number] = (split > stopped ? 1 : lesser) / (1 + lesser);
        }

        return logWeighted[0];
    }

    /// <summary>
    /// The expected number of leaves with each row, and the share of the nodes that stop among those that can split.
    /// Half an imagined stop and half a split keep that from 0 and 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] LeavesOfRow, double Stopping) Uses(double[] reach)
    {
        double[] leavesOfRow = new double[logEvidences.Length];
        double stops = 0.5;
        double choices = 1;
        reach[0] = 1;
        for (int number = 0; number < Tree.Count; number++)
        {
            ref readonly SupportedTree.Node node = ref Tree[number];
            double below = reach[number] * Splits[number];
            leavesOfRow[node.Row] += reach[number] - below;
            if (node.Lag > 0)
            {
                stops += reach[number] - below;
                choices += reach[number];
                reach.AsSpan(node.FirstChild, node.EndChild - node.FirstChild).Fill(below > Negligible ? below : 0);
            }
        }

        return (leavesOfRow, stops / choices);
    }

    /// <summary>
    /// Each weight becomes the expected share of the leaves that use its component. One imagined leaf is spread over
    /// them all, so that none is ever ruled out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LearnWeights(double[] leavesOfRow)
    {
        float[] uses = new float[Components];
        for (int row = 0; row < leavesOfRow.Length; row++)
        {
            if (leavesOfRow[row] > Negligible)
            {
                Mixture.AddUse(row, weights, leavesOfRow[row], uses);
            }
        }

        float leaves = 0;
        for (int k = 0; k < Components; k++)
        {
            weights[k] = (weights[k] * uses[k]) + (1f / Components);
            leaves += weights[k];
        }

        for (int k = 0; k < Components; k++)
        {
            weights[k] /= leaves;
        }
    }

    /// <summary>
    /// The counts of all leaves, each weighed by how much of its law it takes from a centre. A certain context then has
    /// no say in what the flat ones share.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SymbolCount[] Borrowed(double[] leavesOfRow)
    {
        double[] sums = new double[Tree.Symbols];
        Span<double> shares = stackalloc double[Components];
        for (int row = 0; row < leavesOfRow.Length; row++)
        {
            if (leavesOfRow[row] <= Negligible)
            {
                continue;
            }

            long points = 0;
            foreach (SymbolCount entry in Tree.Rows[row])
            {
                points += entry.Count;
            }

            Shares(row, shares);
            double borrowed = 0;
            for (int k = 0; k < Components; k++)
            {
                borrowed += shares[k] * Mixture.Borrowed(k, points);
            }

            foreach ((int symbol, long count) in Tree.Rows[row])
            {
                sums[symbol] += leavesOfRow[row] * borrowed * count;
            }
        }

        return
        [
            .. sums.Select((sum, symbol) => new SymbolCount(symbol, (long)Math.Round(sum)))
                .Where(entry => entry.Count > 0),
        ];
    }
}
