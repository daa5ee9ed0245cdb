namespace Bct.Entropy;

/// <summary>
/// A first-order chain: state s leads by symbol a to Next[s m + a] with probability Probabilities[Row[s] m + a].
/// </summary>
internal readonly record struct StateGraph(int Symbols, int[] Next, int[] Row, double[] Probabilities)
{
    public int StateCount => Row.Length;

    public ReadOnlySpan<int> Targets(int state) => Next.AsSpan(state * Symbols, Symbols);

    public ReadOnlySpan<double> Chances(int state) => Probabilities.AsSpan(Row[state] * Symbols, Symbols);

    /// <summary>
    /// The chain within a closed class. Transitions out of it, which have probability 0, point to its first state.
    /// </summary>
    public StateGraph Within(int[] states)
    {
        int[] renumbered = new int[StateCount];
        int[] next = new int[states.Length * Symbols];
        int[] row = Row;
        for (int i = 0; i < states.Length; i++)
        {
            renumbered[states[i]] = i;
        }

        for (int i = 0; i < next.Length; i++)
        {
            next[i] = renumbered[Next[(states[i / Symbols] * Symbols) + (i % Symbols)]];
        }

        return this with
        {
            Next = next,
            Row = Array.ConvertAll(states, state => row[state]),
        };
    }

    /// <summary>
    /// A class that the chain never leaves, and a state that cannot reach it, or -1 if all can. Searching backwards
    /// from each state not yet met, the last search starts in a closed class.
    /// </summary>
    public (int[] States, int Stranded) ClosedClass()
    {
        var forward = new List<int>[StateCount];
        var backward = new List<int>[StateCount];
        for (int state = 0; state < StateCount; state++)
        {
            (forward[state], backward[state]) = ([], []);
        }

        for (int edge = 0; edge < Next.Length; edge++)
        {
            if (Chances(edge / Symbols)[edge % Symbols] > 0)
            {
                forward[edge / Symbols].Add(Next[edge]);
                backward[Next[edge]].Add(edge / Symbols);
            }
        }

        bool[] met = new bool[StateCount];
        int recurrent = 0;
        for (int state = 0; state < StateCount; state++)
        {
            if (!met[state])
            {
                recurrent = state;
                Reach(backward, state, met);
            }
        }

        Array.Clear(met);
        Reach(backward, recurrent, met);
        return ([.. Reach(forward, recurrent, new bool[StateCount]).Order()], Array.IndexOf(met, false));
    }

    private static List<int> Reach(List<int>[] edges, int start, bool[] met)
    {
        List<int> reached = [start];
        met[start] = true;
        for (int i = 0; i < reached.Count; i++)
        {
            foreach (int state in edges[reached[i]])
            {
                if (!met[state])
                {
                    met[state] = true;
                    reached.Add(state);
                }
            }
        }

        return reached;
    }
}
