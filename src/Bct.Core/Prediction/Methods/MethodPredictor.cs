using System.Runtime.CompilerServices;
using Bct.Tries;

namespace Bct.Prediction;

/// <summary>Any method behind the seam.</summary>
internal sealed class MethodPredictor(SymbolMethod method, TrieInput input) : ISymbolPredictor
{
    private readonly int[] positions = input.Positions();

    public long Misses { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Learn(int from, int to)
    {
        double log = 0;
        for (int point = from; point < to; point++)
        {
            log += Math.Log(method.Step(input.Text, positions[point], out int likeliest));
            Misses += likeliest == input.Text[positions[point]] ? 0 : 1;
        }

        return log;
    }

    public double Step(int point, out int likeliest) => method.Step(input.Text, positions[point], out likeliest);
}
