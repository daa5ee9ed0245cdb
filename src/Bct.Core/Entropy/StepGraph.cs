namespace Bct.Entropy;

/// <summary>
/// States and the steps between them. The steps of state s are numbered from First[s] up to First[s + 1], and each
/// state has at least one.
/// </summary>
internal sealed record StepGraph(int[] First, int[] Next, double[] Costs)
{
    public int StateCount => First.Length - 1;

    /// <summary>Every symbol's step of a chain, with a cost for each of its rows and symbols.</summary>
    public static StepGraph Of(StateGraph chain, double[] costs)
    {
        int symbols = chain.Symbols;
        int[] first = new int[chain.StateCount + 1];
        double[] ofSteps = new double[chain.Next.Length];
        for (int state = 0; state < chain.StateCount; state++)
        {
            first[state + 1] = first[state] + symbols;
            costs.AsSpan(chain.Row[state] * symbols, symbols).CopyTo(ofSteps.AsSpan(first[state]));
        }

        return new StepGraph(first, chain.Next, ofSteps);
    }
}
