using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Entropy;

/// <summary>The entropy rates of chains, in nats. It remembers each tree's closure, and is one thread's tool.</summary>
internal sealed class EntropyRate(Work work, int mostTransitions = ClosedTree.MostTransitions)
{
    /// <summary>The length of the path that stands in for a chain too large to solve.</summary>
    public const int SimulatedSteps = 1_000_000;

    private const int MostRemembered = 1 << 22;

    private readonly Dictionary<TreeShape, ClosedTree?> closures = [];
    private long remembered;

    /// <summary>The rate, and whether it is exact rather than averaged along a simulated path.</summary>
    public (double Rate, bool IsExact) Of(Chain chain, RandomSource random)
    {
        if (chain.Family is not SymbolFamily family)
        {
            throw BctException.Argument("NotDiscrete", "An entropy rate needs a chain of symbols, and this one is of real values.");
        }

        double[] probabilities = chain.Parameters(), entropies = new double[chain.Shape.LeafCount];
        for (int leaf = 0, width = family.Width; leaf < entropies.Length; leaf++)
        {
            foreach (double probability in probabilities.AsSpan(leaf * width, width))
            {
                entropies[leaf] -= probability > 0 ? probability * Math.Log(probability) : 0;
            }
        }

        if (Close(chain.Shape, family.Width) is { } closed)
        {
            var graph = new StateGraph(family.Width, closed.Next, closed.LeafOf, probabilities);
            graph = probabilities.AsSpan().Contains(0) ? Recurrent(graph, closed, family.Contexts) : graph;
            if (StationaryLaw.Of(graph, work) is { } law)
            {
                double rate = 0;
                for (int state = 0; state < law.Length; state++)
                {
                    rate += law[state] * entropies[graph.Row[state]];
                }

                return (rate, true);
            }
        }

        return (Simulate(chain, entropies, random), false);
    }

    private static StateGraph Recurrent(StateGraph graph, ClosedTree closed, ContextAlphabet contexts)
    {
        (int[] states, int stranded) = graph.ClosedClass();
        return stranded < 0 ? graph.Within(states) : throw BctException.BadData(
            "SeveralClosedClasses",
            $"The chain has several closed classes, so its entropy rate depends on where it starts: from the context {PlainText.Quote(contexts.Format(closed.ContextOf(stranded)))} "
            + $"it never reaches {PlainText.Quote(contexts.Format(closed.ContextOf(states[0])))}, nor the other way. Give a transition between them some probability.");
    }

    private ClosedTree? Close(TreeShape shape, int symbols)
    {
        if (!closures.TryGetValue(shape, out ClosedTree? closed) || closed?.Symbols != symbols)
        {
            if (remembered > MostRemembered)
            {
                closures.Clear();
                remembered = 0;
            }

            closures[shape] = closed = ClosedTree.Of(shape, symbols, mostTransitions);
            remembered += shape.NodeCount + (closed?.Next.Length ?? 0);
        }

        return closed;
    }

    /// <summary>The mean entropy of the leaves along a path.</summary>
    private double Simulate(Chain chain, double[] entropies, RandomSource random)
    {
        var path = ChainPath.Settled(chain, random, SimulatedSteps / 10, work);
        double sum = 0;
        for (int step = 0; step < SimulatedSteps; step++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            sum += entropies[path.Step()];
        }

        return sum / SimulatedSteps;
    }
}
