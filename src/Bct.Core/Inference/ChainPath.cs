using System.Runtime.CompilerServices;
using Bct.Data;

namespace Bct.Inference;

/// <summary>A path of a chain of symbols, simulated a step at a time after a given past.</summary>
internal sealed class ChainPath(Chain chain, Codes past, RandomSource random) : ISimulatedPath
{
    private readonly TreeShape shape = chain.Shape;
    private readonly double[] probabilities = chain.Parameters();
    private readonly int symbols = chain.Family.Width;
    private readonly int end = chain.Family.Contexts.Restart;

    /// <summary>
    /// The past and all steps so far. The end of a case stands in it as the start marker of the next.
    /// </summary>
    public Codes Text => past;

    public int Last { get; private set; }

    /// <summary>A path that has run so many steps from a random past, to forget it.</summary>
    public static ChainPath Settled(Chain chain, RandomSource random, int steps, Work work)
    {
        var path = new ChainPath(chain, new Codes(), random);
        for (int i = 0; i < chain.Depth; i++)
        {
            path.Text.Add(random.Below(path.symbols));
        }

        path.Run(steps, work.Quiet);
        return path;
    }

    public void AddNextLaw(Span<double> sums, double weight) =>
        Arrays.AddTo(sums, Probabilities(shape.LeafBefore(past, past.Length)), weight);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Step()
    {
        int leaf = shape.LeafBefore(past, past.Length);
        Last = random.Pick(Probabilities(leaf));
        past.Add(Last == end ? symbols : Last);
        return leaf;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int steps, Work work)
    {
        for (int step = 0; step < steps; step++)
        {
            if (step % StepsPerReport.Medium == 0)
            {
                work.Report("Simulating", step, steps);
            }

            Step();
        }
    }

    private ReadOnlySpan<double> Probabilities(int leaf) => probabilities.AsSpan(leaf * symbols, symbols);
}
