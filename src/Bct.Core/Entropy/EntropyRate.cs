using Bct.Data;
using Bct.Inference;
using Bct.Leaves;

namespace Bct.Entropy;

/// <summary>The entropy rates of chains, in nats. It remembers each tree's closure, and is one thread's tool.</summary>
internal sealed class EntropyRate(Work work, int mostTransitions = ClosedTree.MostTransitions)
{
    /// <summary>The length of the path that stands in for a chain too large to solve.</summary>
    public const int SimulatedSteps = 1_000_000;

    // Of closing a tree, for each transition; see DrawnRate.
    private const double TransitionEffort = 40;

    // The nodes and transitions of the closures that are kept: memory against closing a tree again.
    private const int MostRemembered = 1 << 22;

    // The steps in which a path forgets its start.
    private const int BurnIn = SimulatedSteps / 10;

    private readonly Dictionary<(TreeShape Shape, int Restart), ClosedTree?> closures = [];
    private long remembered;

    /// <summary>Solved if it can be, and else averaged along a simulated path.</summary>
    public DrawnRate Of(Chain chain, RandomSource random)
    {
        if (Solved(chain, mostTransitions) is { } solved)
        {
            return solved;
        }

        double effort = TransitionEffort * (mostTransitions + ((double)SimulatedSteps * chain.Depth / 4));
        return new DrawnRate(Simulate(chain, LeafEntropies(chain), random), effort) { IsSimulated = true };
    }

    /// <summary>The solved rate, or null if closing the tree would alone take more than some effort.</summary>
    public DrawnRate? Within(Chain chain, double effort) =>
        Solved(chain, (int)Math.Min(mostTransitions, effort / TransitionEffort));

    /// <summary>The entropy of one symbol less the rate; null if the chain is too large to solve.</summary>
    public double? StorageOf(Chain chain)
    {
        double effort = 0;
        if (
            GraphOf(chain, mostTransitions) is not { } graph
            || StationaryLaw.Of(graph, work, ref effort) is not { } law
        )
        {
            return null;
        }

        double[] overall = new double[graph.Symbols];
        double rate = 0;
        for (int state = 0; state < law.Length; state++)
        {
            ReadOnlySpan<double> chances = graph.Chances(state);
            rate += law[state] * EntropyOf(chances);
            for (int symbol = 0; symbol < overall.Length; symbol++)
            {
                overall[symbol] += law[state] * chances[symbol];
            }
        }

        return Math.Max(0, EntropyOf(overall) - rate);
    }

    private static double EntropyOf(ReadOnlySpan<double> law)
    {
        double entropy = 0;
        foreach (double probability in law)
        {
            entropy -= probability > 0 ? probability * Math.Log(probability) : 0;
        }

        return entropy;
    }

    private static double[] LeafEntropies(Chain chain)
    {
        double[] probabilities = chain.Parameters();
        double[] entropies = new double[chain.Shape.LeafCount];
        for (int leaf = 0, width = chain.Family.Width; leaf < entropies.Length; leaf++)
        {
            entropies[leaf] = EntropyOf(probabilities.AsSpan(leaf * width, width));
        }

        return entropies;
    }

    /// <summary>
    /// The states that a chain keeps returning to; null if its closed tree has more than so many transitions.
    /// </summary>
    public StateGraph? GraphOf(Chain chain, int most)
    {
        if (chain.Family is not SymbolFamily family)
        {
            throw BctException.Argument(
                "NotDiscrete",
                "An entropy rate needs a chain of symbols, and this one is of real values."
            );
        }

        if (Close(chain.Shape, family.Width, family.Contexts.Restart, most) is not { } closed)
        {
            return null;
        }

        double[] probabilities = chain.Parameters();
        var graph = new StateGraph(family.Width, closed.Next, closed.LeafOf, probabilities);
        return probabilities.AsSpan().Contains(0) ? Recurrent(graph, closed, family.Contexts) : graph;
    }

    private DrawnRate? Solved(Chain chain, int most)
    {
        if (GraphOf(chain, most) is not { } graph)
        {
            return null;
        }

        double[] entropies = LeafEntropies(chain);
        double effort = TransitionEffort * graph.Next.Length;
        if (StationaryLaw.Of(graph, work, ref effort) is not { } law)
        {
            return null;
        }

        double rate = 0;
        double unseen = 0;
        for (int state = 0; state < law.Length; state++)
        {
            rate += law[state] * entropies[graph.Row[state]];
            unseen += chain.Leaves[graph.Row[state]].Observations == 0 ? law[state] : 0;
        }

        return new DrawnRate(rate, effort) { UnseenMass = unseen };
    }

    private static StateGraph Recurrent(StateGraph graph, ClosedTree closed, ContextAlphabet contexts)
    {
        (int[] states, int stranded) = graph.ClosedClass();
        return stranded < 0
            ? graph.Within(states)
            : throw BctException.BadData(
                "SeveralClosedClasses",
                "The chain has several closed classes, so its entropy rate depends on where it starts: "
                    + $"from the context {PlainText.Quote(contexts.Format(closed.ContextOf(stranded)))} "
                    + $"it never reaches {PlainText.Quote(contexts.Format(closed.ContextOf(states[0])))}, "
                    + "nor the other way. Give a transition between them some probability."
            );
    }

    private ClosedTree? Close(TreeShape shape, int symbols, int restart, int most)
    {
        if (!closures.TryGetValue((shape, restart), out ClosedTree? closed) || closed?.Symbols != symbols)
        {
            if (remembered > MostRemembered)
            {
                closures.Clear();
                remembered = 0;
            }

            closures[(shape, restart)] = closed = ClosedTree.Of(shape, symbols, most, restart);
            remembered += shape.NodeCount + (closed?.Next.Length ?? 0);
        }

        return closed;
    }

    /// <summary>The mean entropy of the leaves along a path.</summary>
    private double Simulate(Chain chain, double[] entropies, RandomSource random)
    {
        var path = ChainPath.Settled(chain, random, BurnIn, work);
        double sum = 0;
        for (int step = 0; step < SimulatedSteps; step++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            sum += entropies[path.Step()];
        }

        return sum / SimulatedSteps;
    }
}
