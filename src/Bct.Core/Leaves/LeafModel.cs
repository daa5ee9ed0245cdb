using Bct.Data;

namespace Bct.Leaves;

/// <summary>
/// The seam between a trie and the recursions: it turns each node's time points into an evidence and a posterior.
/// It changes when data is added.
/// </summary>
internal abstract class LeafModel
{
    public abstract LeafFamily Family { get; }

    /// <summary>Whether an evidence costs less to work out again than to keep.</summary>
    public virtual bool ScoresQuickly => false;

    public abstract long Observations(int node);

    /// <summary>
    /// The log probability of a node's points when they share one set of parameters, summed over so many nodes from the
    /// first on. Safe on several threads.
    /// </summary>
    public abstract double LogEvidence(int first, int nodes);

    /// <summary>A node's posterior as it is now.</summary>
    public abstract Leaf Snapshot(int node);

    /// <summary>Gives a node the points it had at a snapshot.</summary>
    public abstract void Restore(int node, Leaf snapshot);

    /// <summary>Makes room for a new node, with the points of another or, given -1, none.</summary>
    public abstract void AddNode(int node, int copyOf);
}

/// <summary>What all leaves of one model share: the prior, and what their parameters mean. It never changes.</summary>
internal abstract class LeafFamily(ContextAlphabet contexts)
{
    public ContextAlphabet Contexts => contexts;

    /// <summary>How many numbers one leaf's parameters take.</summary>
    public abstract int Width { get; }

    /// <summary>How many of them are free, for AIC and BIC.</summary>
    public abstract int FreeParameters { get; }

    /// <summary>The leaf of a context with no data.</summary>
    public abstract Leaf Unseen { get; }

    /// <summary>
    /// A row for users: of the posterior that the facts give, or of the given parameters if there are any.
    /// </summary>
    public abstract ContextRow Describe(ContextFacts facts, Leaf leaf, double[]? parameters);

    /// <summary>The weighted mean of several leaves' estimates.</summary>
    public double[] Estimate((double Weight, Leaf Leaf)[] mixture)
    {
        double[] mean = new double[Width];
        double[] one = new double[Width];
        foreach ((double weight, Leaf leaf) in mixture)
        {
            leaf.Estimate(one);
            for (int i = 0; i < mean.Length; i++)
            {
                mean[i] += weight * one[i];
            }
        }

        return mean;
    }
}

/// <summary>The posterior of one context's parameters. It never changes.</summary>
internal abstract class Leaf
{
    public abstract long Observations { get; }

    /// <summary>The greatest log likelihood that any parameters give its points.</summary>
    public abstract double LogLikelihood { get; }

    /// <summary>The point estimate of the parameters.</summary>
    public abstract void Estimate(Span<double> parameters);

    public abstract void Draw(RandomSource random, Span<double> parameters);
}
