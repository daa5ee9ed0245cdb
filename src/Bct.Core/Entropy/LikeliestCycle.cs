using System.Runtime.CompilerServices;

namespace Bct.Entropy;

/// <summary>
/// The cycle of least mean cost in a chain's graph, by Howard's policy iteration (Cochet-Terrasson and others, 1998).
/// </summary>
internal sealed class LikeliestCycle
{
    // A smaller relative gain is rounding, and taking it could go round for ever. A bias sums many costs, so has more.
    private const double MeanTolerance = 1e-12;
    private const double BiasTolerance = 10 * MeanTolerance;

    // Should rounding still keep it going, it ends after so many rounds more than there are states.
    private const int SpareRounds = 1000;

    private readonly StepGraph graph;

    // For each state: the step that it takes, the mean cost of the cycle that this leads to, and its cost beyond that
    // mean.
    private readonly int[] policy;
    private readonly double[] means;
    private readonly double[] biases;

    public LikeliestCycle(StepGraph graph, Work work)
    {
        this.graph = graph;
        policy = graph.First[..^1];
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
    public IEnumerable<int> Steps()
    {
        int start = Array.IndexOf(means, means.Min());
        for (int step = 0; step < policy.Length; step++)
        {
            start = Next(start);
        }

        int state = start;
        do
        {
            yield return policy[state];
            state = Next(state);
        } while (state != start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Next(int state) => graph.Next[policy[state]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cost(int state) => graph.Costs[policy[state]];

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
    /// Each state takes a step that leads to a better cycle, or else to as good a one more cheaply.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Improve()
    {
        bool changed = false;
        for (int state = 0; state < policy.Length; state++)
        {
            double bestMean = means[Next(state)];
            double bestBias = Cost(state) + biases[Next(state)];
            for (int step = graph.First[state]; step < graph.First[state + 1]; step++)
            {
                double gain = bestMean - means[graph.Next[step]];
                double bias = graph.Costs[step] + biases[graph.Next[step]];
                double tie = MeanTolerance * (1 + bestMean);
                if (gain > tie || (gain >= -tie && bias < bestBias - (BiasTolerance * (1 + Math.Abs(bestBias)))))
                {
                    policy[state] = step;
                    bestMean = means[graph.Next[step]];
                    bestBias = bias;
                    changed = true;
                }
            }
        }

        return changed && Rounds < SpareRounds + policy.Length;
    }
}
