using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Bct.Leaves;

/// <summary>The Dirichlet evidence of counts at eight concentrations at once; see <see cref="CountScore"/>.</summary>
internal sealed class LaneScore(int symbols, double[] concentrations, int nodes)
{
    // An entry costs eight logarithms, which a small trie would not repay.
    private const int NodesPerEntry = 64;

    public readonly Rising Cell = new(concentrations, nodes);
    public readonly Rising Total = new(
        Array.ConvertAll(concentrations, concentration => symbols * concentration),
        nodes
    );

    /// <summary>ln Γ(a + n) - ln Γ(a) for each lane's a, with a table no longer than so many nodes repay.</summary>
    internal sealed class Rising
    {
        private readonly Vector512<double>[] table;
        private readonly CountFunction[] functions = new CountFunction[Lanes.Count];

        // The first lane with the same a.
        private readonly int[] same = new int[Lanes.Count];

        public Rising(double[] starts, int nodes)
        {
            table = new Vector512<double>[
                Math.Clamp(nodes / NodesPerEntry, CountFunction.ShortestTable, CountFunction.TableLength)
            ];
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                same[lane] = Array.IndexOf(starts, starts[lane]);
                functions[lane] =
                    same[lane] < lane ? functions[same[lane]] : CountFunction.NewLogRising(starts[lane], table.Length);
            }

            for (int count = 0; count < table.Length; count++)
            {
                table[count] = WorkedOut(count);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector512<double> Of(long count) => (ulong)count < (ulong)table.Length ? table[count] : WorkedOut(count);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private Vector512<double> WorkedOut(long count)
        {
            Span<double> values = stackalloc double[Lanes.Count];
            for (int lane = 0; lane < values.Length; lane++)
            {
                values[lane] = same[lane] < lane ? values[same[lane]] : functions[lane].Of(count);
            }

            return Vector512.Create<double>(values);
        }
    }
}
