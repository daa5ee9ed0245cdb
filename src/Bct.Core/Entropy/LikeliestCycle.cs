using System.Runtime.CompilerServices;

namespace Bct.Entropy;

/// <summary>
/// The cycle of least mean cost in a chain's graph, by Howard's policy iteration (Cochet-Terrasson and others, 1998).
/// </summary>
internal sealed class LikeliestCycle
{
    private const double Slight = 1e-12;

    private readonly StateGraph graph;
    private readonly double[] costs;

    // For each state: the symbol that it takes, the mean cost of the cycle that this leads to, and its cost beyond that
    // mean.
    private readonly int[] policy;
    private readonly double[] means;
    private readonly double[] biases;

    /// <param name="costs">Of each row of the graph and each symbol.</param>
    public LikeliestCycle(StateGraph graph, double[] costs, Work work)
    {
        this.graph = graph;
        this.costs = costs;
        policy = new int[graph.StateCount];
        means = new double[graph.StateCount];
        biases = new double[graph.StateCount];
        Improve();
        do
        {
            work.Cancellation.ThrowIfCancellationRequested();
            Evaluate();
            Rounds++;
        } while (Improve());
    }

    public int Rounds { get; }

    /// <summary>The steps of the best cycle.</summary>
    public IEnumerable<(int Row, int Symbol)> Steps()
    {
        int start = Array.IndexOf(means, means.Min());
        for (int step = 0; step < policy.Length; step++)
        {
            start = Next(start);
        }

        int state = start;
        do
        {
            yield return (graph.Row[state], policy[state]);
            state = Next(state);
        } while (state != start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Next(int state) => graph.Next[(state * graph.Symbols) + policy[state]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cost(int state) => costs[(graph.Row[state] * graph.Symbols) + policy[state]];

    /// <summary>Follows the policy from each state until it meets a valued one, or closes a cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate()
    {
        int[] metFrom = new int[policy.Length];
        var trail = new Stack<int>();
        for (int first = 0; first < policy.Length; first++)
        {
            int state = first;
            for (; metFrom[state] == 0; state = Next(state))
            {
                metFrom[state] = first + 1;
                trail.Push(state);
            }

            // One state of a new cycle keeps its bias, which is what makes the iteration end.
            int anchor = metFrom[state] == first + 1 ? state : -1;
            double mean = anchor < 0 ? means[state] : MeanOfCycle(anchor);
            while (trail.TryPop(out state))
            {
                means[state] = mean;
                biases[state] = state == anchor ? biases[state] : Cost(state) - mean + biases[Next(state)];
            }
        }
    }

    private double MeanOfCycle(int start)
    {
        double sum = Cost(start);
        int length = 1;
        for (int state = Next(start); state != start; state = Next(state))
        {
            sum += Cost(state);
            length++;
        }

        return sum / length;
    }

    /// <summary>
    /// Each state takes a symbol that leads to a better cycle, or else to as good a one more cheaply.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Improve()
    {
        bool changed = false;
        for (int state = 0; state < policy.Length; state++)
        {
            ReadOnlySpan<int> targets = graph.Targets(state);
            ReadOnlySpan<double> own = costs.AsSpan(graph.Row[state] * graph.Symbols, targets.Length);
            double bestMean = means[Next(state)];
            double bestBias = Cost(state) + biases[Next(state)];
            for (int symbol = 0; symbol < targets.Length; symbol++)
            {
                double gain = bestMean - means[targets[symbol]];
                double bias = own[symbol] + biases[targets[symbol]];
                double slight = Slight * (1 + bestMean);
                if (gain > slight || (gain >= -slight && bias < bestBias - (10 * Slight * (1 + Math.Abs(bestBias)))))
                {
                    policy[state] = symbol;
                    bestMean = means[targets[symbol]];
                    bestBias = bias;
                    changed = true;
                }
            }
        }

        return changed && Rounds < 1000 + policy.Length;
    }
}
